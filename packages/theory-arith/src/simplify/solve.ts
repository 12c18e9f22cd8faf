import { EQ, Rational, type Term, type TermStore, isUnknown } from '@dpllt/core';
import { LinearSum } from '../language/linear.js';
import { INT, isNumeric } from '../language/operators.js';
import { isProduct } from '../language/products.js';

/** What `unknown` equals if the sum is zero; nothing for an Int whose definition might not be an integer. */
export function isolate(unknown: Term, sum: LinearSum): LinearSum | undefined {
  const definition = sum.times(sum.coefficients.get(unknown)!.inverse().neg()).addLeaf(unknown, Rational.ONE);
  if (unknown.sort !== INT) return definition;
  const numbers = [definition.constant, ...definition.coefficients.values()];
  return definition.isOverIntegers() && numbers.every((number) => number.isInteger()) ? definition : undefined;
}

/**
 * A step of Gaussian elimination, for an equality of one or two leaves: to substitute it makes no sum longer, and
 * x = y + c keeps every difference a difference. A product keeps its name, or degrees could double with each step.
 */
export function solveArithmetic(
  equality: Term,
  mayEliminate: (unknown: Term) => boolean,
  terms: TermStore,
): [Term, Term] | undefined {
  if (equality.operator !== EQ || !isNumeric(equality.args[0].sort)) return undefined;
  const sum = LinearSum.difference(equality.args[0], equality.args[1]);
  if (sum.coefficients.size > 2 || [...sum.coefficients.keys()].some(isProduct)) return undefined;
  for (const [leaf] of sum.monomials().reverse()) {
    const definition = isUnknown(leaf) && mayEliminate(leaf) ? isolate(leaf, sum) : undefined;
    if (definition) return [leaf, definition.toTerm(leaf.sort, terms)];
  }
  return undefined;
}
