import { type Integer, fromBigInt } from '@dpllt/core';

/** An upper triangular matrix, by columns: `matrix[j][i]` is in row i, and zero for i > j. */
export type Triangular = Float64Array[];

/**
 * The columns' coordinates in the orthonormal basis that the modified Gram-Schmidt process makes of them. So the
 * diagonal holds each column's distance from the span of those before it. It uses the columns up.
 */
export function triangulate(columns: readonly Float64Array[]): Triangular {
  return columns.map((column, j) => {
    const coordinates = new Float64Array(columns.length);
    for (let i = 0; i < j; i++) {
      coordinates[i] = dot(columns[i], column);
      subtractMultiple(column, columns[i], coordinates[i], column.length);
    }
    const length = (coordinates[j] = Math.sqrt(dot(column, column)));
    if (length > 0) for (let row = 0; row < column.length; row++) column[row] /= length;
    return coordinates;
  });
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target -= factor · source, in the first `count` entries. */
export function subtractMultiple(target: Float64Array, source: Float64Array, factor: number, count: number): void {
  if (factor !== 0) for (let i = 0; i < count; i++) target[i] -= factor * source[i];
}

/**
 * The weights with which the other columns add up to the last, or near it. From the last weight to the first, `settle`
 * gets the best value given the later ones, and may choose another.
 */
export function backSubstitute(
  matrix: Triangular,
  settle: (value: number, column: number) => number = (value) => value,
): number[] {
  const rest = matrix[matrix.length - 1].slice();
  const weights = new Array<number>(matrix.length - 1).fill(0);
  for (let j = weights.length - 1; j >= 0; j--) {
    weights[j] = settle(rest[j] / matrix[j][j], j);
    subtractMultiple(rest, matrix[j], weights[j], j);
  }
  return weights;
}

/** The nearest integer; 0 if the computation has overflowed, which costs no more than a poor guess. */
export function toInteger(value: number): Integer {
  const rounded = Math.round(value) + 0;
  if (Number.isSafeInteger(rounded)) return rounded;
  return Number.isFinite(rounded) ? fromBigInt(BigInt(rounded)) : 0;
}
