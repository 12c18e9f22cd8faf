import { type Integer, addInt, mulInt, negInt, subInt } from '@dpllt/core';
import { type Row, combineForms } from '@dpllt/theory-arith';
import { type Point, type Range, isModest, isNearerUpper } from './point.js';

/** A multiple of the distance of a range from one of its limits. No distance is negative. */
export interface Distance {
  readonly range: Range;
  readonly isFromUpper: boolean;
  readonly coefficient: number;
  /** The distance at the point. */
  readonly value: number;
}

/** Σ coefficient · distance ≤ limit, exactly. */
export interface Inequality {
  readonly terms: Distance[];
  limit: number;
}

export function distanceOf(range: Range, isFromUpper: boolean, coefficient: number): Distance {
  const value = Math.max(0, isFromUpper ? range.upper - range.value : range.value - range.lower);
  return { range, isFromUpper, coefficient, value };
}

export function spanOf({ range }: Distance): number {
  return range.upper - range.lower;
}

/**
 * The identity "the sum of these multiples of rows is what their columns add up to", with each row and column measured
 * from its nearer limit. It holds with equality. Undefined if a column has no bound, or the numbers grow too large.
 */
export function identityOf(
  rows: readonly Range[],
  multipliers: readonly Integer[],
  point: Point,
): Inequality | undefined {
  const sum = combineForms(rows, multipliers, point.columns.length);
  const identity: Inequality = { terms: [], limit: 0 };
  const add = (range: Range, coefficient: Integer): boolean => {
    const isFromUpper = isNearerUpper(range);
    if (!isModest(coefficient)) return false;
    const offset = coefficient * (isFromUpper ? range.upper : range.lower);
    identity.limit -= offset;
    if (range.lower < range.upper) {
      identity.terms.push(distanceOf(range, isFromUpper, isFromUpper ? -coefficient : coefficient));
    }
    return isModest(offset) && isModest(identity.limit);
  };
  const isExact =
    sum.columns.every((column, k) => add(point.columns[column], sum.coefficients[k])) &&
    rows.every((row, k) => add(row, negInt(multipliers[k])));
  return isExact ? identity : undefined;
}

/** The other half of an identity. */
export function mirrored({ terms, limit }: Inequality): Inequality {
  return { terms: terms.map((term) => distanceOf(term.range, term.isFromUpper, -term.coefficient)), limit: -limit };
}

/** Measures a term from its other limit. Returns false, and changes nothing, if that cannot be done exactly. */
export function complement(inequality: Inequality, position: number): boolean {
  const term = inequality.terms[position];
  const offset = term.coefficient * spanOf(term);
  if (!isModest(offset) || !isModest(inequality.limit - offset)) return false;
  inequality.limit -= offset;
  inequality.terms[position] = distanceOf(term.range, !term.isFromUpper, -term.coefficient);
  return true;
}

/** The inequality Σ coefficients[k] · (the distance of terms[k]) ≤ limit, in terms of the columns. */
export function rowOf(terms: readonly Distance[], coefficients: readonly Integer[], limit: Integer, point: Point): Row {
  const ranges: Range[] = [];
  const multipliers: Integer[] = [];
  let upper = limit;
  terms.forEach(({ range, isFromUpper }, k) => {
    const coefficient = coefficients[k];
    if (coefficient === 0) return;
    ranges.push(range);
    multipliers.push(isFromUpper ? negInt(coefficient) : coefficient);
    if (isFromUpper) upper = subInt(upper, mulInt(coefficient, range.upper));
    else upper = addInt(upper, mulInt(coefficient, range.lower));
  });
  const sum = combineForms(ranges, multipliers, point.columns.length);
  return { columns: sum.columns, coefficients: sum.coefficients, lower: -Infinity, upper };
}
