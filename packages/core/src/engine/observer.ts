import type { Literal, SatObserver } from '@dpllt/sat';
import type { Term } from '../terms/term.js';

/** Why a theory stands behind a clause. */
export type TheoryClauseKind = 'core' | 'explanation' | 'lemma';

/** Watches the DPLL(T) search, for traces and certificates. Clauses are only valid during the call. */
export interface SearchObserver extends SatObserver {
  /** A new engine starts, and all earlier literals are void. `formulaOf` reads the new ones. */
  started?(formulaOf: (literal: Literal) => Term): void;
  /** A clause that `assertion` implies, with the negated guard of its scope or name, if it has one. */
  asserted?(clause: readonly Literal[], assertion: Term): void;
  /** A clause that holds by the meaning of a connective, an `ite` or a `distinct`. */
  defined?(clause: readonly Literal[]): void;
  /** A clause that holds in a theory. The engine's own congruence lemmas come from the theory 'combination'. */
  theoryClause?(clause: readonly Literal[], theory: string, kind: TheoryClauseKind): void;
  /** A theory set a literal; its explanation follows only if the search needs it. */
  theoryPropagated?(literal: Literal, theory: string, level: number): void;
}
