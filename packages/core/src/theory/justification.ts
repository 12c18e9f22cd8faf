import type { Rational } from '../numbers/rational.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';

/** How a plugin's lemmas get into certificates, and are checked there. */
export interface Justification {
  /**
   * For a certificate: what `checkLemma` needs to be sure of a clause that the theory has stood behind, be it a lemma, a
   * negated core or an explanation. It is asked after the search. Undefined if there is no justification.
   */
  justify?(clause: readonly Term[], terms: TermStore): Evidence | undefined;

  /**
   * The checker's rule: whether the evidence shows that one of the formulas holds in every model of the theory. Both come
   * from the certificate, and may be anything. Without `justify`, the evidence is empty.
   */
  checkLemma?(clause: readonly Term[], evidence: Evidence, terms: TermStore): boolean;
}

/** What a certificate says in support of a lemma. */
export type Evidence = readonly (Term | Rational)[];
