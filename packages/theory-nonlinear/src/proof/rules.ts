import type { Signature } from '@dpllt/checker';
import type { Rule, Term } from '@dpllt/core';
import { LinearSum, isNumeric, isOpenDivision } from '@dpllt/theory-arith/language';
import { isAssumed } from '@dpllt/theory-arith/proof/rules';
import { divisionClauses } from '../language/division.js';
import { Expander } from '../language/expander.js';
import { Polynomial } from '../language/polynomial.js';
import { readRootObject } from '../language/root-object.js';
import { type Hypothesis, MULTIPLE, PRODUCT, SQUARE, areOpposed, hypothesisOf } from './hypothesis.js';

/** A summand may multiply out to so many terms. */
const MAX_SIZE = 100_000;

/**
 * Polynomials that the negated clause keeps from being negative add up to a negative number; or to 0, if one of them is
 * positive. Each is a positive number times the product of two hypotheses or a square, or any multiple of an equation.
 */
const products: Rule = (clause, evidence) => {
  const expander = new Expander();
  const assumed = (formula: Term): Hypothesis | undefined =>
    formula.value === true || isAssumed(formula, clause) ? hypothesisOf(formula, expander) : undefined;
  const expanded = (term: Term): Polynomial | undefined =>
    isNumeric(term.sort) ? expander.expand(LinearSum.of(term)) : undefined;
  const times = (a: Polynomial | undefined, b: Polynomial | undefined): Polynomial | undefined =>
    a && b && a.size * b.size <= MAX_SIZE ? a.mul(b) : undefined;
  let isStrict = false;
  const summands = evidence.rest((): Polynomial | undefined => {
    const kind = evidence.number();
    if (kind.equals(MULTIPLE)) {
      const [first, second, factor] = [assumed(evidence.formula()), assumed(evidence.formula()), evidence.term()];
      return first && second && areOpposed(first, second) ? times(first.polynomial, expanded(factor)) : undefined;
    }
    const weight = evidence.number();
    const weighted = (summand: Polynomial | undefined): Polynomial | undefined =>
      weight.sign() > 0 ? summand?.times(weight) : undefined;
    if (kind.equals(SQUARE)) {
      const base = expanded(evidence.term());
      return weighted(times(base, base));
    }
    const [first, second] = [assumed(evidence.formula()), assumed(evidence.formula())];
    if (!kind.equals(PRODUCT) || !first || !second) return undefined;
    isStrict ||= first.isStrict && second.isStrict;
    return weighted(times(first.polynomial, second.polynomial));
  });
  if (summands.includes(undefined)) return false;
  const total = Polynomial.of(summands.flatMap((summand) => summand!.summands)).constant;
  return total !== undefined && total.sign() < (isStrict ? 1 : 0);
};

/** The clause is part of the definition of the division that is its evidence. */
const division: Rule = (clause, evidence) => {
  const term = evidence.term();
  return (
    isOpenDivision(term) && divisionClauses(term, clause.terms).some((part) => part.every((each) => clause.has(each)))
  );
};

export const nonlinearRules: Signature = {
  name: 'nonlinear',
  grammar: { binders: { 'root-obj': readRootObject } },
  rules: { products, division },
};
