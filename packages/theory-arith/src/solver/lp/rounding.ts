import { type Integer, fromBigInt } from '@dpllt/core';

/** The integer nearest to a finite double. */
export function nearestInteger(value: number): Integer {
  const rounded = Math.round(value);
  return Number.isSafeInteger(rounded) ? rounded + 0 : fromBigInt(BigInt(rounded));
}

/**
 * A denominator up to `limit` over which each value is within `tolerance` of a fraction, or undefined. The multipliers
 * of a basis are fractions over its determinant, so where that is small this finds their exact values.
 */
export function commonDenominator(values: readonly number[], tolerance: number, limit: number): number | undefined {
  let common = 1;
  for (const value of values) {
    const scaled = value * common;
    // The denominators of the convergents of the continued fraction.
    let before = 0;
    let denominator = 1;
    let rest = scaled - Math.floor(scaled);
    while (Math.abs(scaled * denominator - Math.round(scaled * denominator)) > tolerance * common * denominator) {
      const quotient = Math.floor(1 / rest);
      rest = 1 / rest - quotient;
      const next = quotient * denominator + before;
      before = denominator;
      denominator = next;
      if (!(common * denominator <= limit)) return undefined;
    }
    common *= denominator;
  }
  return common;
}
