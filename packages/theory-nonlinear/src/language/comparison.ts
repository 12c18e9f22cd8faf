import { EQ, NOT, Rational, type Term } from '@dpllt/core';
import { INT, LE, LinearSum, isNumeric } from '@dpllt/theory-arith/language';

/** A set of signs, as a bit mask. */
export type Signs = number;

export const NEGATIVE: Signs = 1;
export const ZERO: Signs = 2;
export const POSITIVE: Signs = 4;

/** The set of one sign: -1, 0 or 1. */
export function only(sign: number): Signs {
  return 1 << (sign + 1);
}

/** The signs of a product whose factors have these. */
export function productSigns(a: Signs, b: Signs): Signs {
  const mirrored = (b & ZERO) | (b & NEGATIVE ? POSITIVE : 0) | (b & POSITIVE ? NEGATIVE : 0);
  return (a & ZERO) | (a & POSITIVE ? b : 0) | (a & NEGATIVE ? mirrored : 0);
}

/** That a sum has one of some signs. */
export interface Comparison {
  readonly sum: LinearSum;
  readonly signs: Signs;
}

export function isComparison({ operator, args }: Term): boolean {
  return operator === LE || (operator === EQ && isNumeric(args[0].sort));
}

/** What a comparison or its negation says. Between integers, a > b is read as a >= b + 1. */
export function comparisonOf(formula: Term): Comparison | undefined {
  const atom = formula.operator === NOT ? formula.args[0] : formula;
  if (!isComparison(atom)) return undefined;
  const sum = LinearSum.difference(atom.args[0], atom.args[1]);
  if (atom.operator === EQ) return { sum, signs: atom === formula ? ZERO : NEGATIVE | POSITIVE };
  if (atom === formula) return { sum, signs: NEGATIVE | ZERO };
  if (atom.args[0].sort !== INT) return { sum, signs: POSITIVE };
  sum.constant = sum.constant.sub(Rational.ONE);
  return { sum, signs: ZERO | POSITIVE };
}
