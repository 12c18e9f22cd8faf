import { type Core, Outgrown, Rational, type Term } from '@dpllt/core';
import type { Constraints } from './constraints.js';
import type { Goal } from './objective.js';
import type { Residue } from './residue.js';
import type { Cause, Side } from './trail.js';

/** What the search would like of a solution. */
export interface Wishes {
  /** The objective in force. */
  readonly goal: Goal | undefined;
  /** The value to try first for a side, if it has an opinion. */
  preferredValue(side: Side): number | undefined;
  /** Hears of a solution, as the values of the leaves by variable. */
  noteSolution(values: ReadonlyMap<number, number>): void;
}

/** After so many branches on integers without bounds, the search may be on its way to infinity. */
const MAX_OPEN_BRANCHES = 2000;

/** The cause of a trial value. No conflict is explained while there is one on the trail. */
const TRIAL: Cause = { explain: () => undefined };

/**
 * The final check. Every literal has a value, but variables that have few literals may still have room. Each gets a
 * trial value in turn, and where propagation objects, that variable gets a new literal for the search to decide.
 */
export class Completion {
  solution = new Map<Term, Rational>();
  /** Whether propagators may have missed changes, because a round was given up. */
  mustRecheck = false;
  private openBranches = 0;

  constructor(
    private readonly constraints: Constraints,
    private readonly residue: Residue,
    private readonly wishes: Wishes,
  ) {}

  complete(): Core | undefined {
    const { network, variables } = this.constraints;
    const { trail } = network;
    if (this.recheck() === 'conflict') return network.explainer.conflict();
    const reals = variables.leaves.map(({ scaled }) => scaled.side).filter((side) => trail.isReal[side >> 1]);
    const realSums = variables.sums.filter((side) => trail.isReal[side >> 1]);
    const mixed = realSums.flatMap((sum) => variables.formOf(sum).sides).filter((side) => !trail.isReal[side >> 1]);
    // The residue's conflicts cite these integers, so they cannot have trial values.
    const open = mixed.find((side) => !trail.isFixed(side));
    if (open !== undefined) return void this.branch(open);
    const core = reals.length > 0 ? this.residue.check(reals.concat(realSums), [...new Set(mixed)]) : undefined;
    if (core) return core;

    const start = trail.openLevel();
    network.isOnTrial = true;
    const culprit = this.tryValues();
    network.isOnTrial = false;
    const isSolution = culprit === undefined && this.constraints.differences.areMet();
    const values = new Map(variables.leaves.map(({ scaled: { side } }) => [side >> 1, trail.least[side]]));
    network.backtrack(start);
    if (culprit !== undefined) this.branch(culprit);
    else if (isSolution) this.record(values, reals);
    else this.constraints.differences.defineAll();
    return undefined;
  }

  /** Runs the propagators that do not always run. */
  private recheck(): ReturnType<Constraints['network']['propagate']> {
    const { network, variables, distincts, choices } = this.constraints;
    if (this.mustRecheck) {
      for (const sum of variables.sums) for (const half of variables.halvesOf(sum)) network.wake(half);
      for (const choice of choices) network.wake(choice);
    }
    for (const distinct of distincts) distinct.insist();
    return network.propagate();
  }

  /** Returns a variable whose trial value failed, if one did. */
  private tryValues(): Side | undefined {
    const { network, variables } = this.constraints;
    const { trail } = network;
    let last: Side | undefined;
    for (const { scaled } of variables.leaves) {
      const { side } = scaled;
      if (trail.isReal[side >> 1] || trail.isFixed(side)) continue;
      const value = this.valueFor(side);
      last = side;
      trail.tighten(side, value, TRIAL);
      trail.tighten(side ^ 1, -value, TRIAL);
      if (network.propagate() !== 'quiet') return side;
    }
    return last === undefined || this.recheck() === 'quiet' ? undefined : last;
  }

  private valueFor(side: Side): number {
    const { trail } = this.constraints.network;
    return Math.max(trail.least[side], Math.min(trail.most(side), Math.round(this.wishes.preferredValue(side) ?? 0)));
  }

  /** Splits a range next to the preferred value, or in half where that has failed. */
  private branch(side: Side): void {
    const { network, atoms } = this.constraints;
    const { trail, host } = network;
    const [least, most] = [trail.least[side], trail.most(side)];
    const value = this.valueFor(side);
    if (most - least === Infinity && ++this.openBranches > MAX_OPEN_BRANCHES)
      throw new Outgrown('integers without bounds');
    const isGuided = most - least === Infinity || this.wishes.preferredValue(side) === value;
    const split = isGuided ? Math.min(value, most - 1) : Math.floor((least + most) / 2);
    const literal = atoms.atLeast(side, split + 1);
    host.suggestPhase(value > split ? literal : literal ^ 1, true);
  }

  private record(values: Map<number, number>, reals: readonly Side[]): void {
    const { network, variables } = this.constraints;
    const { goal } = this.wishes;
    if (goal && network.trail.isReal[goal.side >> 1]) {
      const least = this.residue.minimise(goal.side);
      if (!least?.delta.isZero()) goal.objective.descent = least?.real.mul(goal.factor).add(goal.offset) ?? 'unbounded';
    }
    const exact = new Map(this.residue.valuesOf(reals).map((value, i) => [reals[i] >> 1, value]));
    for (const [variable, value] of exact) values.set(variable, value.toNumber());
    const valueOf = (variable: number): Rational => exact.get(variable) ?? Rational.from(values.get(variable)!);
    this.solution = new Map(
      variables.leaves.map(({ term, scaled }) => [term, valueOf(scaled.side >> 1).mul(scaled.factor)]),
    );
    this.wishes.noteSolution(values);
  }
}
