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
  /** The assertions and assumptions as it has them, simplified; and the unknowns that have gone from them. */
  formulas(): readonly Term[];
  readonly definitions: ReadonlyMap<Term, Term>;
  formulaOf(literal: Literal): Term;
}
