import {
  DISTINCT,
  EQ,
  EXISTS,
  type Host,
  type Integer,
  Rational,
  type Term,
  TermSet,
  type Theory,
  lcm,
  walk,
} from '@dpllt/core';
import { LinearSum, isLeaf } from '../../language/linear.js';
import { INT, LE, isNumeric } from '../../language/operators.js';
import { Scale } from './scale.js';
import { differenceOf, isFreeLeaf } from './shape.js';
import { DifferenceTheory } from './theory.js';

/** Later assertions may bring more Reals: there is room for this many times as many, and at least for the minimum. */
const NODE_HEADROOM = 4;
const MIN_NODES = 1000;

/**
 * A maker of difference-logic solvers, if one can decide the arithmetic in these formulas: all their leaves have one
 * sort, each atom bounds a leaf or a difference of two, and other symbols are applied to nothing beyond leaf + number.
 */
export function chooseDifferenceLogic(formulas: readonly Term[]): ((host: Host) => Theory) | undefined {
  const leaves: Term[] = [];
  let denominator: Integer = 1;
  let largest = 0;
  const admit = (bound: Rational | undefined): boolean => {
    if (!bound) return false;
    if (bound.den !== 1) denominator = lcm(denominator, bound.den);
    largest = Math.max(largest, Math.abs(bound.toNumber()));
    return typeof denominator === 'number';
  };
  const fits = (term: Term): boolean => {
    const { operator, args, sort } = term;
    if (!isLeaf(term)) return true;
    if (isNumeric(sort)) {
      leaves.push(term);
      if (!isFreeLeaf(term) || sort !== leaves[0].sort) return false;
    }
    const isComparison = operator === LE || operator === EQ || operator === DISTINCT;
    for (let i = isComparison ? 1 : 0; i < args.length; i++) {
      if (!isNumeric(args[i].sort)) continue;
      if (!admit(isComparison ? differenceOf(args[0], args[i])?.bound : offsetOf(args[i]))) return false;
    }
    return operator !== EXISTS;
  };
  const seen = new TermSet();
  let allFit = true;
  const isDone = (term: Term): boolean => !allFit || seen.has(term);
  const visit = (term: Term): void => {
    seen.add(term);
    allFit = fits(term);
  };
  for (const formula of formulas) walk(formula, isDone, visit);
  if (!allFit || leaves.length === 0) return undefined;
  const { sort } = leaves[0];
  const roomy = 10 ** Math.ceil(Math.log10(Math.max(MIN_NODES, NODE_HEADROOM * leaves.length)));
  // Room for more nodes makes the weights larger, and fine fractions leave little to spare.
  const scales =
    sort === INT ? [new Scale(sort)] : [roomy, 2 * leaves.length].map((room) => new Scale(sort, denominator, room));
  const scale = scales.find((each) => each.holds(leaves.length + 1, largest * each.weightOf(Rational.ONE)));
  return scale && ((host) => new DifferenceTheory(host, scale));
}

/** The c of a term that is c, or a leaf plus c. */
function offsetOf(term: Term): Rational | undefined {
  if (isLeaf(term)) return Rational.ZERO;
  const { coefficients, constant } = LinearSum.of(term);
  const [coefficient = Rational.ONE] = coefficients.values();
  return coefficients.size <= 1 && coefficient.equals(Rational.ONE) ? constant : undefined;
}
