import { type Integer, Rational, type Term, type TermStore, lcm, modInt, negInt } from '@dpllt/core';
import { isAtMostZero, isZero } from '../simplify/normal-form.js';
import { isWhole } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { INT, MOD, REAL } from '../language/operators.js';

/**
 * What elimination works on: `sum relation 0`, or "the sum is a whole number". The latter says that k divides t as
 * "t / k is whole", which survives the substitution of fractions. The sum of a condition is never changed.
 */
export interface Condition {
  readonly sum: LinearSum;
  readonly relation: '<=' | '<' | '=' | 'whole';
}

/** The numbers that a model gives to the leaves of sums. */
export type Valuation = (leaf: Term) => Rational;

export function coefficientOf(variable: Term, { sum }: Condition): Rational {
  return sum.coefficients.get(variable) ?? Rational.ZERO;
}

/** The value of `variable` at which the sum is zero. */
export function rootOf(variable: Term, sum: LinearSum): LinearSum {
  const root = sum.times(sum.coefficients.get(variable)!.inverse().neg());
  root.coefficients.delete(variable);
  return root;
}

/** A new sum, larger by `amount`. */
export function shifted(sum: LinearSum, amount: Rational): LinearSum {
  return new LinearSum(amount).addSum(sum, Rational.ONE);
}

/** The condition with `value` in the place of `variable`. The value may mention the variable. */
export function substituted(condition: Condition, variable: Term, value: LinearSum): Condition {
  const coefficient = coefficientOf(variable, condition);
  if (coefficient.isZero()) return condition;
  const sum = condition.sum.times(Rational.ONE);
  sum.coefficients.delete(variable);
  return { sum: sum.addSum(value, coefficient), relation: condition.relation };
}

export function conditionToFormula({ sum, relation }: Condition, terms: TermStore): Term {
  if (relation === 'whole') return wholeness(sum, terms);
  if (relation === '<') return terms.not(isAtMostZero(sum.times(Rational.MINUS_ONE), terms));
  return relation === '=' ? isZero(sum, terms) : isAtMostZero(sum, terms);
}

/** Over Ints, "the sum is whole" is written `(= (mod t k) r)`, with coefficients as small as can be. */
function wholeness(sum: LinearSum, terms: TermStore): Term {
  const fraction = new LinearSum(sum.constant);
  let denominator: Integer = 1;
  for (const [leaf, coefficient] of sum.coefficients) {
    fraction.addLeaf(leaf, leaf.sort === INT ? coefficient.sub(nearestWhole(coefficient)) : coefficient);
    denominator = lcm(denominator, coefficient.den);
  }
  if (fraction.coefficients.size === 0) return sum.constant.isInteger() ? terms.true : terms.false;
  if (!fraction.isOverIntegers()) return isWhole(fraction.toTerm(REAL, terms), terms);
  const modulus = Rational.of(denominator);
  const dividend = fraction.times(fraction.normalisingFactor().sign() < 0 ? modulus.neg() : modulus);
  if (!dividend.constant.isInteger()) return terms.false;
  const remainder = Rational.of(modInt(negInt(dividend.constant.num), denominator));
  dividend.constant = Rational.ZERO;
  const residue = terms.apply(MOD, [dividend.toTerm(INT, terms), terms.value(modulus, INT)]);
  return terms.eq(residue, terms.value(remainder, INT));
}

/** A half is rounded down. */
export function nearestWhole(number: Rational): Rational {
  return number.sub(Rational.of(1, 2)).ceil();
}
