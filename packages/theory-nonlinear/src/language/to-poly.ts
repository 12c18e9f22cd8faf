import { type Integer, Rational, type Term, lcm } from '@dpllt/core';
import { type Poly, add, powerOf } from '../algebra/poly.js';
import type { Ring } from '../algebra/ring.js';
import type { Polynomial } from './polynomial.js';

/** A polynomial in numbered variables, multiplied by the positive `factor` that makes its coefficients whole. */
export function toPoly(
  { summands }: Polynomial,
  numbers: ReadonlyMap<Term, number>,
  ring: Ring,
): { poly: Poly; factor: Rational } {
  const factor = Rational.of(summands.reduce<Integer>((common, [, { den }]) => lcm(common, den), 1));
  const parts = summands.map(([monomial, coefficient]) =>
    monomial.reduce<Poly>(
      (part, each) => ring.mul(part, powerOf(numbers.get(each)!)),
      coefficient.mul(factor).numerator,
    ),
  );
  return { poly: parts.reduce(add, 0n), factor };
}
