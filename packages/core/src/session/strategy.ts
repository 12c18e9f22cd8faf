import type { SatOptions } from '@dpllt/sat';
import type { Budget } from '../budget.js';
import type { Model } from '../model/model.js';
import type { SearchObserver } from '../engine/observer.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import type { Plugin } from '../theory/plugin.js';
import type { Subsolver } from '../theory/subsolver.js';

/** How to search: which theories run, in the order of their final checks, and how the SAT core is set. */
export interface Strategy {
  readonly theories: readonly Pick<
    Plugin,
    'name' | 'create' | 'sorts' | 'ownsSort' | 'operators' | 'ownsUninterpretedSorts'
  >[];
  /** Set if a theory in it may be `Outgrown`. */
  readonly special?: string;
  readonly sat?: Partial<SatOptions>;
  /** Set to have every theory's calls checked against the contract. */
  readonly debug?: {
    /** Whether formulas that the named theory holds to be contradictory are known to be satisfiable. */
    isSatisfiable(formulas: readonly Term[], theory: string): boolean;
  };
}

export interface SessionOptions {
  /** They bring the language and its simplification. */
  readonly plugins: readonly Plugin[];
  /**
   * Chooses from the simplified formulas; without it, the plugins' own theories run. It must not choose a special
   * strategy that has been outgrown.
   */
  readonly chooseStrategy?: (
    formulas: readonly Term[],
    outgrown: ReadonlySet<string>,
    plugins: readonly Plugin[],
  ) => Strategy;
  /** False hands the assertions to the search as they are, which a certificate needs. */
  readonly simplify?: boolean;
  readonly observer?: SearchObserver;
  /** Lets models evaluate quantified formulas and lambdas. */
  readonly decideQuantified?: (binder: Term, model: Model, budget?: Budget) => Value | undefined;
}

export type { Outcome } from '../theory/subsolver.js';

/** What the work on a session's assertions needs of the session. */
export interface Setting {
  readonly terms: TermStore;
  readonly plugins: readonly Plugin[];
  spawn(): Subsolver;
  simplify(term: Term): Term;
}
