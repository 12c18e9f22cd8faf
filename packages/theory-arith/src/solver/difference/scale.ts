import { type Integer, Rational, type Sort, mulInt } from '@dpllt/core';
import { INT } from '../../language/operators.js';

/** No path may weigh more than this, so that sums of a few paths are exact in a double. */
export const MAX_PATH_WEIGHT = 2 ** 50;

/**
 * Turns bounds into integer weights, so that one solver serves Int and Real.
 *
 * A Real is counted in units of 1 / (denominator · maxNodes), and "< c" is read as "<= c less one unit". That changes
 * no answer: only simple cycles matter, they have at most `maxNodes` edges, and so their strict edges together take
 * away no more than the least positive sum of bounds.
 */
export class Scale {
  private readonly unitsInOne: Rational;

  constructor(
    readonly sort: Sort,
    /** For a Real: a multiple of every bound's denominator. */
    private readonly denominator: Integer = 1,
    readonly maxNodes = Infinity,
  ) {
    this.unitsInOne = sort === INT ? Rational.ONE : Rational.of(mulInt(denominator, maxNodes));
  }

  /** The weight for "<= bound"; infinite if the scale has none. */
  weightOf(bound: Rational): number {
    if (this.sort === INT) return Number(bound.floor().num);
    return bound.mul(Rational.of(this.denominator)).isInteger() ? Number(bound.mul(this.unitsInOne).num) : Infinity;
  }

  valueOf(weight: number): Rational {
    return Rational.from(weight).div(this.unitsInOne);
  }

  /** Whether a graph of this size is solved exactly. */
  holds(nodeCount: number, heaviest: number): boolean {
    return nodeCount <= this.maxNodes && nodeCount * (heaviest + 1) <= MAX_PATH_WEIGHT;
  }
}
