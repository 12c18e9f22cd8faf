import { type Literal, negate } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Cause, Side } from '../domains/trail.js';
import { TOLERANCE } from '../relaxation/relaxation.js';
import { BranchAndCut, type Step } from './branch-and-cut.js';
import { Extremes } from './extremes.js';
import type { Incumbent } from './incumbent.js';
import { Neighbourhoods } from './neighbourhood.js';
import { type Method, Schedule } from './schedule.js';

/** The relaxation is doing well if this share of its solves prune something. */
const FRUITFUL_SHARE = 0.15;
/** It is weak if it leaves this share of the distance between the trivial bound and the best model. */
const WEAK_SHARE = 0.25;
/** The share of the gap that the first hope allows. It doubles when a hope is refuted, and halves when one is left open. */
const FIRST_HOPE = 0.1;

/** The search for one model, or for the best one over many checks. Methods take turns, and share all that they learn. */
export class Pursuit {
  incumbent: Incumbent | undefined = undefined;
  readonly tree: BranchAndCut;
  readonly schedule: Schedule;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly extremes: Extremes;
  /** How things stood when the turn began. */
  private start = { solves: 0, fruitful: 0, gap: Infinity };
  private hope: { literal: Literal | undefined; share: number } = { literal: undefined, share: FIRST_HOPE };
  /** The objective's lower bound before any search. */
  private trivialBound: number | undefined = undefined;
  /** The bounds at the root, by side, with the assumptions that imply them. A new check would otherwise lose them. */
  private memory: { least: number[]; assumptions: readonly Literal[]; size: number } | undefined = undefined;

  constructor(
    private readonly constraints: Constraints,
    /** The side to minimise. */
    private readonly goal: Side | undefined,
    firstTurn: number,
  ) {
    this.tree = new BranchAndCut(constraints, goal, () => this.incumbent);
    this.schedule = new Schedule(constraints.network.trail, goal !== undefined, firstTurn);
    this.extremes = new Extremes(constraints);
    this.neighbourhoods = new Neighbourhoods(constraints);
  }

  get method(): Method {
    return this.schedule.method;
  }

  get wantsRoot(): boolean {
    return this.schedule.isOver || (this.method.opening === 'neighbourhood' && this.neighbourhoods.isOver);
  }

  /** Keeps the better of the two. */
  offer(candidate: Incumbent): void {
    const side = this.goal!;
    if (!this.incumbent || candidate.valueOf(side)! < this.incumbent.valueOf(side)!) this.incumbent = candidate;
  }

  /** On coming back to a root that was taken down. */
  resume(): void {
    const { network, variables } = this.constraints;
    const { trail } = network;
    this.tree.validate();
    if (!this.memory?.assumptions.every((literal) => trail.isTrue(literal))) this.memory = undefined;
    if (!this.memory) return;
    const { least, assumptions } = this.memory;
    const cause: Cause = { explain: (premises) => assumptions.forEach((literal) => premises.literal(literal)) };
    for (let side = 0; side < least.length; side++) {
      if (!variables.isSum(side) || side === this.goal)
        trail.tighten(side, Math.min(least[side], trail.most(side)), cause);
    }
    this.memory.size = -1;
  }

  backtrack(): void {
    this.tree.backtrack();
    this.neighbourhoods.backtrack();
  }

  step(depth: number): Step {
    const { tree } = this;
    if (depth === 0) this.visitRoot();
    const { isRelaxed, opening } = this.method;
    const isAtRoot = depth === 0;
    const isPrepared = opening === 'neighbourhood' && tree.relaxation && tree.rootSolution && !tree.isCutting;
    const preparation = isRelaxed && isAtRoot && !isPrepared ? tree.prepare(this.schedule.round === 0) : undefined;
    if (preparation !== undefined) return preparation;
    if (isAtRoot && opening === 'neighbourhood') this.neighbourhoods.update(this.incumbent!, tree);
    return this.open(isAtRoot) ?? (isRelaxed ? tree.branch() : undefined);
  }

  /** Where the relaxation is, or else where the best model is. */
  preferredValue(side: Side): number | undefined {
    return this.relaxedValue(side) ?? this.incumbent?.valueOf(side);
  }

