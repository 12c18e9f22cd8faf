import { Random, Rewriter, subterms } from '@dpllt/core';
import { describe, expect, it } from 'vitest';
import { bvPlugin } from '../src/plugin.js';
import { invert } from '../src/simplify/invert.js';
import { RULES, headOf } from '../src/simplify/rewrite.js';
import { areApart, solveEquality } from '../src/simplify/solve.js';
import { WIDTHS, applications, expectEquivalent, instances, valuations } from './support.js';

/** The shapes, with each of the symbols in the place of `_`. */
const each = (symbols, ...shapes) =>
  symbols.split(' ').flatMap((symbol) => shapes.map((shape) => shape.replaceAll('_ ', `${symbol} `)));
const bitwise = (...shapes) => each('bvand bvor bvxor', ...shapes);
const shifts = (...shapes) => each('bvshl bvlshr bvashr', ...shapes);
const divisions = (...shapes) => each('bvudiv bvurem', ...shapes);
const orders = (...shapes) => each('bvult bvslt', ...shapes);

/** For each rule, what it is about, and near misses. */
const SHAPES = {
  definition: applications('x', 'y'),
  commute: each('bvand bvor bvxor bvadd bvmul', '(_ y x)', '(_ K x)'),
  'compute-both-choices': [...applications('(ite p K 1)', '2'), ...applications('3', '(ite p 0 K)')],

  'not-not': ['(bvnot (bvnot x))'],
  'not-concat': ['(bvnot (concat x a))'],
  'bitwise-self': bitwise('(_ x x)'),
  'bitwise-complement': bitwise('(_ x (bvnot x))', '(_ (bvnot x) x)', '(_ x (bvnot y))'),
  'bitwise-uniform': bitwise('(_ x K)'),
  'bitwise-constants': bitwise('(_ (_ x K) L)', '(_ (bvand x K) 1)'),
  'bitwise-repeat': bitwise('(_ x (_ x y))', '(_ (_ y x) x)', '(_ x (bvor x y))'),
  'xor-not': ['(bvxor (bvnot x) y)', '(bvxor x (bvnot y))'],
  'mask-to-slices': each('bvand bvor', '(_ x K)'),
  'bitwise-padded': bitwise('(_ (concat K a) (concat b x))', '(_ (concat x b) (concat a K))'),
  'one-bit': [...each('bvand bvor bvxor bvadd bvmul', '(_ x y)', '(_ x K)'), '(bvnot x)', '(bvneg x)'],

  'ite-one-bit': ['(ite p x y)', '(ite p x K)'],
  'ite-of-equals': [
    '(ite (= x y) x y)',
    '(ite (= x y) y x)',
    '(ite (= x y) x z)',
    '(ite (= x K) K (bvnot K))',
    '(ite (= x K) K L)',
  ],
  'ite-defines': ['(ite p (= x K) (= x y))', '(ite p (= y x) (= y z))', '(ite p (= x K) (= y z))'],
  'ite-merge': ['(ite p (ite q x y) y)', '(ite p (ite q x y) x)', '(ite p x (ite q x y))', '(ite p y (ite q x y))'],

  'extract-all': ['(extract I J x)'],
  'extract-extract': ['(extract 1 1 (extract I J (concat x a)))', '(extract I J (extract 3 1 (concat x a)))'],
  'extract-concat': ['(extract I J (concat x a))', '(extract I J (concat (concat a #b1) (concat b #b0)))'],
  'extract-sign-extend': ['(extract I J (sign_extend 3 x))'],
  'extract-not': ['(extract I J (bvnot x))'],
  'extract-bitwise': bitwise('(extract I J (_ x K))', '(extract I J (_ x (sign_extend 1 a)))'),
  'extract-arithmetic': [
    ...each('bvadd bvmul', '(extract I J (_ (sign_extend 2 x) (concat #b10 y)))', '(extract I J (_ (concat #b1 a) K))'),
    '(extract I J (bvneg (concat a x)))',
  ],
  'concat-neighbours': [
    '(concat (extract 2 I x) (extract J 0 x))',
    '(concat (concat a (extract 2 I x)) (concat (extract J 0 x) b))',
    '(concat (concat a K) (concat #b01 b))',
    '(concat (extract 2 1 x) (extract 0 0 y))',
  ],
  'sign-extend-nothing': ['(sign_extend I x)'],
  'sign-extend-twice': ['(sign_extend I (sign_extend J x))'],
  'sign-extend-known': ['(sign_extend I (concat K a))'],
  'shift-by-constant': shifts('(_ x K)'),
  'shift-zero': shifts('(_ K x)'),

  'sum-collapses': [
    '(bvadd (bvmul x K) (bvmul x L))',
    '(bvadd (bvadd x y) (bvmul x K))',
    '(bvneg (bvadd (bvnot x) K))',
    '(bvmul (bvadd (bvmul x 2) y) K)',
    '(bvadd (bvnot (bvadd x y)) (bvadd z x))',
  ],
  'add-zero': ['(bvadd x K)'],
  'add-constant-outward': ['(bvadd (bvadd x K) y)', '(bvadd y (bvadd x K))', '(bvadd (bvadd x K) L)'],
  'neg-neg': ['(bvneg (bvneg x))'],
  'mul-unit': ['(bvmul x K)'],
  'mul-constant-outward': [
    '(bvmul (bvmul x K) y)',
    '(bvmul (bvmul x K) L)',
    '(bvmul y (bvneg x))',
    '(bvmul (bvneg x) K)',
  ],
  'mul-by-flag': ['(bvmul x (ite p K L))', '(bvmul (ite p 1 0) x)'],
  'divide-by-zero': divisions('(_ x K)'),
  'divide-by-power-of-two': divisions('(_ x K)'),
  'divide-by-shifted-one': divisions('(_ x (bvshl K y))'),
  'divide-self-or-zero': divisions('(_ x x)', '(_ K x)'),
  'remainder-twice': ['(bvurem (bvurem x y) y)', '(bvurem (bvurem x y) x)'],

  'eq-zero-bit': ['(= x K)'],
  'eq-ite-constant': ['(= (ite p x K) L)', '(= (ite p K x) 1)'],
  'eq-ite-branch': ['(= (ite p x y) x)', '(= (ite p x y) y)'],
  'eq-flags': ['(= (ite p K L) (bvnot x))'],
  'eq-concat': ['(= (concat x a) (concat K #b10))', '(= (concat x a) (concat y b))', '(= (concat x a) (concat b y))'],
  'eq-sign-extend': [
    '(= (sign_extend I a) K)',
    '(= (sign_extend I x) (sign_extend I y))',
    '(= (sign_extend I x) (sign_extend J a))',
  ],
  'eq-xor': ['(= (bvxor x y) x)', '(= (bvxor x y) y)', '(= (bvxor x y) K)', '(= (bvxor x K) L)'],
  'eq-linear': [
    '(= (bvmul x K) L)',
    '(= (bvadd x K) (bvadd x L))',
    '(= (bvmul x K) (bvmul y L))',
    '(= (bvadd x (bvnot y)) (bvadd (bvmul z K) x))',
  ],
  'eq-polynomial': [
    '(= (bvmul x (bvadd y K)) (bvadd (bvmul y x) (bvadd (bvmul x K) 1)))',
    '(= (bvmul (bvmul x y) z) (bvmul (bvmul z x) y))',
    '(= (bvmul (bvnot x) (bvneg y)) (bvadd (bvmul x y) y))',
    '(= (bvshl x K) (bvmul x L))',
    '(= (int_to_bv I (+ (* -3 n) (ubv_to_int x) +1)) (bvadd (bvmul (int_to_bv I n) K) (bvadd x 1)))',
    '(= (bvurem x y) (bvsub x (bvmul (bvudiv x y) y)))',
    '(= (bvmul x y) (bvadd (bvmul (zero_extend 1 (extract 1 0 x)) y) (bvmul (concat (extract 2 2 x) #b00) y)))',
    '(= (extract I 0 (bvmul (zero_extend 2 x) (sign_extend 2 y))) (extract I 0 (bvmul (sign_extend 2 x) (zero_extend 2 y))))',
    '(= (bvadd (zero_extend 1 x) (zero_extend 1 y)) (zero_extend 1 (bvadd x y)))',
    '(= (bvadd (sign_extend 1 x) (concat (extract I I x) 0)) (zero_extend 1 x))',
  ],
  'less-self': orders('(_ x x)'),
  'less-extreme': orders('(_ x K)', '(_ K x)'),
  'less-than-zero': ['(bvslt x K)'],
  'less-same-prefix': orders('(_ (concat a x) (concat a y))', '(_ (concat K x) (concat K y))'),
  'less-sign-extend': orders('(_ (sign_extend I x) (sign_extend I y))', '(_ (sign_extend I x) (sign_extend J a))'),

  'compare-as-words': each(
    '<= =',
    '(_ (ubv_to_int x) +5)',
    '(_ -2 (sbv_to_int x))',
    '(_ (+ (* +3 (sbv_to_int x)) -4) (ubv_to_int a))',
    '(_ (+ (ubv_to_int x) (* -2 (sbv_to_int y))) (ubv_to_int K))',
    '(_ (ubv_to_int x) n)',
  ),
  'word-of-words': ['(int_to_bv I (+ (* -3 (sbv_to_int x)) (ubv_to_int a) +7))', '(int_to_bv I (+ (ubv_to_int x) n))'],
  'integer-of-integer': ['(ubv_to_int (int_to_bv I n))'],
  'integer-of-padded': ['(ubv_to_int (concat K a))'],
};

