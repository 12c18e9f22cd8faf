import type { Term, TermStore } from '@dpllt/core';
import type { Line } from './line.js';

/** A disjunction of formulas that a certificate claims. A rule assumes that all are false, and finds a contradiction. */
export class Clause {
  private readonly members: ReadonlySet<Term>;

  constructor(
    readonly formulas: readonly Term[],
    readonly terms: TermStore,
  ) {
    this.members = new Set(formulas);
  }

  /** Adding `false` to a clause changes nothing, so every clause has it. */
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

/** Whether the evidence, which is the rest of the line, shows that the clause holds. */
export type Rule = (clause: Clause, evidence: Line) => boolean;