  choosePhase(preferred: Literal): Literal {
    const { thresholds, trail } = this.constraints.network;
    const meanings = thresholds.meaningsOf(preferred);
    for (let i = 0; i < meanings.length; i += 2) {
      const [side, least] = [meanings[i], meanings[i + 1]];
      const value = this.relaxedValue(side);
      if (value === undefined) continue;
      const margin = !trail.isReal[side >> 1]
        ? 0.5
        : thresholds.find(side, least) === preferred
          ? TOLERANCE
          : -TOLERANCE;
      return value < least - margin ? negate(preferred) : preferred;
    }
    return (this.method.opening === 'hope' ? undefined : this.incumbent?.phaseOf(preferred)) ?? preferred;
  }

  /** The next decision of the method's opening. */
  private open(isAtRoot: boolean): Literal | undefined {
    const { opening } = this.method;
    if (opening === 'neighbourhood') return this.neighbourhoods.next();
    if (opening === 'extremes') return this.extremes.next();
    return opening && isAtRoot ? this.nextHope() : undefined;
  }

  private relaxedValue(side: Side): number | undefined {
    const { relaxation } = this.tree;
    if (!this.method.isRelaxed || !relaxation?.isSolved) return undefined;
    const { variables, network } = this.constraints;
    const { sides, weights } = variables.formOf(side);
    let total = 0;
    for (let i = 0; i < sides.length; i++) {
      const value = network.trail.isFixed(sides[i]) ? network.trail.least[sides[i]] : relaxation.valueOf(sides[i]);
      if (value === undefined) return undefined;
      total += weights[i] * value;
    }
    return total;
  }

  private get gap(): number {
    const { trail } = this.constraints.network;
    return this.goal === undefined || !this.incumbent ? Infinity : trail.most(this.goal) - trail.least[this.goal];
  }

  private visitRoot(): void {
    const { goal, tree } = this;
    const { trail, explainer } = this.constraints.network;
    // A turn of the relaxation lasts for one solve at least, and for all of its cuts.
    const isBusy =
      this.method.isRelaxed &&
      !this.method.opening &&
      (tree.counts.relaxations === this.start.solves || tree.isCutting);
    if (this.schedule.isOver && !isBusy) this.passTurn();
    if (goal === undefined) return;
    this.trivialBound ??= trail.least[goal];
    if (this.memory?.size !== trail.size)
      this.memory = { least: trail.least.slice(), assumptions: explainer.root!.assumptions, size: trail.size };
  }

  private passTurn(): void {
    const { tree, hope, gap } = this;
    const { relaxations: solves, relaxationConflicts, relaxationFixings } = tree.counts;
    const fruitful = relaxationConflicts + relaxationFixings;
    const { isRelaxed, opening } = this.method;
    const isFruitful = fruitful - this.start.fruitful > FRUITFUL_SHARE * (solves - this.start.solves);
    const hasSucceeded = opening ? gap < this.start.gap : isRelaxed ? isFruitful : this.isRelaxationWeak();
    if (opening === 'hope' && gap === this.start.gap) hope.share /= 2;
    hope.literal = undefined;
    this.start = { solves, fruitful, gap };
    this.schedule.pass(hasSucceeded, (method) => this.priceOf(method));
    if (this.method.opening === 'extremes') this.extremes.advance();
    tree.refresh();
  }

  private priceOf({ isRelaxed, opening }: Method): number {
    const isPossible = opening === 'extremes' ? this.constraints.distincts.length > 0 : !opening || this.gap < Infinity;
    return !isPossible ? Infinity : isRelaxed ? this.tree.price : 0;
  }

  private isRelaxationWeak(): boolean {
    const { goal, gap } = this;
    return goal === undefined || gap >= WEAK_SHARE * (this.constraints.network.trail.most(goal) - this.trivialBound!);
  }

  /**
   * Guesses that the objective is near its lower bound. That fixes far more by reduced costs and by propagation, so the
   * search stays among the most promising nodes, as a best-first search does. If the guess fails, the bound rises.
   */
  private nextHope(): Literal | undefined {
    const { network, atoms } = this.constraints;
    const { trail } = network;
    const { hope, gap } = this;
    if (hope.literal !== undefined && trail.isTrue(negate(hope.literal))) hope.share = Math.min(0.5, 2 * hope.share);
    if (!(gap > 0 && gap < Infinity)) return undefined;
    if (hope.literal === undefined || trail.isTrue(hope.literal) || trail.isTrue(negate(hope.literal)))
      hope.literal = atoms.atLeast(this.goal! ^ 1, -trail.least[this.goal!] - Math.floor(hope.share * gap));
    return trail.isTrue(hope.literal) || trail.isTrue(negate(hope.literal)) ? undefined : hope.literal;
  }
}
