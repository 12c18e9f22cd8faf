import { Rational, type Term } from '@dpllt/core';
import { NEGATIVE, POSITIVE, ZERO, comparisonOf } from '../language/comparison.js';
import type { Expander } from '../language/expander.js';
import { Polynomial } from '../language/polynomial.js';

/** The kinds of summand in the evidence for the rule `products`. */
export const PRODUCT = Rational.ZERO;
export const SQUARE = Rational.ONE;
export const MULTIPLE = Rational.from(2);

/** What a true formula says: that a polynomial is positive, or at least not negative. */
export interface Hypothesis {
  readonly formula: Term;
  readonly polynomial: Polynomial;
  readonly isStrict: boolean;
}

/** `true` says that 1 > 0. Otherwise only an inequality says something: which side of an equality comes first is arbitrary. */
export function hypothesisOf(formula: Term, expander: Expander): Hypothesis | undefined {
  if (formula.value === true) return { formula, polynomial: Polynomial.monomial([]), isStrict: true };
  const comparison = comparisonOf(formula);
  if (!comparison || !(comparison.signs & NEGATIVE) === !(comparison.signs & POSITIVE)) return undefined;
  const { sum, signs } = comparison;
  const polynomial = expander.expand(sum).times(signs & NEGATIVE ? Rational.MINUS_ONE : Rational.ONE);
  return { formula, polynomial, isStrict: !(signs & ZERO) };
}

/** Whether two hypotheses force their polynomials to be 0. */
export function areOpposed({ polynomial: a }: Hypothesis, { polynomial: b }: Hypothesis): boolean {
  if (a.size === 0 || b.size === 0) return false;
  const ratio = a.summands[0][1].div(b.summands[0][1]);
  return ratio.sign() < 0 && a.add(b.times(ratio.neg())).size === 0;
}
