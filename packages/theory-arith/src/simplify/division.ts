import { type Integer, Rational, type Term, type TermStore, gcd, lcm } from '@dpllt/core';
import { numberOf, scale } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { DIV, INT, MOD, REAL, TO_INT } from '../language/operators.js';

/** Splits a sum into an integer and a rest, whose constant is in [0, 1) and which has no whole multiple of an Int. */
function splitWhole(sum: LinearSum): [whole: LinearSum, rest: LinearSum] {
  const whole = new LinearSum(sum.constant.floor());
  const rest = new LinearSum(sum.constant.sub(whole.constant));
  for (const [leaf, coefficient] of sum.coefficients) {
    (leaf.sort === INT && coefficient.isInteger() ? whole : rest).addLeaf(leaf, coefficient);
  }
  return [whole, rest];
}

/** For a sum over Ints: the least divisor, and a dividend, whose quotient has the same floor as the sum. */
function asQuotient(sum: LinearSum, terms: TermStore): [dividend: Term, divisor: Term] {
  let denominator: Integer = 1;
  for (const { den } of sum.coefficients.values()) denominator = lcm(denominator, den);
  const divisor = Rational.of(denominator);
  const dividend = sum.times(divisor);
  dividend.constant = dividend.constant.floor();
  return [dividend.toTerm(INT, terms), terms.value(divisor, INT)];
}

/** The floor of a sum, with as little as possible left under `div` or `to_int`. */
export function floorOf(sum: LinearSum, terms: TermStore): Term {
  const [whole, rest] = splitWhole(sum);
  if (rest.coefficients.size > 0) {
    const floor = rest.isOverIntegers()
      ? terms.apply(DIV, asQuotient(rest, terms))
      : terms.apply(TO_INT, [rest.toTerm(REAL, terms)]);
    whole.addLeaf(floor, Rational.ONE);
  }
  return whole.toTerm(INT, terms);
}

/** (div dividend divisor), for a divisor other than zero. */
export function quotientOf(dividend: Term, divisor: Rational, terms: TermStore): Term {
  const quotient = floorOf(new LinearSum().addTerm(dividend, divisor.abs().inverse()), terms);
  return divisor.sign() > 0 ? quotient : scale(Rational.MINUS_ONE, quotient, terms);
}

/** (mod dividend modulus), for a positive modulus. */
export function remainderOf(dividend: Term, modulus: Rational, terms: TermStore): Term {
  const inner = dividend.operator === MOD ? numberOf(dividend.args[1]) : undefined;
  if (inner && inner.sign() > 0) {
    if (inner.compare(modulus) <= 0) return dividend;
    if (gcd(inner.num, modulus.num) === modulus.num) {
      return terms.apply(MOD, [dividend.args[0], terms.value(modulus, INT)]);
    }
  }
  const [, rest] = splitWhole(new LinearSum().addTerm(dividend, modulus.inverse()));
  const offset = rest.constant.mul(modulus);
  if (rest.coefficients.size === 0) return terms.value(offset, INT);
  // (g·a + r) mod g·m = g·(a mod m) + r, for 0 <= r < g.
  const reduced = asQuotient(rest, terms);
  const common = modulus.div(numberOf(reduced[1])!);
  const remainder = new LinearSum(offset.sub(offset.div(common).floor().mul(common)));
  return remainder.addLeaf(terms.apply(MOD, reduced), common).toTerm(INT, terms);
}
