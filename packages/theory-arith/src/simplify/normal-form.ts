import { type Integer, Rational, type Term, type TermStore, gcd } from '@dpllt/core';
import { atMost, numberOf, toReal } from '../language/builders.js';
import { LinearSum, isLeaf } from '../language/linear.js';
import { ADD, INT, MUL, REAL, TO_REAL } from '../language/operators.js';

/*
 * A *normal sum* is what `LinearSum.toTerm` makes. It is *primitive* if it has no constant, its coefficients are
 * coprime integers with the first one positive, and it is an Int whenever all its leaves are.
 *
 * The normal atoms, for a primitive P and a number c, are P <= c, P = c, c <= P if P is a Real, and a = b for leaves.
 * So a constraint, its multiples and its complement all share one atom.
 */

/** The leaf of a normal summand: x, (to_real x), or a number other than 0 and 1 times one of these. */
function leafOf(summand: Term): Term | undefined {
  let term = summand;
  if (term.operator === MUL) {
    const factor = numberOf(term.args[0]);
    if (!factor || factor.isZero() || factor.equals(Rational.ONE)) return undefined;
    term = term.args[1];
  }
  if (term.operator === TO_REAL) term = term.args[0];
  return isLeaf(term) ? term : undefined;
}

export function isNormalSum(term: Term): boolean {
  if (term.operator !== ADD) return term.value !== undefined || isLeaf(term) || leafOf(term) !== undefined;
  const { args } = term;
  const count = numberOf(args[args.length - 1])?.isZero() === false ? args.length - 1 : args.length;
  for (let i = 0, lastId = -1; i < count; i++) {
    const leaf = leafOf(args[i]);
    if (!leaf || leaf.id <= lastId) return false;
    lastId = leaf.id;
  }
  return true;
}

export function isPrimitive(term: Term): boolean {
  if (term.operator !== ADD) return isLeaf(term);
  let divisor: Integer = 0;
  let lastId = -1;
  let hasOwnSort = false;
  for (const summand of term.args) {
    const leaf = leafOf(summand);
    if (!leaf || leaf.id <= lastId) return false;
    const { num, den } = summand.operator === MUL ? numberOf(summand.args[0])! : Rational.ONE;
    if (den !== 1 || (lastId < 0 && num < 0)) return false;
    if (divisor !== 1) divisor = gcd(divisor, num);
    hasOwnSort ||= leaf.sort === term.sort;
    lastId = leaf.id;
  }
  return divisor === 1 && hasOwnSort;
}

export function normalSum(term: Term, terms: TermStore): Term {
  return isNormalSum(term) ? term : LinearSum.of(term).toTerm(term.sort, terms);
}

/** A sum as (P - bound) / factor for a primitive P. */
function split(sum: LinearSum): { primitive: LinearSum; bound: Rational; factor: Rational } {
  const factor = sum.normalisingFactor();
  const primitive = sum.times(factor);
  const bound = primitive.constant.neg();
  primitive.constant = Rational.ZERO;
  return { primitive, bound, factor };
}

/** sum <= 0 as a normal atom, the negation of one, or a truth value. */
export function isAtMostZero(sum: LinearSum, terms: TermStore): Term {
  if (sum.coefficients.size === 0) return sum.constant.sign() <= 0 ? terms.true : terms.false;
  const { primitive, bound, factor } = split(sum);
  return isWithin(primitiveTerm(primitive, terms), factor.sign() > 0, bound, terms);
}

export function primitiveTerm(primitive: LinearSum, terms: TermStore): Term {
  return primitive.toTerm(primitive.isOverIntegers() ? INT : REAL, terms);
}

/** primitive <= bound, or primitive >= bound, as a normal atom or the negation of one. */
export function isWithin(primitive: Term, isUpper: boolean, bound: Rational, terms: TermStore): Term {
  if (primitive.sort === INT) {
    const limit = isUpper ? bound.floor() : bound.ceil().sub(Rational.ONE);
    const atom = atMost(primitive, terms.value(limit, INT), terms);
    return isUpper ? atom : terms.not(atom);
  }
  const limit = terms.value(bound, REAL);
  return isUpper ? atMost(primitive, limit, terms) : atMost(limit, primitive, terms);
}

/** sum = 0 as a normal atom or a truth value. */
export function isZero(sum: LinearSum, terms: TermStore): Term {
  if (sum.coefficients.size === 0) return sum.constant.isZero() ? terms.true : terms.false;
  const { primitive, bound } = split(sum);
  const sort = primitive.isOverIntegers() ? INT : REAL;
  if (sort === INT && !bound.isInteger()) return terms.false;
  if (bound.isZero() && primitive.coefficients.size === 2) {
    const [[left, first], [right, second]] = primitive.coefficients;
    if (first.add(second).isZero()) {
      return sort === INT ? terms.eq(left, right) : terms.eq(toReal(left, terms), toReal(right, terms));
    }
  }
  return terms.eq(primitive.toTerm(sort, terms), terms.value(bound, sort));
}
