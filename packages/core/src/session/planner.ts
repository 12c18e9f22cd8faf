import { type Budget, Interrupt, type Task } from '../budget.js';
import { Undetermined } from '../model/model.js';
import { Outgrown } from '../theory/theory.js';
import type { Outcome, SessionOptions, Setting } from './strategy.js';
import type { Query } from './verifier.js';
import { type Manner, Workspace } from './workspace.js';

/**
 * What the caller of a check is after: just the verdict; a small core too, if it is unsat; or a step in a series of
 * checks, all of which should share one search.
 */
export type Purpose = 'verdict' | 'core' | 'step';

/** How much of a problem no check has seen: little; most; or most, and that lies in scopes. */
export type Novelty = 'little' | 'most' | 'scoped';

/** The turns, of about a millisecond, that a new problem is searched under guards before it is tried without them. */
const PATIENCE = 60;
/** The turns that may go into the core of a problem that was refuted flat: so many, and a multiple of what that took. */
const CORE_PATIENCE = { turns: 3000, factor: 20 };

/**
 * Decides where a check runs. Usually that is the lasting workspace, which builds on earlier checks. A problem that is
 * mostly new gains little from those, and starts afresh, with its solvers chosen anew. Guards hinder simplification, so
 * if it has any and is not easy, it is solved *flat*: as plain assertions, in a workspace that serves this check alone.
 */
export class Planner<Label> {
  private lasting: Workspace<Label> | undefined = undefined;
  private flat: Workspace<Label> | undefined = undefined;
  private flatTurns = 0;
  private readonly outgrown = new Set<string>();
  private readonly pastCounts: Record<string, number> = {};

  constructor(
    private readonly setting: Setting,
    private readonly options: SessionOptions,
  ) {}

  get isMostlyGarbage(): boolean {
    return this.lasting?.isMostlyGarbage === true;
  }

  /** Returns whether the popped scopes had been encoded. */
  popTo(depth: number, assertionCount: number): boolean {
    if (this.lasting?.isIntact === false) this.discard();
    return this.lasting?.popTo(depth, assertionCount) === true;
  }

  discard(): void {
    this.retire(this.lasting);
    this.lasting = undefined;
  }

  /** Also forgets which special solvers have failed. */
  reset(): void {
    this.outgrown.clear();
    this.discard();
  }

  statistics(): Record<string, number> {
    return addCounts(
      { ...this.pastCounts },
      [this.lasting, this.flat].flatMap((each) => each?.statistics() ?? []),
    );
  }

  *solve(query: Query<Label>, purpose: Purpose, novelty: Novelty, budget: Budget): Task<Outcome<Label>> {
    try {
      budget.enforce();
      if (novelty !== 'little' && purpose !== 'step') return yield* this.solveNew(query, purpose, novelty, budget);
      if (this.lasting?.isOutdated(query) || this.lasting?.isIntact === false) this.discard();
      const mayMend =
        purpose !== 'step' &&
        !this.options.observer &&
        this.setting.plugins.every(({ isTransparent }) => isTransparent);
      const recalled = mayMend && (yield* this.lastingOne(false).recall(query, budget));
      return recalled || (yield* this.solveLasting(query, false, budget, { mayMend }))!;
    } catch (error) {
      if (error instanceof Interrupt || error instanceof Undetermined)
        return { status: 'unknown', reason: error.message };
      this.discard();
      throw error;
    }
  }

