import { ITE, type Term, isUnknown } from '@dpllt/core';
import { ones } from '../language/bits.js';
import { nameOf } from '../language/operators.js';
import { compareAsPolynomials } from '../language/polynomial.js';
import { constantOf, widthOf } from '../language/sort.js';
import { LinearForm } from './linear.js';
import { type Rules, eitherWay, isValue, on } from './rule.js';

/** How many operations below an equality are searched for summands that cancel. */
export const EQUALITY_DEPTH = 32;

const LINEAR = new Set(['bvadd', 'bvneg', 'bvnot', 'bvmul']);
const isLinear = (term: Term): boolean => LINEAR.has(nameOf(term)!);

export const COMPARISON_RULES: Rules = {
  'eq-zero-bit': eitherWay('=', (w, x, y) => widthOf(x) === 1 && constantOf(y) === 0n && w.neq(x, 1n)),

  'eq-ite-constant': eitherWay(
    '=',
    (w, { operator, args }, y) =>
      operator === ITE &&
      isValue(y) &&
      (isValue(args[1]) || isValue(args[2])) &&
      w.terms.ite(args[0], w.eq(args[1], y), w.eq(args[2], y)),
  ),

  'eq-ite-branch': eitherWay(
    '=',
    (w, { operator, args }, y) =>
      operator === ITE && args.includes(y) && w.terms.ite(args[0], w.eq(args[1], y), w.eq(args[2], y)),
  ),

  /** An equality with an unknown stays, since it may define that. */
  'eq-flags': eitherWay(
    '=',
    (w, x, y) => widthOf(x) === 1 && x.operator === ITE && !isUnknown(y) && w.terms.eq(w.eq(x, 1n), w.eq(y, 1n)),
  ),

  'eq-concat': eitherWay('=', (w, x, y) => {
    if (nameOf(x) !== 'concat') return undefined;
    const seam = widthOf(x.args[1]);
    if (!isValue(y) && (nameOf(y) !== 'concat' || widthOf(y.args[1]) !== seam)) return undefined;
    return w.terms.and([w.eq(x.args[0], w.slice(y, seam)), w.eq(x.args[1], w.slice(y, 0, seam))]);
  }),

  'eq-sign-extend': eitherWay('=', (w, x, y) => {
    if (nameOf(x) !== 'sign_extend') return undefined;
    const [inner] = x.args;
    if (nameOf(y) === 'sign_extend') return inner.sort === y.args[0].sort && w.eq(inner, y.args[0]);
    if (!isValue(y)) return undefined;
    const low = w.slice(y, 0, widthOf(inner));
    return w.resizeSigned(low, widthOf(y)) === y ? w.eq(inner, low) : w.terms.false;
  }),

  'eq-xor': eitherWay('=', (w, x, y) => {
    if (nameOf(x) !== 'bvxor') return undefined;
    const [a, b] = x.args;
    if (y === a || y === b) return w.eq(y === a ? b : a, 0n);
    return isValue(y) && (isValue(b) || constantOf(y) === 0n) && w.eq(a, w.binary('bvxor', b, y));
  }),

  'eq-linear': on('=', (w, x, y) => {
    if (!isLinear(x) && !isLinear(y)) return undefined;
    const form = LinearForm.of(x, y, EQUALITY_DEPTH);
    const summands = [...form.coefficients].sort(([a], [b]) => b.id - a.id);
    if (summands.length === 0) return form.constant === 0n ? w.terms.true : w.terms.false;
    const [[last, factor], other] = summands;
    const isPlain = summands.length === 2 && form.constant === 0n && factor + other[1] === ones(form.width) + 1n;
    if (factor % 2n === 1n && (isPlain || !other)) return w.eq(last, form.isolate(last).toTerm(w));
    if (!form.hasCancelled) return undefined;
    const isUnit = factor === 1n || factor === ones(form.width);
    return isUnit ? w.eq(last, form.isolate(last).toTerm(w)) : w.eq(form.toTerm(w), 0n);
  }),

  'eq-polynomial': on('=', (w, x, y) => {
    const truth = compareAsPolynomials(x, y, w);
    return truth !== undefined && (truth ? w.terms.true : w.terms.false);
  }),

  'less-self': on(['bvult', 'bvslt'], (w, x, y) => x === y && w.terms.false),

  'less-extreme': on(['bvult', 'bvslt'], (w, x, y, term) => {
    if (!isValue(x) && !isValue(y)) return undefined;
    const least = nameOf(term) === 'bvult' ? 0n : (ones(widthOf(x)) >> 1n) + 1n;
    const is = (side: Term, offset: bigint): boolean => side === w.like(side, least + offset);
    if (is(y, 0n) || is(x, -1n)) return w.terms.false;
    if (is(x, 0n) || is(y, -1n)) return w.neq(x, y);
    return is(y, 1n) ? w.eq(x, least) : is(x, -2n) && w.eq(y, least - 1n);
  }),

  'less-than-zero': on('bvslt', (w, x, y) => constantOf(y) === 0n && w.isNegative(x)),

  'less-same-prefix': on(
    ['bvult', 'bvslt'],
    (w, x, y) =>
      nameOf(x) === 'concat' && nameOf(y) === 'concat' && x.args[0] === y.args[0] && w.ult(x.args[1], y.args[1]),
  ),

  'less-sign-extend': on(
    ['bvult', 'bvslt'],
    (w, x, y, term) =>
      nameOf(x) === 'sign_extend' && x.operator === y.operator && w.binary(nameOf(term)!, x.args[0], y.args[0]),
  ),
};
