import type { Literal } from '@dpllt/sat';

/** For a theory that has a better idea of where to search than the SAT core. */
export interface Steering {
  /**
   * Asked in a checked state before each decision, and before the final check; `depth` decisions have been made beyond
   * the assumptions. Returns the literal to decide, or nothing. If it makes an atom, adds a lemma, propagates or returns
   * 'again', there is no decision yet: `check` runs, and it is asked once more.
   */
  decide?(depth: number): Literal | 'again' | undefined;

  /** Has the last word on restarts. One that was not due takes back every decision, so ask for it only once. */
  wantsRestart?(isDue: boolean): boolean;

  /** Sees each clause that comes from the assertions. A theory that has this is asserted every literal of the search. */
  noteClause?(clause: readonly Literal[]): void;
}
