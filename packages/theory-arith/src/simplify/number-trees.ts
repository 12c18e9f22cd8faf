import { ITE, type Integer, Rational, type Term, type TermStore, gcd, lcm } from '@dpllt/core';
import { atMost, numberOf } from '../terms/builders.js';
import { LinearSum } from '../terms/linear.js';
import { INT, isNumeric } from '../terms/operators.js';

/** The most leaves of a tree that is rescaled. It also bounds the recursion. */
const MAX_LEAVES = 16;
/** The longest sum that is lifted: a chain of `ite`s would otherwise grow into sums of quadratic total length. */
const MAX_SUMMANDS = 32;

/** A small tree of `ite`s over numbers. */
type Tree = Rational | { readonly condition: Term; readonly then: Tree; readonly otherwise: Tree };

function leavesOf(tree: Tree): Rational[] {
  return tree instanceof Rational ? [tree] : [...leavesOf(tree.then), ...leavesOf(tree.otherwise)];
}

function mapLeaves(tree: Tree, change: (leaf: Rational) => Rational): Tree {
  if (tree instanceof Rational) return change(tree);
  return {
    condition: tree.condition,
    then: mapLeaves(tree.then, change),
    otherwise: mapLeaves(tree.otherwise, change),
  };
}

/**
 * Lifts what the branches of an `ite` have in common, where the rest is numbers: (ite c (+ x 8) (- x 8)) becomes
 * x - 8 + 16 · (ite c 1 0). The theory then sees x and the factor 16 without a case split, and trees that differ
 * only in scale are one variable.
 */
export class IteFactoriser {
  /** The trees that have been made, by their terms. */
  private readonly trees = new Map<Term, Tree>();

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
    const [then, otherwise] = [first, second].map((sum) => this.treeOf(sum.addSum(common, Rational.MINUS_ONE)));
    if (!then || !otherwise) return undefined;
    const tree = { condition: args[0], then, otherwise };
    const leaves = leavesOf(tree);
    if (leaves.length > MAX_LEAVES) return undefined;

    const offset = (common.constant = leaves.at(-1)!);
    const unit = unitOf(leaves.map((leaf) => leaf.sub(offset)));
    if (!unit.isZero()) {
      const reduced = mapLeaves(tree, (leaf) => leaf.sub(offset).div(unit));
      const build = (node: Tree): Term =>
        node instanceof Rational
          ? this.terms.value(node, sort)
          : this.terms.ite(node.condition, build(node.then), build(node.otherwise));
      const term = build(reduced);
      this.trees.set(term, reduced);
      common.addLeaf(term, unit);
    }
    return common.toTerm(sort, this.terms);
  }

  private treeOf({ constant, coefficients }: LinearSum): Tree | undefined {
    if (coefficients.size !== 1) return coefficients.size === 0 ? constant : undefined;
    const [[leaf, coefficient]] = coefficients;
    const tree = this.trees.get(leaf);
    return tree && mapLeaves(tree, (value) => value.mul(coefficient).add(constant));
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
