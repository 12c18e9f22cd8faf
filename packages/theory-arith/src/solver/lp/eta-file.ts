import { grown } from '@dpllt/core';
import { Lines } from './lines.js';

/** What is smaller than this is taken for rounding noise, which would make every vector dense. */
export const NOISE = 1e-13;

/**
 * A product of eta matrices, each of which is the identity but for one column. Line `k` holds that column without its
 * diagonal entry. A triangular matrix is such a product, and so is a series of changes to a basis.
 */
export class EtaFile extends Lines {
  private pivot = new Int32Array(16);
  private diagonal = new Float64Array(16);

  /** Ends the column whose entries have been pushed. The identity is left out. */
  endEta(pivot: number, diagonal: number): void {
    const { count } = this;
    if (diagonal === 1 && this.size === this.start[count]) return;
    if (count === this.pivot.length) {
      this.pivot = grown(this.pivot, 2 * count);
      this.diagonal = grown(this.diagonal, 2 * count);
    }
    this.pivot[count] = pivot;
    this.diagonal[count] = diagonal;
    this.endLine();
  }

  /** Solves in place. A column whose pivot is zero in the vector costs nothing. */
  solve(vector: Float64Array): void {
    const { count, start, index, value, pivot, diagonal } = this;
    for (let eta = 0; eta < count; eta++) {
      const known = vector[pivot[eta]];
      if (Math.abs(known) < NOISE) continue;
      const factor = (vector[pivot[eta]] = known / diagonal[eta]);
      for (let entry = start[eta], end = start[eta + 1]; entry < end; entry++) {
        vector[index[entry]] -= factor * value[entry];
      }
    }
  }

  /** Solves with the transpose, in place. It reads every entry. */
  solveTransposed(vector: Float64Array): void {
    const { start, index, value, pivot, diagonal } = this;
    for (let eta = this.count - 1; eta >= 0; eta--) {
      let sum = vector[pivot[eta]];
      for (let entry = start[eta], end = start[eta + 1]; entry < end; entry++) {
        sum -= value[entry] * vector[index[entry]];
      }
      vector[pivot[eta]] = sum / diagonal[eta];
    }
  }
}
