import { EXISTS, finish, subterms } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  and,
  declareFunction,
  eliminateQuantifiers,
  exists,
  forall,
  Int,
  int,
  real,
  Solver,
  Unsupported,
} from '../../solver/src/entries/main.js';
import { eliminateFromTerm } from '../src/elimination/eliminate.js';
import { runScript } from '../../solver/src/run-script.js';
import { createSession } from '../../solver/src/strategy.js';
import { POINTS, boundedFormulas, bruteForce, terms } from './quantified-formulas.js';

const DECLARATIONS = `(declare-const y Int) (declare-const z Int) (declare-const r Real) (declare-const s Real)
  (declare-const p Bool) (declare-fun f (Int) Int)`;
const run = (commands: string) => runScript(`${DECLARATIONS} ${commands}`).trim();
const eliminate = (formula: string) => run(`(get-qe ${formula})`);

function expectEquivalent(formula: string, expected: string) {
  const result = eliminate(formula);
  expect(result).not.toMatch(/exists|forall|error/);
  expect(run(`(assert (distinct ${result} ${expected})) (check-sat)`)).toBe('unsat');
}

const divides = (divisor: number, term: string) => `((_ divisible ${divisor}) ${term})`;
const anyOf = (count: number, disjunct: (i: number) => string) =>
  `(or ${Array.from({ length: count }, (_, i) => disjunct(i + 1)).join(' ')})`;

describe("the lecture on Cooper's method", () => {
  test('examples 2.3 and 2.4: y is odd', () => {
    expect(eliminate('(exists ((x Int)) (= (+ (* 2 x) 1) y))')).toBe('(= (mod y 2) 1)');
  });

  test('exercise 2.1: three residues', () => {
    const residues = `(and ${divides(2, '(+ x 1)')} ${divides(3, '(+ x 5)')} (not ${divides(5, '(- x 2)')}))`;
    expect(eliminate(`(exists ((x Int)) ${residues})`)).toBe('true');
    expect(eliminate(`(exists ((x Int)) (and (< 1 x 13) ${residues}))`)).toBe('false');
  });

  test('example 2.5: an equation', () => {
    expect(eliminate('(exists ((x Int)) (= (* 3 x) (+ (* 6 y) 3)))')).toBe('true');
  });

  test('example 2.6: bounds on both sides', () => {
    const body = `(and (< (+ (* 2 x) (* 3 y)) 6) (< (+ (* (- 2) x) (* 3 y)) 6) ${divides(3, '(+ (* (- 5) x) 2)')})`;
    expectEquivalent(`(exists ((x Int)) ${body})`, '(<= y 1)');
  });

  test('examples 2.7, 2.8 and 2.10: the 120 disjuncts', () => {
    const disjunct = (i: number) =>
      `(and (< (+ (* 10 y) (- 45) ${i}) (* 15 z))
        ${divides(24, `(+ (* 10 y) (- 24) ${i})`)} ${divides(30, `(+ (* 10 y) (- 30) ${i})`)})`;
    const body = `(and (< (* 2 x) (+ z 1)) (< (- y 3) (* 3 x)) ${divides(4, '(+ (* 5 x) 1)')})`;
    expectEquivalent(`(exists ((x Int)) ${body})`, anyOf(120, disjunct));
  });

  test('example 2.9 and exercise 2.2: no lower bound', () => {
    const body = `(and (< x (+ (* 15 z) 15)) ${divides(6, '(+ (- x y) 6)')} ${divides(9, 'x')})`;
    expect(eliminate(`(exists ((x Int)) ${body})`)).toBe('(= (mod y 3) 0)');
  });
});

describe('get-qe', () => {
  test.each([
    ['(exists ((x Real)) (< r x s))', '(< r s)'],
    ['(exists ((x Int)) (< y x z))', '(< (+ y 1) z)'],
    ['(forall ((x Real)) (=> (< x r) (< x s)))', '(<= r s)'],
    ['(exists ((x Real)) (and (<= r x s) (distinct x r)))', '(< r s)'],
    ['(forall ((q Bool)) (or q p))', 'p'],
    ['(exists ((x Int)) (= y (ite p (* 2 x) (abs x))))', '(ite p (= (mod y 2) 0) (>= y 0))'],
    ['(exists ((x Int)) (and (= (div x 1000000) y) (< x z)))', '(< (* 1000000 y) z)'],
    ['(exists ((x Int)) (<= r x s))', '(<= r (to_int s))'],
    ['(exists ((x Real)) (and (= (to_int x) y) (< r x)))', '(< r (+ y 1))'],
    ['(exists ((x Int)) (< (f y) x (f z)))', '(< (+ (f y) 1) (f z))'],
    ['(= 1 (f (ite (exists ((x Real)) (< r x s)) y z)))', '(= 1 (f (ite (< r s) y z)))'],
  ])('%s', expectEquivalent);

  test('a closed formula becomes its truth value', () => {
    const stamps = (least: number) => `(forall ((n Int)) (=> (>= n ${least})
      (exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= n (+ (* 3 i) (* 5 j)))))))`;
    expect([eliminate(stamps(8)), eliminate(stamps(7))]).toEqual(['true', 'false']);
  });

  test('comparisons are written with positive coefficients', () => {
    expect(eliminate('(exists ((x Real)) (< r x s))')).toBe('(< r s)');
    expect(eliminate('(exists ((x Real)) (<= (* 2 s) x (- r 1)))')).toBe('(>= r (+ (* 2.0 s) 1.0))');
  });

  test('redundant bounds go', () => {
    expect(eliminate('(exists ((x Int)) (and (<= y x) (<= x 3) (<= x 7)))')).toBe('(<= y 3)');
  });

  test('a bound variable under a function is an error, and the script goes on', () => {
    expect(run('(get-qe (exists ((x Int)) (= (f x) y))) (check-sat)')).toMatch(/^\(error .*arithmetic only.*\nsat$/);
  });

  test('it stops at the limits', () => {
    const formula = '(exists ((x Int)) (< y (* 7 x) z))';
    expect(run(`(set-option :reproducible-resource-limit 3) (get-qe ${formula})`)).toMatch(/stopped: step limit/);
  });
});

describe('eliminateQuantifiers', () => {
  const [x, y] = [int('x'), int('y')];
  const f = declareFunction('f', [Int], Int);

  test('the result speaks of the same constants and functions', () => {
    const result = eliminateQuantifiers(exists(x, and(x.gt(f(y)), x.lt(y))));
    const solver = new Solver();
    solver.assert(result.neq(f(y).add(1).lt(y)));
    expect(solver.check().status).toBe('unsat');
  });

  test('strict bounds stay strict', () => {
    const r = real('r');
    expect(`${eliminateQuantifiers(exists(r, and(r.gt(0), r.lt(real('s')))))}`).toBe('s > 0');
  });

  test('it refuses what is beyond arithmetic', () => {
    expect(() => eliminateQuantifiers(forall(x, f(x).gt(y)))).toThrow(Unsupported);
  });
});

test('an eliminated formula agrees with brute force', () => {
  const property = fc.property(fc.oneof(boundedFormulas(1), boundedFormulas(1), boundedFormulas(2)), (formula) => {
    const result = finish(eliminateFromTerm(formula, terms, createSession));
    expect([...subterms([result])].some(({ operator }) => operator === EXISTS)).toBe(false);
    for (const point of POINTS) expect(bruteForce(result, point)).toBe(bruteForce(formula, point));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
}, 60_000);
