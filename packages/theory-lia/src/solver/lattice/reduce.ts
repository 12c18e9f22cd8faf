import type { Budget } from '@dpllt/core';
import { type Basis, subtractVector } from './basis.js';
import { type Triangular, subtractMultiple, toInteger } from './triangular.js';

/** Two vectors change places if that shrinks the first one's squared distance from the earlier ones to this share. */
const LOVASZ_FACTOR = 0.95;
/** A little over a half, so that rounding errors cannot undo a step. */
const SIZE_LIMIT = 0.51;
/** After subtracting so large a multiple, too few digits of the triangular form are right to go on with it. */
const LARGE_MULTIPLE = 2 ** 16;
const SWAPS_PER_PAIR = 4;

/**
 * Makes the integer vectors of a basis short and nearly orthogonal, apart from the real ones (Lenstra, Lenstra and
 * Lovász, "Factoring Polynomials with Rational Coefficients"). Doubles choose the steps, on the triangular form of the
 * vectors in some norm, and the basis takes them exactly. Returns false if it needs a fresh triangular form to go on.
 */
export function reduceBasis(basis: Basis, matrix: Triangular, budget: Budget): boolean {
  const { vectors, realCount } = basis;
  let largest = 0;
  const shorten = (k: number, by: number): void => {
    const ratio = matrix[k][by] / matrix[by][by];
    if (!(Math.abs(ratio) > SIZE_LIMIT && Number.isFinite(ratio))) return;
    subtractMultiple(matrix[k], matrix[by], Math.round(ratio), by + 1);
    subtractVector(vectors[k], vectors[by], toInteger(ratio));
    largest = Math.max(largest, Math.abs(ratio));
  };
  let swapsLeft = SWAPS_PER_PAIR * vectors.length ** 2;
  for (let k = realCount + 1; k < vectors.length;) {
    shorten(k, k - 1);
    if (matrix[k][k] ** 2 + matrix[k][k - 1] ** 2 < LOVASZ_FACTOR * matrix[k - 1][k - 1] ** 2) {
      [vectors[k - 1], vectors[k]] = [vectors[k], vectors[k - 1]];
      swapColumns(matrix, k);
      k = Math.max(k - 1, realCount + 1);
      if (--swapsLeft % 256 === 0) budget.enforce();
    } else {
      for (let by = k - 2; by >= realCount; by--) shorten(k, by);
      k++;
    }
    if (largest > LARGE_MULTIPLE || swapsLeft === 0) return false;
  }
  return true;
}

/** Exchanges columns k - 1 and k, and rotates two rows so that the matrix is triangular again. */
function swapColumns(matrix: Triangular, k: number): void {
  const moved = matrix[k];
  matrix[k] = matrix[k - 1];
  matrix[k - 1] = moved;
  const length = Math.sqrt(moved[k - 1] ** 2 + moved[k] ** 2);
  const cosine = moved[k - 1] / length;
  const sine = moved[k] / length;
  for (let j = k - 1; j < matrix.length; j++) {
    const column = matrix[j];
    const upper = column[k - 1];
    column[k - 1] = cosine * upper + sine * column[k];
    column[k] = cosine * column[k] - sine * upper;
  }
  moved[k] = 0;
}