const casesOf = function* (shapes, widths = WIDTHS) {
  for (const shape of shapes) for (const width of widths) yield* instances(shape, width);
};

describe('each rewrite rule keeps the value, for all arguments and constants of small widths', () => {
  it('has shapes for every rule', () => expect(Object.keys(SHAPES)).toEqual(Object.keys(RULES)));

  it.each(Object.entries(RULES))('%s', (name, rule) => {
    let applied = 0;
    for (const [term, w] of casesOf(SHAPES[name])) {
      const result = rule.heads.includes(headOf(term)) && rule.apply(w, term.args[0], term.args[1], term);
      if (!result || result === term) continue;
      expectEquivalent(term, result);
      applied++;
    }
    expect(applied).toBeGreaterThan(0);
  });
});

it('rewrites to a term that no rule changes any more', () => {
  for (const [term, { terms }] of casesOf(Object.values(SHAPES).flat(), [1, 2])) {
    const result = new Rewriter(terms, [bvPlugin]).rewrite(term);
    expectEquivalent(term, result);
    expect(new Rewriter(terms, [bvPlugin]).rewrite(result)).toBe(result);
  }
});

it('solves equations for an unknown', () => {
  let solved = 0;
  for (const [term, { terms }] of casesOf(['(= (bvadd (bvmul x K) y) L)', '(= (bvxor y x) K)', '(= (bvnot x) y)'])) {
    const solution = solveEquality(term, ({ operator }) => operator.name === 'x', terms);
    if (solution) expectEquivalent(term, terms.eq(...solution));
    if (solution) solved++;
  }
  expect(solved).toBeGreaterThan(20);
});

