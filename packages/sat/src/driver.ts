import type { Literal } from './literal.js';

/**
 * The one hook for whoever drives theories. From `propagate` and `finalCheck` a driver may call the solver's
 * `newVariable`, `addClause`, `imply` and `setPhase`. Both may throw: the search then stops where it can resume.
 */
export interface Driver {
  /** Whether it reads every variable, so that none may be eliminated. */
  readonly readsAll?: boolean;
  /**
   * Called whenever unit propagation reaches a fixpoint, and so before every decision. The driver reads the new part
   * of the trail. It may return a clause whose literals are all false, at whatever levels.
   */
  propagate(): readonly Literal[] | undefined;
  /**
   * Called on a full assignment, after a quiet `propagate`. Returns true to accept it, a false clause to refute it,
   * or false to go on with whatever the driver has added.
   */
  finalCheck(): boolean | readonly Literal[];
  /** The reason for a literal passed to `imply`: that literal first, then literals that were false before it. */
  explain(literal: Literal): readonly Literal[];
  /** A decision level is about to open. */
  openLevel(): void;
  /** The levels above `level` are gone, and the trail has been cut. */
  backtrack(level: number): void;
  /** The literal to decide for a chosen variable; `preferred` is the solver's own choice. */
  choosePhase(preferred: Literal): Literal;
  /**
   * Called before each decision, of which there have been `depth` beyond the assumptions. Returns an unassigned literal
   * to decide, 'again' to go on with whatever the driver has added, or nothing to leave the choice to the solver.
   */
  decide?(depth: number): Literal | 'again' | undefined;
  /** Has the last word on restarts. One that was not due takes back every decision. */
  wantsRestart?(isDue: boolean): boolean;
}

/** Watches the search, for traces and proofs. Clauses passed here are only valid during the call. */
export interface SatObserver {
  decided?(literal: Literal, level: number): void;
  /** Unit propagation set `literal` because of `reason`. Not called for literals that the driver implies. */
  propagated?(literal: Literal, reason: readonly Literal[], level: number): void;
  conflict?(clause: readonly Literal[], level: number): void;
  /** The clause follows from earlier ones by reverse unit propagation. The last one of a refutation is empty. */
  learned?(clause: readonly Literal[]): void;
  deleted?(clause: readonly Literal[]): void;
  backtracked?(level: number, cause: 'backjump' | 'restart'): void;
}
