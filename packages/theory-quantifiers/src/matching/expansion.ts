import { type Budget, Rational, type Term, type TermStore } from '@dpllt/core';
import { INT, LinearSum } from '@dpllt/theory-arith';
import { type Range, membersOf, spanOf } from '../rules/ranges.js';
import type { Axiom } from './axiom.js';
import { PartialValuation } from './valuation.js';

/** A sort with more members is not written out: its owner reasons about them better. */
const MAX_MEMBERS = 16;
/** The comparisons among the variables may rule out most of the choices. */
const CHOICES_PER_INSTANCE = 20;

/** The first `count` integers of a range. */
export function startOf({ lower }: Range, count: number, terms: TermStore): Term[] {
  const shifted = (shift: number): LinearSum => new LinearSum(Rational.of(shift)).addSum(lower, Rational.ONE);
  return Array.from({ length: Math.max(0, count) }, (_, shift) => shifted(shift).toTerm(INT, terms));
}

/** Bindings that make an axiom needless, if its variables have few values; undefined if that takes more than `limit`. */
export function expansionOf(axiom: Axiom, limit: number, terms: TermStore, budget: Budget): Term[][] | undefined {
  const domains: Term[][] = [];
  for (const variable of axiom.rule.variables) {
    const range = variable.sort === INT ? axiom.ranges.get(variable) : undefined;
    const span = range && spanOf(range);
    const members = membersOf(variable.sort, MAX_MEMBERS);
    if (members) domains.push(members.map((member) => terms.value(member, variable.sort)));
    else if (span?.coefficients.size !== 0 || Number(span.constant.num) >= limit) return undefined;
    else domains.push(startOf(range!, Number(span.constant.num) + 1, terms));
  }
  const bindings: Term[][] = [];
  const found = (binding: readonly Term[]): boolean => bindings.push([...binding]) <= limit;
  const quest = { valuation: new PartialValuation(), budget, domains, maxChoices: CHOICES_PER_INSTANCE * limit, found };
  return axiom.searchBy().run(quest) === 'complete' ? bindings : undefined;
}
