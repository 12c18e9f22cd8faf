// A polynomial on the line above a point: there it is a polynomial in its highest variable alone.
import { Rational } from '@dpllt/core';
import { type RealValue, compareReals } from '@dpllt/theory-arith/language';
import { type Point, SOUGHT, floorAt, norm, quickSignAt, signAt, specialise } from './evaluate.js';
import { type Nested, type Poly, add, coefficientsIn, derivative, levelOf, nest, powerOf } from './poly.js';
import type { Ring } from './ring.js';
import { realRoots, valueAt } from './root.js';

/**
 * The roots of p above a point, which has a value for each lower variable, in ascending order. If p vanishes on the
 * whole line, they are those of its first derivative that does not, in the order of the variables (Lazard).
 */
export function rootsAbove(p: Nested, point: Point, ring: Ring): RealValue[] {
  let residue: Poly = p;
  if (vanishes(p, point, ring)) {
    for (let variable = 0; variable < point.length; variable++) {
      while (vanishes(residue, point.slice(0, variable + 1), ring)) residue = derivative(residue, variable);
    }
  }
  const coefficients = [...coefficientsIn(specialise(residue, point, ring), p.variable)];
  while (signAt(coefficients.at(-1)!, point, ring) === 0) coefficients.pop();
  const line = nest(p.variable, coefficients);
  if (coefficients.every((coefficient) => typeof coefficient === 'bigint')) return realRoots(line, ring);
  if (levelOf(line) < p.variable) return [];
  const candidates = candidateRoots(line as Nested, point, ring);
  return candidates.filter((_, i) => isRoot(line, point, candidates, i, ring));
}

/** Whether p is zero whatever the variables beyond the point are. */
function vanishes(p: Poly, point: Point, ring: Ring): boolean {
  if (levelOf(p) < point.length) return signAt(p, point, ring) === 0;
  return (p as Nested).coefficients.every((coefficient) => vanishes(coefficient, point, ring));
}

/** The roots above the point and above its conjugates. The leading coefficient must not vanish at the point. */
function candidateRoots(p: Nested, point: Point, ring: Ring): RealValue[] {
  const product = norm(ring.lower(p, SOUGHT), point, ring);
  if (product !== 0n) return realRoots(product, ring);
  // It vanishes above a conjugate. As a coordinate of its own, the leading coefficient has no conjugate that is 0.
  const { variable, coefficients } = p;
  const rest = ring.lower({ variable, coefficients: coefficients.slice(0, -1) }, SOUGHT);
  const top = ring.mul(powerOf(variable), powerOf(SOUGHT, coefficients.length - 1));
  return realRoots(norm(add(rest, top), [...point, valueAt(coefficients.at(-1)!, point, ring)], ring), ring);
}

/** A change of sign between the neighbouring candidates proves a root, and spares the costly test for zero. */
function isRoot(p: Poly, point: Point, candidates: readonly RealValue[], at: number, ring: Ring): boolean {
  const candidate = candidates[at];
  const quick = quickSignAt(p, [...point, candidate], ring);
  if (quick !== undefined) return quick === 0;
  const [below, above] = [at, at + 1].map((i) =>
    signAt(p, [...point, simplestBetween(candidates[i - 1], candidates[i])], ring),
  );
  return below !== above || signAt(p, [...point, candidate], ring) === 0;
}

/** A fraction strictly between the ends: the whole number nearest to 0, or else one with the fewest binary places. */
export function simplestBetween(low: RealValue | undefined, high: RealValue | undefined): Rational {
  const isAbove = (value: Rational): boolean => !low || compareReals(low, value) < 0;
  const isBelow = (value: Rational): boolean => !high || compareReals(value, high) < 0;
  if (isAbove(Rational.ZERO) && isBelow(Rational.ZERO)) return Rational.ZERO;
  const nearEnd = isAbove(Rational.ZERO) ? high! : low!;
  for (let bits = 0; ; bits += 1 + (bits >> 3)) {
    const floor = floorAt(nearEnd, bits);
    for (const place of [floor + 1n, floor, floor - 1n]) {
      const value = Rational.from(place).div(Rational.from(1n << BigInt(bits)));
      if (isAbove(value) && isBelow(value)) return value;
    }
  }
}
