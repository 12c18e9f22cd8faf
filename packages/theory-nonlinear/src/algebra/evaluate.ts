import { Rational } from '@dpllt/core';
import type { Irrational, RealValue } from '@dpllt/theory-arith/language';
import { bitLength, productEffort } from './meter.js';
import type { Dense } from './modular.js';
import { type Nested, type Poly, add, powerOf, scaled, signOf, variablesOf } from './poly.js';
import type { Ring } from './ring.js';

/** Values for the variables from 0 up. */
export type Point = readonly RealValue[];

/** A variable below all those of a point. It stands for a number that is sought. */
export const SOUGHT = -1;

/** A polynomial that is still not told from 0 at this precision is likely to be 0. */
const QUICK_BITS = 64;

/** The floor of value · 2^bits. */
export function floorAt(value: RealValue, bits: number): bigint {
  if (!(value instanceof Rational)) return value.floorAt(bits);
  const [shifted, { denominator }] = [value.numerator << BigInt(bits), value];
  return (shifted < 0n ? shifted - denominator + 1n : shifted) / denominator;
}

/** Whole numbers between which p(point) · 2^bits lies, by interval arithmetic. */
export function enclose(root: Poly, point: Point, bits: number, { meter }: Ring): [low: bigint, high: bigint] {
  const shift = BigInt(bits);
  const visit = (p: Poly): [bigint, bigint] => {
    if (typeof p === 'bigint') return [p << shift, p << shift];
    meter.spend(10 * p.coefficients.length * productEffort(bits));
    const value = floorAt(point[p.variable], bits);
    return p.coefficients.map(visit).reduceRight(([low, high], [least, most]) => {
      const corners = [low * value, low * (value + 1n), high * value, high * (value + 1n)];
      const [min, max] = [corners.reduce((a, b) => (a < b ? a : b)), corners.reduce((a, b) => (a > b ? a : b))];
      return [(min >> shift) + least, (max >> shift) + 1n + most];
    });
  };
  return visit(root);
}

/** A positive multiple of the polynomial, with the point's fractions in the places of their variables. */
export function specialise(p: Poly, point: Point, ring: Ring): Poly {
  let result = p;
  for (const variable of variablesOf(p)) {
    const value = point[variable];
    if (value instanceof Rational) result = ring.substitute(result, variable, value);
  }
  return result;
}

/**
 * Removes the variables of irrational values by resultants with their minimal polynomials. The result, in `SOUGHT`
 * alone, is the product of p over all conjugates of the point, so it has the roots that p has there.
 */
export function norm(p: Poly, point: Point, ring: Ring): Poly {
  let result = specialise(p, point, ring);
  while (typeof result !== 'bigint' && result.variable !== SOUGHT) {
    const { variable } = result;
    result = ring.resultant(result, { variable, coefficients: (point[variable] as Irrational).polynomial });
  }
  return result;
}

/** A polynomial of which p(point) is a root. */
export function annihilator(p: Poly, point: Point, ring: Ring): Nested {
  return norm(add(p, scaled(powerOf(SOUGHT), -1n)), point, ring) as Nested;
}

/** The sign of p(point) if a little precision shows it. */
export function quickSignAt(p: Poly, point: Point, ring: Ring, bits = QUICK_BITS): number | undefined {
  const rest = specialise(p, point, ring);
  if (typeof rest === 'bigint') return signOf(rest);
  const [low, high] = enclose(rest, point, bits, ring);
  return low > 0n ? 1 : high < 0n ? -1 : undefined;
}

/** The sign of p(point). It is 0 once the value is nearer to 0 than any other root of its annihilator can be. */
export function signAt(p: Poly, point: Point, ring: Ring): number {
  const rest = specialise(p, point, ring);
  const quick = quickSignAt(rest, point, ring) ?? quickSignAt(rest, point, ring, 3 * QUICK_BITS);
  if (quick !== undefined) return quick;
  const coefficients = annihilator(rest, point, ring).coefficients as Dense;
  const lowest = coefficients.find((coefficient) => coefficient !== 0n)!;
  const gapBits = Math.max(...coefficients.map(bitLength)) - bitLength(lowest) + 8;
  for (let bits = 4 * QUICK_BITS; ; bits *= 2) {
    const [low, high] = enclose(rest, point, bits, ring);
    if (low > 0n || high < 0n) return signOf(low);
    if (bitLength(high - low) + gapBits < bits) return 0;
  }
}
