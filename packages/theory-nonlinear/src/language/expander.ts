import { Rational, type Term, walk } from '@dpllt/core';
import { LinearSum, MAX_DEGREE, isProduct } from '@dpllt/theory-arith/language';
import { Polynomial } from './polynomial.js';

/** A product that would have more summands than this is not multiplied out, and counts as a variable. */
export const MAX_SUMMANDS = 5000;

/** Multiplies sums out, each product once. */
export class Expander {
  private readonly known = new Map<Term, Polynomial>();

  /** `variableOf` may put another term in the place of a leaf. */
  constructor(private readonly variableOf: (leaf: Term) => Term = (leaf) => leaf) {}

  expand(sum: LinearSum): Polynomial {
    const parts = [...sum.coefficients].flatMap(([leaf, rate]) => this.expandLeaf(leaf).times(rate).summands);
    return Polynomial.of([...parts, [[], sum.constant]]);
  }

  expandLeaf(root: Term): Polynomial {
    const { known } = this;
    const leavesOf = (leaf: Term): Term[] =>
      isProduct(leaf) ? leaf.args.flatMap((factor) => [...LinearSum.of(factor).coefficients.keys()]) : [];
    const visit = (leaf: Term): unknown =>
      known.set(leaf, this.multiplied(leaf) ?? Polynomial.monomial([this.variableOf(leaf)], Rational.ONE));
    walk(root, (leaf) => known.has(leaf), visit, leavesOf);
    return known.get(root)!;
  }

  private multiplied(leaf: Term): Polynomial | undefined {
    if (!isProduct(leaf)) return undefined;
    const [left, right] = leaf.args.map((factor) => this.expand(LinearSum.of(factor)));
    const isModest = left.size * right.size <= MAX_SUMMANDS && left.degree + right.degree <= MAX_DEGREE;
    return isModest ? left.mul(right) : undefined;
  }
}