it('tells words apart only if they always differ', () => {
  let found = 0;
  for (const [term] of casesOf(['(bvult (bvadd (bvadd x K) y) (bvadd y (bvmul x L)))'])) {
    if (!areApart(...term.args)) continue;
    for (const valueOf of valuations([term])) expect(valueOf(term.args[0]).equals(valueOf(term.args[1]))).toBe(false);
    found++;
  }
  expect(found).toBeGreaterThan(5);
});

it.each([
  '(= (bvadd (bvnot x) y) z)',
  '(= (bvxor y (bvneg x)) z)',
  '(= (bvmul x K) z)',
  '(= (concat y (extract I J x)) (concat z (extract I J y)))',
  '(= (sign_extend 2 x) (concat a y))',
  ...each('= bvult bvslt', '(_ (bvand x y) z)', '(_ z (bvor y x))', '(_ (bvsub y x) z)'),
  ...each('bvshl bvlshr bvurem', '(= (_ x y) z)'),
])('suggests a term for x that makes %s true, if any value does', (shape) => {
  for (const [atom, { terms }] of casesOf([shape])) {
    const unknowns = [...subterms([atom])].filter(({ args, value }) => args.length === 0 && value === undefined);
    const x = unknowns.find(({ operator }) => operator.name === 'x');
    if (!x) continue;
    const suggested = invert(atom, x, terms).map((term) => terms.substitute(atom, new Map([[x, term]])));
    const [possible, missed] = [new Set(), new Set()];
    for (const valueOf of valuations([atom, ...suggested])) {
      const others = unknowns.map((unknown) => (unknown === x ? '' : valueOf(unknown))).join();
      if (valueOf(atom)) possible.add(others);
      if (!suggested.some(valueOf)) missed.add(others);
    }
    expect(
      [...missed].filter((others) => possible.has(others)),
      `${atom}`,
    ).toEqual([]);
  }
});

it.each([
  ...each(
    'bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvadd bvsub bvmul bvand bvor bvxor concat',
    '(_ x K)',
    '(_ K x)',
  ),
  ...shifts('(_ x K)'),
  ...each('zero_extend sign_extend', '(_ 2 x)'),
  '(extract I J x)',
])('aims %s at each value that it can take', (shape) => {
  const random = new Random(1);
  for (const [term] of casesOf([shape])) {
    const [x] = term.args.filter(({ value }) => value === undefined);
    const results = new Map();
    for (const valueOf of valuations([term])) results.set(`${valueOf(x)}`, valueOf(term));
    for (const valueOf of valuations([term])) {
      for (const value of results.values()) {
        const aim = bvPlugin.aim({ term, value }, { valueOf, pick: () => x, below: (limit) => random.below(limit) });
        if (`${results.get(`${aim.value}`)}` !== `${value}`) expect.fail(`${term} is not ${value} at ${aim.value}`);
      }
    }
  }
});
