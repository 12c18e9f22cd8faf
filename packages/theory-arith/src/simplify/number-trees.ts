import { ITE, type Integer, Rational, type Sort, type Term, type TermStore, gcd, lcm } from '@dpllt/core';
import { atMost, numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { INT, isNumeric } from '../language/operators.js';

/** The most leaves of a tree that is rescaled. It also bounds the recursion. */
const MAX_LEAVES = 16;
/** The longest sum that is lifted: a chain of `ite`s would otherwise grow into sums of quadratic total length. */
const MAX_SUMMANDS = 32;

/** factor · tree + constant, or just the constant. */
interface Branch {
  readonly tree: Term | undefined;
  readonly leafCount: number;
  readonly factor: Rational;
  readonly constant: Rational;
}

/**
 * Lifts what the branches of an `ite` have in common, where the rest is numbers: (ite c (+ x 8) (- x 8)) becomes
 * x - 8 + 16 · (ite c 1 0). The theory then sees x and the factor 16 without a case split, and trees that differ
 * only in scale are one variable.
 */
export class IteFactoriser {
  /** The trees of `ite`s over numbers that have been made, with the number of their leaves. */
  private readonly trees = new Map<Term, number>();

  constructor(private readonly terms: TermStore) {}

  /** For a term whose arguments have been through here: its replacement, if it has one. */
  visit({ operator, args, sort }: Term): Term | undefined {
    if (operator !== ITE || !isNumeric(sort)) return undefined;
    const [first, second] = [LinearSum.of(args[1]), LinearSum.of(args[2])];
    const common = new LinearSum();
    for (const [leaf, coefficient] of first.coefficients) {
      if (second.coefficients.get(leaf)?.equals(coefficient)) common.addLeaf(leaf, coefficient);
    }
    // Over the reals there is no divisibility to gain, and longer rows would be all that is left.
    if (common.coefficients.size > (sort === INT ? MAX_SUMMANDS : 0)) return undefined;
    const [then, otherwise] = [first, second].map((sum) => this.branchOf(sum.addSum(common, Rational.MINUS_ONE), sort));
    if (!then || !otherwise) return undefined;

    // The larger tree sets the offset and the sign, so that a chain grows without being rescaled.
    const [large, small] = then.leafCount > otherwise.leafCount ? [then, otherwise] : [otherwise, then];
    const offset = (common.constant = large.constant);
    const unit = unitOf([large.factor, small.constant.sub(offset), small.factor]);
    if (!unit.isZero()) {
      const [left, right] = [then, otherwise].map((branch) => this.reduced(branch, offset, unit, sort));
      if (!left || !right) return undefined;
      const tree = this.terms.ite(args[0], left, right);
      this.trees.set(tree, then.leafCount + otherwise.leafCount);
      common.addLeaf(tree, unit);
    }
    return common.toTerm(sort, this.terms);
  }

  private branchOf({ constant, coefficients }: LinearSum, sort: Sort): Branch | undefined {
    if (coefficients.size === 0) return { tree: undefined, leafCount: 1, factor: Rational.ZERO, constant };
    const [[tree, factor]] = coefficients;
    const leafCount = coefficients.size === 1 && tree.sort === sort ? this.trees.get(tree) : undefined;
    return leafCount === undefined ? undefined : { tree, leafCount, factor, constant };
  }

  /** (branch - offset) / unit as a tree, unless that would rescale a large one. */
  private reduced(branch: Branch, offset: Rational, unit: Rational, sort: Sort): Term | undefined {
    const { terms } = this;
    const [factor, shift] = [branch.factor.div(unit), branch.constant.sub(offset).div(unit)];
    if (!branch.tree) return terms.value(shift, sort);
    if (factor.equals(Rational.ONE) && shift.isZero()) return branch.tree;
    const rescale = (node: Term): Term =>
      node.operator === ITE
        ? terms.ite(node.args[0], rescale(node.args[1]), rescale(node.args[2]))
        : terms.value(numberOf(node)!.mul(factor).add(shift), sort);
    return branch.leafCount <= MAX_LEAVES ? rescale(branch.tree) : undefined;
  }
}

/** The greatest common divisor, with the sign of the first number that has one. */
function unitOf(numbers: readonly Rational[]): Rational {
  let numerator: Integer = 0;
  let denominator: Integer = 1;
  for (const { num, den } of numbers) [numerator, denominator] = [gcd(numerator, num), lcm(denominator, den)];
  const unit = Rational.of(numerator, denominator);
  return numbers.find((number) => !number.isZero())?.sign() === -1 ? unit.neg() : unit;
}

/** Bounds on the `ite`s over numbers among `all`, which lists arguments first. They prune before any case split. */
export function boundsOnItes(all: readonly Term[], terms: TermStore): Term[] {
  const ranges = new Map<Term, readonly [least: Term, most: Term]>();
  const rangeOf = (term: Term): readonly [Term, Term] | undefined => (numberOf(term) ? [term, term] : ranges.get(term));
  const isBelow = (a: Term, b: Term): boolean => numberOf(a)!.compare(numberOf(b)!) < 0;
  const roots = new Set<Term>();
  for (const term of all) {
    if (term.operator !== ITE) {
      for (const arg of term.args) if (ranges.has(arg)) roots.add(arg);
      continue;
    }
    const [first, second] = [rangeOf(term.args[1]), rangeOf(term.args[2])];
    if (!first || !second) continue;
    ranges.set(term, [
      (isBelow(first[0], second[0]) ? first : second)[0],
      (isBelow(first[1], second[1]) ? second : first)[1],
    ]);
  }
  return [...roots].flatMap((root) => {
    const [least, most] = ranges.get(root)!;
    return [atMost(least, root, terms), atMost(root, most, terms)];
  });
}