  private *solveNew(query: Query<Label>, purpose: Purpose, novelty: Novelty, budget: Budget): Task<Outcome<Label>> {
    const { assertions, assumptions } = query;
    this.reset();
    const labels = assertions.flatMap(({ label }) => (label === undefined ? [] : [label]));
    const isTracked = labels.length > 0 || assumptions.length > 0;
    const isPlain = !isTracked && !assertions.at(-1)?.depth;
    if (isPlain || this.options.simplify === false || this.options.observer) {
      return (yield* this.solveLasting(query, isPlain, budget))!;
    }
    // Encoding with guards pays if a core is wanted, or more checks are likely to build on it.
    const wantsGuards = labels.length > 0 ? purpose === 'core' : novelty !== 'scoped';
    const easy =
      (wantsGuards || assumptions.length > 0) &&
      (yield* this.solveLasting(query, false, budget, { patience: PATIENCE }));
    if (easy) return easy;
    const outcome = yield* this.solveFlat(query, budget);
    if (outcome.status !== 'unsat' || !isTracked) return outcome;
    const coarse = { ...outcome, labels, assumptions: assumptions.map((_, position) => position), isCoarse: true };
    if (purpose === 'verdict') return coarse;
    const refined = yield* this.refine(query, CORE_PATIENCE.turns + CORE_PATIENCE.factor * this.flatTurns, budget);
    return refined?.status === 'unsat' ? refined : coarse;
  }

  /** The answer is known by now, so running out of time loses only the smaller core. */
  private *refine(query: Query<Label>, patience: number, budget: Budget): Task<Outcome<Label> | undefined> {
    try {
      return yield* this.solveLasting(query, false, budget, { patience });
    } catch (error) {
      if (error instanceof Interrupt) return undefined;
      throw error;
    }
  }

  private *solveLasting(
    query: Query<Label>,
    isWhole: boolean,
    budget: Budget,
    manner?: Manner,
  ): Task<Outcome<Label> | undefined> {
    try {
      this.lasting?.settle();
    } catch {
      // A theory failed to leave a search that is over. If the fault lasts, it will show in the next.
      this.discard();
    }
    for (; ; this.discard()) {
      const workspace = this.lastingOne(isWhole);
      try {
        const outcome = yield* workspace.check(query, budget, manner);
        // What a theory gave up on may be something that has been popped.
        if (outcome?.status !== 'unknown' || !workspace.hasGarbage) return outcome;
      } catch (error) {
        this.expectOutgrown(error, workspace, this.outgrown);
      }
    }
  }

  private lastingOne(isWhole: boolean): Workspace<Label> {
    return (this.lasting ??= new Workspace(this.setting, this.options, this.outgrown, isWhole));
  }

  private *solveFlat({ assertions, assumptions }: Query<Label>, budget: Budget): Task<Outcome<Label>> {
    const formulas = assertions.map(({ formula }) => formula).concat(assumptions);
    const query = { assertions: formulas.map((formula) => ({ formula, label: undefined, depth: 0 })), assumptions: [] };
    for (const outgrown = new Set<string>(); ;) {
      const workspace = (this.flat = new Workspace<Label>(this.setting, this.options, outgrown, true));
      try {
        return (yield* workspace.check(query, budget))!;
      } catch (error) {
        this.expectOutgrown(error, workspace, outgrown);
      } finally {
        this.flat = undefined;
        this.flatTurns = workspace.turns;
        this.retire(workspace);
      }
    }
  }

  /** Throws the error on, unless other solvers can do what the workspace's could not. */
  private expectOutgrown(error: unknown, { special, hasSearched }: Workspace<Label>, outgrown: Set<string>): void {
    if (!(error instanceof Outgrown) || special === undefined || outgrown.has(special)) throw error;
    // If the problem has grown since the choice, a second choice may still find a special solver.
    if (!hasSearched) outgrown.add(special);
  }

  private retire(workspace: Workspace<Label> | undefined): void {
    try {
      addCounts(this.pastCounts, workspace?.statistics() ?? []);
    } catch {
      // This is how the session recovers, so a broken theory must not get in its way. Only its counters are lost.
    }
  }
}

function addCounts(totals: Record<string, number>, parts: readonly Record<string, number>[]): Record<string, number> {
  for (const part of parts) for (const name in part) totals[name] = (totals[name] ?? 0) + part[name];
  return totals;
}
