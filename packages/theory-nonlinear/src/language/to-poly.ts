import { type Integer, Rational, type Term, lcm } from '@dpllt/core';
import { type Poly, add, powerOf } from '../algebra/poly.js';
import type { Ring } from '../algebra/ring.js';
import type { Polynomial } from './polynomial.js';

/** A positive multiple of a polynomial, with whole coefficients and numbered variables. */
export function toPoly({ summands }: Polynomial, numbers: ReadonlyMap<Term, number>, ring: Ring): Poly {
  const factor = Rational.of(summands.reduce<Integer>((common, [, { den }]) => lcm(common, den), 1));
  const times = (part: Poly, variable: Term): Poly => ring.mul(part, powerOf(numbers.get(variable)!));
  return summands.map(([monomial, rate]) => monomial.reduce(times, rate.mul(factor).numerator)).reduce(add, 0n);
}
