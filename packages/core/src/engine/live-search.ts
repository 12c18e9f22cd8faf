import type { Literal, SatSolver } from '@dpllt/sat';
import type { Term } from '../terms/term.js';

/** A search, for whoever trades clauses with it or splits its problem. Use it while its check is paused. */
export interface LiveSearch {
  readonly sat: SatSolver;
  /** Its guards and assumptions. */
  readonly premises: readonly Literal[];
  /** Whether it matters which of the premises a refutation uses. */
  readonly wantsCore: boolean;
  /** A pass has kept only satisfiability, so its clauses need not follow from the assertions. */
  readonly isCommitted: boolean;
  formulaOf(literal: Literal): Term;
}
