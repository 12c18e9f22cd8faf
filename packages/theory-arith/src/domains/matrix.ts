import { Rational } from '@dpllt/core';

/** An upper bound: "<= value", or "< value" if strict. Where one is due, `undefined` stands for no bound at all. */
export interface Bound {
  readonly value: Rational;
  readonly isStrict: boolean;
}

export const ZERO_BOUND: Bound = { value: Rational.ZERO, isStrict: false };

export function isTighter(bound: Bound | undefined, than: Bound | undefined): boolean {
  if (!bound || !than) return bound !== undefined;
  const order = bound.value.compare(than.value);
  return order < 0 || (order === 0 && bound.isStrict && !than.isStrict);
}

export function addBounds(a: Bound | undefined, b: Bound | undefined): Bound | undefined {
  return a && b && { value: a.value.add(b.value), isStrict: a.isStrict || b.isStrict };
}

/** For a positive factor. */
export function scaleBound(bound: Bound | undefined, factor: Rational): Bound | undefined {
  return bound && { value: bound.value.mul(factor), isStrict: bound.isStrict };
}

/** The weak, whole bound that admits the same integers. */
export function wholeBound({ value, isStrict }: Bound): Bound {
  return { value: isStrict ? value.ceil().sub(Rational.ONE) : value.floor(), isStrict: false };
}

/** A difference-bound matrix: entry (i, j) bounds node i - node j from above. The entries lie row after row. */
export class BoundMatrix {
  private readonly entries: (Bound | undefined)[] = [];

  constructor(
    readonly size: number,
    entryAt: (i: number, j: number) => Bound | undefined,
  ) {
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) this.entries.push(i === j ? ZERO_BOUND : entryAt(i, j));
  }

  get(i: number, j: number): Bound | undefined {
    return this.entries[i * this.size + j];
  }

  /** Replaces the entry if the bound is tighter, and says whether it was. */
  tighten(i: number, j: number, bound: Bound | undefined): boolean {
    if (!isTighter(bound, this.get(i, j))) return false;
    this.entries[i * this.size + j] = bound;
    return true;
  }

  /**
   * Floyd and Warshall's shortest-path closure; false if there is a negative cycle. If the matrix was closed before
   * some entries were tightened, their nodes are the only `pivots` needed, at quadratic cost each.
   */
  close(pivots: Iterable<number>): boolean {
    for (const pivot of pivots) {
      for (let i = 0; i < this.size; i++) {
        const toPivot = this.get(i, pivot);
        if (!toPivot) continue;
        for (let j = 0; j < this.size; j++) this.tighten(i, j, addBounds(toPivot, this.get(pivot, j)));
        if (isTighter(this.get(i, i), ZERO_BOUND)) return false;
      }
    }
    return true;
  }
}
