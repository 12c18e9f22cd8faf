import type { Literal } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Cause, Side } from '../domains/trail.js';
import { BranchAndCut, type Step } from './branch-and-cut.js';
import type { Incumbent } from './incumbent.js';
import { type Method, Schedule } from './schedule.js';

/** The search for one model, or for the best one over many checks. Methods take turns, and share all that they learn. */
export class Pursuit {
  incumbent: Incumbent | undefined = undefined;
  readonly tree: BranchAndCut;
  readonly schedule: Schedule;
  /** How often the relaxation had been solved when the turn began. Its turn lasts for one solve at least. */
  private solvesBefore = 0;
  /** The bounds at the root, by side, with the assumptions that imply them. A new check would otherwise lose them. */
  private memory: { least: number[]; assumptions: readonly Literal[]; size: number } | undefined = undefined;

  constructor(
    private readonly constraints: Constraints,
    /** The side to minimise. */
    private readonly goal: Side | undefined,
    firstTurn: number,
  ) {
    this.tree = new BranchAndCut(constraints, goal, (side) => this.incumbent?.valueOf(side));
    this.schedule = new Schedule(constraints.network.trail, goal !== undefined, firstTurn);
  }

  get method(): Method {
    return this.schedule.method;
  }

  /** Keeps the better of the two. */
  offer(candidate: Incumbent): void {
    const side = this.goal!;
    if (!this.incumbent || candidate.valueOf(side)! < this.incumbent.valueOf(side)!) this.incumbent = candidate;
  }

  /** On coming back to a root that was taken down. */
  resume(): void {
    const { trail } = this.constraints.network;
    const { memory } = this;
    this.tree.validate();
    this.memory = undefined;
    if (!memory?.assumptions.every((literal) => trail.isTrue(literal))) return;
    const cause: Cause = { explain: (premises) => memory.assumptions.forEach((literal) => premises.literal(literal)) };
    const { variables } = this.constraints;
    memory.least.forEach((least, side) => {
      const isKept = !variables.isSum(side) || side === this.goal;
      if (isKept) trail.tighten(side, Math.min(least, trail.most(side)), cause);
    });
  }

  step(depth: number): Step {
    if (depth === 0) this.visitRoot();
    if (this.method === 'relaxed') return this.tree.step(depth === 0);
    return this.method === 'floor' && depth === 0 ? this.hopeForFloor() : undefined;
  }

  /** Where the relaxation is, or else where the best model is. */
  preferredValue(side: Side): number | undefined {
    const { relaxation } = this.tree;
    return (
      (this.method === 'relaxed' && relaxation?.isSolved ? relaxation.valueOf(side) : undefined) ??
      this.incumbent?.valueOf(side)
    );
  }

  choosePhase(preferred: Literal): Literal {
    const { relaxation } = this.tree;
    if (this.method === 'relaxed' && relaxation?.isSolved) {
      const meanings = this.constraints.network.thresholds.meaningsOf(preferred);
      for (let i = 0; i < meanings.length; i += 2) {
        const value = this.relaxedValue(meanings[i]);
        if (value !== undefined) return preferred ^ Number(value < meanings[i + 1] - 0.5);
      }
    }
    return (
      (this.method === 'plain' || this.method === 'floor' ? undefined : this.incumbent?.phaseOf(preferred)) ?? preferred
    );
  }

  private relaxedValue(side: Side): number | undefined {
    const { variables, network } = this.constraints;
    const { sides, weights } = variables.formOf(side);
    let total = 0;
    for (let i = 0; i < sides.length; i++) {
      const value =
        this.tree.relaxation!.valueOf(sides[i]) ??
        (network.trail.isFixed(sides[i]) ? network.trail.least[sides[i]] : undefined);
      if (value === undefined) return undefined;
      total += weights[i] * value;
    }
    return total;
  }

  private visitRoot(): void {
    const { goal, schedule, tree } = this;
    const { trail, explainer } = this.constraints.network;
    if (schedule.isOver && (this.method !== 'relaxed' || tree.counts.relaxations > this.solvesBefore)) {
      this.solvesBefore = tree.counts.relaxations;
      schedule.pass(
        tree.counts.relaxations,
        tree.counts.relaxationConflicts + tree.counts.relaxationFixings,
        tree.price,
      );
      tree.refresh();
    }
    if (goal === undefined) return;
    if (this.memory?.size !== trail.size)
      this.memory = { least: trail.least.slice(), assumptions: explainer.root!.assumptions, size: trail.size };
  }

  /** Guesses that the objective is near its lower bound. That propagates far more, and if it fails, the bound rises. */
  private hopeForFloor(): Literal | undefined {
    const { network, atoms } = this.constraints;
    const side = this.goal!;
    const [least, most] = [network.trail.least[side], network.trail.most(side)];
    if (most - least === Infinity || least === most) return undefined;
    return atoms.atLeast(side ^ 1, -least - Math.floor((most - least) / 4));
  }
}
