import { Rational } from '@dpllt/core';
import type { Irrational, RealValue } from '@dpllt/theory-arith/language';
import { bitLength, productEffort } from './meter.js';
import { type Poly, degreeIn, signOf, variablesOf } from './poly.js';
import type { Ring } from './ring.js';

export type Assignment = Readonly<Record<number, RealValue>>;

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
export function enclose(root: Poly, point: Assignment, bits: number, { meter }: Ring): [low: bigint, high: bigint] {
  const shift = BigInt(bits);
  // Most of this is for narrowing the values down, which cannot be stopped halfway.
  meter.spend(20 * productEffort(bits));
  const visit = (p: Poly): [bigint, bigint] => {
    if (typeof p === 'bigint') return [p << shift, p << shift];
    meter.spend(p.coefficients.length * (1 + 8 * productEffort(bits)));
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
export function specialise(p: Poly, point: Assignment, ring: Ring): Poly {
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
export function norm(p: Poly, point: Assignment, ring: Ring): Poly {
  let result = specialise(p, point, ring);
  while (typeof result !== 'bigint' && result.variable !== SOUGHT) {
    const { variable } = result;
    result = ring.resultant(result, { variable, coefficients: (point[variable] as Irrational).polynomial });
  }
  return result;
}

/** The sign of p(point) if a little precision shows it. */
export function quickSignAt(p: Poly, point: Assignment, ring: Ring): number | undefined {
  const rest = specialise(p, point, ring);
  if (typeof rest === 'bigint') return signOf(rest);
  const [low, high] = enclose(rest, point, QUICK_BITS, ring);
  return low > 0n ? 1 : high < 0n ? -1 : undefined;
}

/** The sign of p(point). It is 0 once the value is nearer to 0 than any other value of its kind can be. */
export function signAt(p: Poly, point: Assignment, ring: Ring): number {
  const rest = specialise(p, point, ring);
  if (typeof rest === 'bigint') return signOf(rest);
  const gapBits = separationBits(rest, point);
  for (let bits = QUICK_BITS; ;) {
    const [low, high] = enclose(rest, point, bits, ring);
    if (low > 0n || high < 0n) return signOf(low);
    const enough = bitLength(high - low) + gapBits;
    if (enough < bits) return 0;
    bits = Math.min(4 * bits, enough + QUICK_BITS);
  }
}

/** Liouville's inequality: unless p is 0 at a point of irrational numbers, its magnitude there is at least 2^-result. */
function separationBits(p: Poly, point: Assignment): number {
  let fieldDegree = 1;
  let height = bitLength(lengthOf(p));
  for (const variable of variablesOf(p)) {
    const { polynomial } = point[variable] as Irrational;
    const degree = polynomial.length - 1;
    fieldDegree *= degree;
    height += (bitLength(lengthOf({ variable, coefficients: polynomial })) * degreeIn(p, variable)) / degree;
  }
  return Math.ceil(fieldDegree * height);
}

/** The sum of the magnitudes of the coefficients. */
function lengthOf(p: Poly): bigint {
  if (typeof p === 'bigint') return p < 0n ? -p : p;
  return p.coefficients.reduce<bigint>((sum, each) => sum + lengthOf(each), 0n);
}
