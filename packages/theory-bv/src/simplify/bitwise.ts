import { EQ, ITE, type Term, isUnknown } from '@dpllt/core';
import { ones } from '../language/bits.js';
import type { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { constantOf, isBitVec, widthOf } from '../language/sort.js';
import { type Rules, eitherWay, isChoiceOfValues, isValue, on } from './rule.js';

const BITWISE = ['bvand', 'bvor', 'bvxor'] as const;

/** A mask with more runs of equal bits than this stays a mask. */
const MAX_RUNS = 3;

function cutAt(w: Builder, position: number, term: Term): Term {
  const part = (start: number, end?: number): Term =>
    w.apply(
      nameOf(term)!,
      term.args.map((arg) => w.slice(arg, start, end)),
    );
  return w.concat(part(position), part(0, position));
}

export const BITWISE_RULES: Rules = {
  'not-not': on('bvnot', (_, x) => nameOf(x) === 'bvnot' && x.args[0]),

  'not-concat': on('bvnot', (w, x) => nameOf(x) === 'concat' && w.concat(w.not(x.args[0]), w.not(x.args[1]))),

  'bitwise-self': on(BITWISE, (w, x, y, term) => x === y && (nameOf(term) === 'bvxor' ? w.like(x, 0n) : x)),

  'bitwise-complement': eitherWay(
    BITWISE,
    (w, x, y, term) => nameOf(y) === 'bvnot' && y.args[0] === x && w.like(x, nameOf(term) === 'bvand' ? 0n : -1n),
  ),

  'bitwise-uniform': on(BITWISE, (w, x, y, term) => {
    if (constantOf(y) === 0n) return nameOf(term) === 'bvand' ? y : x;
    if (!isValue(y) || constantOf(y) !== ones(widthOf(y))) return undefined;
    return nameOf(term) === 'bvand' ? x : nameOf(term) === 'bvor' ? y : w.not(x);
  }),

  'bitwise-constants': on(BITWISE, (w, x, y, term) => {
    const name = nameOf(term)!;
    return (
      isValue(y) && nameOf(x) === name && isValue(x.args[1]) && w.binary(name, x.args[0], w.binary(name, x.args[1], y))
    );
  }),

  'bitwise-repeat': eitherWay(BITWISE, (_, x, y, term) => {
    if (nameOf(y) !== nameOf(term) || !y.args.includes(x)) return undefined;
    return nameOf(term) === 'bvxor' ? y.args[y.args[0] === x ? 1 : 0] : y;
  }),

  'xor-not': eitherWay('bvxor', (w, x, y) => nameOf(x) === 'bvnot' && w.not(w.binary('bvxor', x.args[0], y))),

  /** Programs take words apart with masks and put them together with `or`. As slices, the parts can meet again. */
  'mask-to-slices': on(['bvand', 'bvor'], (w, _, y, term) => {
    const runs = isValue(y) && constantOf(y)!.toString(2).padStart(widthOf(y), '0').match(/0+|1+/g)!;
    return runs && runs.length > 1 && runs.length <= MAX_RUNS && cutAt(w, runs.at(-1)!.length, term);
  }),

  'bitwise-padded': eitherWay(
    BITWISE,
    (w, x, y, term) =>
      nameOf(x) === 'concat' && nameOf(y) === 'concat' && x.args.some(isValue) && cutAt(w, widthOf(x.args[1]), term),
  ),

  /** Logic on single bits is the core's: its rules are stronger, and it splits asserted conjunctions. */
  'one-bit': on(['bvnot', 'bvneg', 'bvadd', 'bvmul', ...BITWISE], (w, _x, _y, term) => {
    if (widthOf(term) > 1) return undefined;
    const { terms } = w;
    const bits = term.args.map((arg) => w.eq(arg, 1n));
    const name = nameOf(term);
    if (bits.length === 1) return w.flag(name === 'bvnot' ? terms.not(bits[0]) : bits[0]);
    if (name === 'bvxor' || name === 'bvadd') return w.flag(terms.not(terms.eq(bits[0], bits[1])));
    return w.flag(name === 'bvor' ? terms.or(bits) : terms.and(bits));
  }),
};

export const CHOICE_RULES: Rules = {
  'ite-one-bit': on('ite', (w, condition, then, term) => {
    if (widthOf(term) > 1 || isChoiceOfValues(term)) return undefined;
    return w.flag(w.terms.ite(condition, w.eq(then, 1n), w.eq(term.args[2], 1n)));
  }),

  'ite-of-equals': on('ite', (_, { operator, args }, then, term) => {
    const otherwise = term.args[2];
    if (operator !== EQ || !isBitVec(args[0].sort) || !args.includes(then)) return undefined;
    if (args.includes(otherwise)) return otherwise;
    // A bit that is not one value is the other.
    return widthOf(term) === 1 && isChoiceOfValues(term) && args[args[0] === then ? 1 : 0];
  }),

  /** Two cases that each define an unknown make one definition, which can be solved. */
  'ite-defines': on('formula ite', ({ terms }, condition, then, term) => {
    const otherwise = term.args[2];
    const unknown = then.args.find((side) => isUnknown(side) && widthOf(side) > 1 && otherwise.args.includes(side));
    const otherSide = ({ args }: Term): Term => args[args[0] === unknown ? 1 : 0];
    return unknown && terms.eq(unknown, terms.ite(condition, otherSide(then), otherSide(otherwise)));
  }),

  'ite-merge': on('ite', ({ terms }, condition, then, term) => {
    const otherwise = term.args[2];
    for (const [inner, shared, isThen] of [[then, otherwise, true] as const, [otherwise, then, false] as const]) {
      if (inner.operator !== ITE || (inner.args[1] !== shared && inner.args[2] !== shared)) continue;
      const [test, first, second] = inner.args;
      const path = [isThen ? condition : terms.not(condition), second === shared ? test : terms.not(test)];
      return terms.ite(terms.and(path), second === shared ? first : second, shared);
    }
    return undefined;
  }),
};
