import { EQ, type Term, type TermStore } from '@dpllt/core';
import { numberOf, scale, toReal } from '../language/builders.js';
import { LinearSum, isLeaf } from '../language/linear.js';
import { ADD, DIV, INT, LE, MOD, MUL, REAL, TO_INT, isNumeric } from '../language/operators.js';
import { MAX_DEGREE, degreeOf, factorsOf, isProduct, productOf } from '../language/products.js';
import { floorOf, quotientOf, remainderOf } from './division.js';
import { isAtMostZero, isNormalSum, isPrimitive, isZero, normalSum } from './normal-form.js';

/** A sum of up to this many summands is merged into the sum above it at once. */
const SHORT_SUM = 3;

/**
 * Brings atoms, and the numeric arguments of other symbols, into normal form. A sum is left alone until one of these
 * uses it: to normalise at each level of a nested sum would take quadratic time.
 */
export function rewriteArithmetic(term: Term, terms: TermStore): Term | undefined {
  const result = simplify(term, terms);
  return result === term ? undefined : result;
}

function simplify(term: Term, terms: TermStore): Term {
  const { operator, args } = term;
  if (operator === LE) return simplifyOrdering(term, terms);
  if (operator === EQ) return isNumeric(args[0].sort) ? simplifyEquality(term, terms) : term;
  // Without this, each atom on x + 1 + 1 + ... would unfold the whole chain again.
  if (operator === ADD) return args.length <= SHORT_SUM && args.some(isShortSum) ? normalSum(term, terms) : term;
  if (operator === TO_INT) return floorOf(LinearSum.of(args[0]), terms);
  if (operator === DIV || operator === MOD) {
    const divisor = numberOf(args[1]);
    if (divisor && !divisor.isZero()) {
      return operator === DIV ? quotientOf(args[0], divisor, terms) : remainderOf(args[0], divisor.abs(), terms);
    }
  }
  // Simplifying an `ite` away can raise a degree past the limit.
  if (isProduct(term) && degreeOf(term) <= MAX_DEGREE) return normalProduct(term, terms);
  if (!isLeaf(term) || args.every(isNormalArgument)) return term;
  const normalArguments = args.map((arg) => (isNumeric(arg.sort) ? normalSum(arg, terms) : arg));
  return terms.rebuild(term, normalArguments);
}

/**
 * Takes the numbers out of a product, and puts its factors in order. Sums stay factors: multiplied out, (x - y)² would
 * no longer show its sign.
 */
function normalProduct(product: Term, terms: TermStore): Term {
  const { coefficient, factors } = factorsOf(product);
  const parts = factors.map((factor) => factorsOf(normalSum(factor, terms)));
  const number = parts.reduce((total, part) => total.mul(part.coefficient), coefficient);
  const rest = parts.flatMap((part) => part.factors);
  if (rest.length === 0 || number.isZero()) return terms.value(number, product.sort);
  const monic = productOf(rest, terms);
  return scale(number, product.sort === REAL ? toReal(monic, terms) : monic, terms);
}

function isNormalArgument(arg: Term): boolean {
  return !isNumeric(arg.sort) || isNormalSum(arg);
}

function isShortSum(summand: Term): boolean {
  const term = summand.operator === MUL ? summand.args[1] : summand;
  return term.operator === ADD && term.args.length <= SHORT_SUM && term.args.every(isMonomial);
}

function isMonomial(term: Term): boolean {
  return term.operator !== ADD && isNormalSum(term);
}

function simplifyOrdering(atom: Term, terms: TermStore): Term {
  const [left, right] = atom.args;
  if (right.value !== undefined && isPrimitive(left)) return atom;
  if (left.value !== undefined && left.sort !== INT && isPrimitive(right)) return atom;
  return isAtMostZero(LinearSum.difference(left, right), terms);
}

function simplifyEquality(atom: Term, terms: TermStore): Term {
  const [left, right] = atom.args;
  if (isLeaf(left) && isLeaf(right)) return atom;
  const [number, other] = left.value === undefined ? [numberOf(right), left] : [numberOf(left), right];
  const mayEquateLeaves = number?.isZero() && other.operator === ADD && other.args.length === 2;
  if (number && !mayEquateLeaves && isPrimitive(other)) return atom;
  return isZero(LinearSum.difference(left, right), terms);
}
