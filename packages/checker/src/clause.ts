import type { Clause, Term, TermStore } from '@dpllt/core';

export class ClaimedClause implements Clause {
  private readonly members: ReadonlySet<Term>;

  constructor(
    readonly formulas: readonly Term[],
    readonly terms: TermStore,
  ) {
    this.members = new Set(formulas);
  }

  has(formula: Term): boolean {
    return this.members.has(formula) || formula === this.terms.false;
  }

  hasNegationOf(formula: Term): boolean {
    return this.has(this.terms.not(formula));
  }

  hasEquality(left: Term, right: Term): boolean {
    return this.has(this.terms.eq(left, right));
  }
}
