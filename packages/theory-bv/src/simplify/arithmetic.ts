import { ITE, type Term } from '@dpllt/core';
import { exponentOf } from '../language/bits.js';
import { nameOf } from '../language/operators.js';
import { constantOf, widthOf } from '../language/sort.js';
import { LinearForm } from './linear.js';
import { type Rules, eitherWay, isValue, on } from './rule.js';

/** How many operations below a sum are searched for summands that cancel. */
const SUM_DEPTH = 8;

const hasConstant = (term: Term, name: 'bvadd' | 'bvmul'): boolean => nameOf(term) === name && isValue(term.args[1]);

/**
 * Sums and products keep their shape, with the constant outermost, unless something cancels. A normal form would take
 * apart the sums that others share, and their circuits would no longer be visibly related. Equalities are decided on
 * normal forms instead.
 */
export const ARITHMETIC_RULES: Rules = {
  'sum-collapses': on(['bvadd', 'bvneg', 'bvmul'], (w, _, y, term) => {
    if (nameOf(term) === 'bvmul' && !isValue(y)) return undefined;
    const form = LinearForm.of(term, undefined, SUM_DEPTH);
    return (form.hasCancelled || form.coefficients.size <= 1) && form.toTerm(w);
  }),

  'add-zero': on('bvadd', (_, x, y) => constantOf(y) === 0n && x),

  'add-constant-outward': eitherWay('bvadd', (w, x, y) => {
    if (!hasConstant(x, 'bvadd')) return undefined;
    const [inner, constant] = x.args;
    return isValue(y) ? w.add(inner, w.add(constant, y)) : w.add(w.add(inner, y), constant);
  }),

  'neg-neg': on('bvneg', (_, x) => nameOf(x) === 'bvneg' && x.args[0]),

  'mul-unit': on('bvmul', (w, x, y) => {
    if (!isValue(y)) return undefined;
    return constantOf(y) === 1n ? x : y === w.like(y, -1n) && w.neg(x);
  }),

  'mul-constant-outward': eitherWay('bvmul', (w, x, y) => {
    if (nameOf(x) === 'bvneg') return isValue(y) ? w.mul(x.args[0], w.neg(y)) : w.neg(w.mul(x.args[0], y));
    if (!hasConstant(x, 'bvmul')) return undefined;
    const [inner, constant] = x.args;
    return isValue(y) ? w.mul(inner, w.mul(constant, y)) : w.mul(w.mul(inner, y), constant);
  }),

  'mul-by-flag': eitherWay('bvmul', (w, x, y) => {
    if (y.operator !== ITE) return undefined;
    const isTrivial = (branch: Term): boolean => isValue(branch) && constantOf(branch)! <= 1n;
    return y.args.slice(1).every(isTrivial) && w.terms.ite(y.args[0], w.mul(x, y.args[1]), w.mul(x, y.args[2]));
  }),

  'divide-by-zero': on(
    ['bvudiv', 'bvurem'],
    (w, x, y, term) => constantOf(y) === 0n && (nameOf(term) === 'bvurem' ? x : w.like(x, -1n)),
  ),

  'divide-by-power-of-two': on(['bvudiv', 'bvurem'], (w, x, y, term) => {
    const exponent = exponentOf(constantOf(y));
    if (exponent === undefined) return undefined;
    if (nameOf(term) === 'bvudiv') return w.resize(w.slice(x, exponent), widthOf(x));
    return exponent === 0 ? w.like(x, 0n) : w.resize(w.slice(x, 0, exponent), widthOf(x));
  }),

  'divide-by-shifted-one': on(['bvudiv', 'bvurem'], (w, x, y, term) => {
    if (nameOf(y) !== 'bvshl' || constantOf(y.args[0]) !== 1n) return undefined;
    if (nameOf(term) === 'bvurem') return w.binary('bvand', x, w.add(y, w.like(x, -1n)));
    return w.terms.ite(w.eq(y, 0n), w.like(x, -1n), w.binary('bvlshr', x, y.args[1]));
  }),

  'divide-self-or-zero': on(['bvudiv', 'bvurem'], (w, x, y, term) => {
    if (x !== y && constantOf(x) !== 0n) return undefined;
    if (nameOf(term) === 'bvurem') return w.like(x, 0n);
    return w.terms.ite(w.eq(y, 0n), w.like(x, -1n), w.like(x, x === y ? 1n : 0n));
  }),

  'remainder-twice': on('bvurem', (_, x, y) => nameOf(x) === 'bvurem' && x.args[1] === y && x),
};
