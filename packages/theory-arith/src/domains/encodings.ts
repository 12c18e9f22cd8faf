import { Rational } from '@dpllt/core';
import { type BoundMatrix, ZERO_BOUND, addBounds, isTighter, scaleBound, wholeBound } from './matrix.js';

/** Coefficients by variable, none of them zero. */
export type Sum = ReadonlyMap<string, Rational>;

/** A variable, by its number, times 1 or -1. */
export interface Signed {
  readonly variable: number;
  readonly sign: number;
}

/** How sums of signed variables are written as differences of a matrix's nodes. */
export interface Encoding {
  /** For error messages: what it is called, and what it can express. */
  readonly name: string;
  readonly shapes: string;
  admits(sum: Sum): boolean;
  sizeFor(variableCount: number): number;
  /** What a node stands for; `undefined` for zero. */
  meaningOf(node: number): Signed | undefined;
  nodeFor(meaning: Signed): number;
  /** The entries that bound first + second, or `singleFactor` times a lone first. */
  entriesFor(first: Signed, second: Signed | undefined): [i: number, j: number][];
  readonly singleFactor: number;
  /** Makes a closed matrix canonical; false if it turns out to have no solution. */
  complete(matrix: BoundMatrix, isInteger: boolean): boolean;
}

function isShortSum(sum: Sum, areMatched: (first: Rational, second: Rational) => boolean): boolean {
  const [first, second] = sum.values();
  return sum.size < 2 || (sum.size === 2 && areMatched(first, second));
}

/** Node 0 is zero, and node k + 1 is variable k. */
export const DIFFERENCES: Encoding = {
  name: 'DBM',
  shapes: 'x, -x or x - y',
  admits: (sum) => isShortSum(sum, (first, second) => first.equals(second.neg())),
  sizeFor: (variableCount) => variableCount + 1,
  meaningOf: (node) => (node === 0 ? undefined : { variable: node - 1, sign: 1 }),
  nodeFor: ({ variable }) => variable + 1,
  entriesFor(first, second) {
    const [i, j] = [first.variable + 1, second ? second.variable + 1 : 0];
    return [first.sign > 0 ? [i, j] : [j, i]];
  },
  singleFactor: 1,
  complete: () => true,
};

const HALF = Rational.of(1, 2);

const octagonNode = ({ variable, sign }: Signed): number => 2 * variable + (sign > 0 ? 0 : 1);

/** Node 2k is variable k and node 2k + 1 its negation, so entry (i, i ^ 1) bounds twice node i (Miné, 2006). */
export const OCTAGONS: Encoding = {
  name: 'octagon',
  shapes: '±x or ±x ± y',
  admits: (sum) => isShortSum(sum, (first, second) => first.abs().equals(second.abs())),
  sizeFor: (variableCount) => 2 * variableCount,
  meaningOf: (node) => ({ variable: node >> 1, sign: node & 1 ? -1 : 1 }),
  nodeFor: octagonNode,
  entriesFor(first, second = first) {
    const [i, j] = [octagonNode(first), octagonNode(second)];
    return [
      [i, j ^ 1],
      [j, i ^ 1],
    ];
  },
  singleFactor: 2,

  /**
   * Shortest paths do not know that nodes i and i ^ 1 are opposites. So bounds on twice an integer are rounded to
   * even numbers, and then bounds on single variables are added up. One pass of each gives the tight closure
   * (Bagnara, Hill and Zaffanella, "An Improved Tight Closure Algorithm for Integer Octagonal Constraints", 2008).
   */
  complete(matrix, isInteger) {
    const singles = Array.from({ length: matrix.size }, (_, i) => {
      const single = scaleBound(matrix.get(i, i ^ 1), HALF);
      return single && isInteger ? wholeBound(single) : single;
    });
    if (singles.some((single, i) => isTighter(addBounds(single, singles[i ^ 1]), ZERO_BOUND))) return false;
    singles.forEach((single, i) => {
      for (let j = 0; j < matrix.size; j++) matrix.tighten(i, j, addBounds(single, singles[j ^ 1]));
    });
    return true;
  },
};
