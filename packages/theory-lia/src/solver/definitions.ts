import { Rational, type Term, type TermStore } from '@dpllt/core';
import { DIV, LinearSum, MOD, TO_INT, isAtMostZero, isZero, numberOf } from '@dpllt/theory-arith';

/** The linear facts that define a `div`, a `mod` or a `to_int`. A division by zero has none. */
export function definitionOf(term: Term, terms: TermStore): Term[] {
  const { operator, args } = term;
  if (operator === TO_INT) return isInRange(LinearSum.difference(args[0], term), Rational.ONE, terms);
  const divisor = operator === DIV || operator === MOD ? numberOf(args[1]) : undefined;
  if (!divisor || divisor.isZero()) return [];
  const remainder = LinearSum.of(args[0]).addLeaf(terms.apply(DIV, args), divisor.neg());
  if (operator === DIV) return isInRange(remainder, divisor.abs(), terms);
  const isRemainder = isZero(remainder.addLeaf(term, Rational.MINUS_ONE), terms);
  return [isRemainder, ...isInRange(LinearSum.of(term), divisor.abs(), terms)];
}

/** 0 <= sum and sum < end. */
function isInRange(sum: LinearSum, end: Rational, terms: TermStore): Term[] {
  const rest = new LinearSum(end).addSum(sum, Rational.MINUS_ONE);
  return [isAtMostZero(sum.times(Rational.MINUS_ONE), terms), terms.not(isAtMostZero(rest, terms))];
}
