import { type Term } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runScript } from '../../solver/src/run-script.js';
import { createSession } from '../../solver/src/strategy.js';
import { POINTS, type Point, boundedFormulas, bruteForce, terms } from './quantified-formulas.js';

const DECLARATIONS = `(declare-const y Int) (declare-const z Int) (declare-const r Real) (declare-const s Real)
  (declare-const p Bool) (declare-fun f (Int) Int)`;
const run = (commands: string) =>
  runScript(`(set-option :produce-unsat-cores true) ${DECLARATIONS} ${commands}`).trim().replace(/\s+/g, ' ');
const times = (count: number, text: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => text(i)).join(' ');
const equationsOf = (point: Point): Term[] =>
  [...point].map(([term, value]) => terms.eq(term, terms.value(value, term.sort)));

describe('check-sat', () => {
  test.each([
    ['(forall ((x Real)) (exists ((w Real)) (< x w (+ x 1))))', 'sat'],
    ['(forall ((x Int)) (exists ((w Int)) (< x w (+ x 1))))', 'unsat'],
    ['(forall ((x Real)) (exists ((n Int)) (and (<= n x) (< x (+ n 1)))))', 'sat'],
    ['(forall ((x Real)) (= (to_int (* 2 x)) (* 2 (to_int x))))', 'unsat'],
    ['(forall ((q Bool)) (exists ((x Int)) (= q (> x y))))', 'sat'],
    ['(and (< r s) (forall ((x Real)) (or (<= x r) (>= x s))))', 'unsat'],
    ['(and (< y z) (forall ((x Int)) (or (<= x y) (>= x z))))', 'sat'],
    ['(distinct (exists ((x Int)) (= y (* 6 x))) (exists ((u Int) (v Int)) (= y (* 2 u) (* 3 v))))', 'unsat'],
    ['(and (= (mod y 8) 4) (forall ((x Int)) (distinct 4 (mod (+ y (* 8 x)) 4294967296))))', 'unsat'],
    ['(forall ((x Int)) (or (< x 0) (> (mod x 299993) (+ y 7)) (< y 0) (> (div x 5) z) (< z 0)))', 'sat'],
    ['(forall ((x Int)) (distinct (div (+ x y) 1000003) (* 999983 z)))', 'unsat'],
    ['(and (= y z) (< (f y) 0) (forall ((x Int)) (=> (> x (f z)) (> x 0))))', 'unsat'],
    ['(exists ((x Int)) (or p (exists ((w Int)) (> (f x) (f w)))))', 'sat'],
    ['(or (and p (exists ((x Int)) (or (> x y z) (exists ((w Int)) (> (f x) (f w)))))) (> y y))', 'sat'],
  ])('%s is %s', (formula, status) => {
    expect(run(`(assert ${formula}) (check-sat)`)).toBe(status);
  });

  test('a true quantifier that needs no lemma does not excuse a false one', () => {
    const script = '(assert (exists ((x Real)) true)) (assert (forall ((q Bool)) q)) (check-sat)';
    expect(runScript(script, { simplify: false })).toBe('unsat\n');
  });

  test('the model gives values to free constants, and to quantified formulas', () => {
    const commands = `(assert (forall ((x Int)) (= (< x y) (< (* 2 x) 9)))) (check-sat)
      (get-value (y (exists ((x Int)) (= y (* 2 x)))))`;
    expect(run(commands)).toBe('sat ((y 5) ((exists ((x Int)) (= y (* 2 x))) false))');
  });

  test('scopes and cores', () => {
    const avoid = (residue: number) =>
      `(assert (! (forall ((k Int)) (distinct y (+ (* 3 k) ${residue}))) :named not${residue}))`;
    const commands = `${avoid(0)} (assert (! (forall ((x Real)) (=> (< x r) (< x s))) :named aside)) ${avoid(1)}
      (check-sat) (push 1) ${avoid(2)} (check-sat) (get-unsat-core) (pop 1) (check-sat) (get-value ((mod y 3)))`;
    expect(run(commands)).toBe('sat unsat (not0 not1 not2) sat (((mod y 3) 2))');
  });

  test('a macro with a quantifier, applied to itself', () => {
    const commands = `(define-fun even ((n Int)) Bool (exists ((k Int)) (= n (* 2 k))))
      (assert (even (ite (even y) (+ y 1) y))) (check-sat)`;
    expect(run(commands)).toBe('unsat');
  });

  test('a macro with a quantifier, used twice side by side', () => {
    const commands = `(define-fun even ((n Int)) Bool (exists ((k Int)) (= n (* 2 k))))
      (assert (forall ((x Int)) (exists ((w Int)) (and (> w x) (even w) (even (+ w 2)))))) (check-sat)`;
    expect(run(commands)).toBe('sat');
  });

  test('a polytope given by its vertices equals the one given by its facets', () => {
    const dimension = 6;
    const corners = 2 ** dimension;
    const weights = (isPart: (corner: number) => boolean) => `(+ ${times(corners, (c) => (isPart(c) ? `w${c}` : ''))})`;
    const hull = `(exists (${times(corners, (c) => `(w${c} Real)`)}) (and ${times(corners, (c) => `(>= w${c} 0)`)}
      (= 1 ${weights(() => true)}) ${times(dimension, (i) => `(= x${i} ${weights((c) => ((c >> i) & 1) === 1)})`)}))`;
    const compare = (top: string) =>
      run(`${times(dimension, (i) => `(declare-const x${i} Real)`)}
        (assert (distinct ${hull} (and ${times(dimension, (i) => `(<= 0 x${i} ${top})`)}))) (check-sat)`);
    expect([compare('1'), compare('1.01')]).toEqual(['unsat', 'sat']);
  });

  test('a formula with remainders implies its own copy', () => {
    const formula = `(exists ((u Int) (v Int)) (and (<= 48 (mod u 256) 57) (<= (div v 100) y) (<= z v)
      (< 2147483647 (mod (+ (* 10 (mod (+ (* 9 v) z) 4294967296)) (mod u 256)) 4294967296) y)))`;
    expect(run(`(assert ${formula}) (assert (not ${formula})) (check-sat) (get-info :all-statistics)`)).toMatch(
      /^unsat .*:quantifier-lemmas [12]\b/,
    );
  });

  test('deep nests of quantifiers need no call stack', () => {
    const depth = 20_000;
    const nest = times(depth, (i) => `(${i % 2 ? 'exists' : 'forall'} ((x${i} Int))`);
    expect(run(`(assert ${nest} (< x0 x${depth - 1}) ${')'.repeat(depth)}) (check-sat)`)).toBe('sat');
  });
});

test('the decision agrees with brute force', () => {
  const property = fc.property(fc.oneof(boundedFormulas(2), boundedFormulas(3)), (formula) => {
    const session = createSession();
    session.assert(formula);
    for (const point of POINTS) {
      expect(session.check(equationsOf(point)).status).toBe(bruteForce(formula, point) ? 'sat' : 'unsat');
    }
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
}, 60_000);

test('a check that is paused, or stopped and begun again, has the same answer', () => {
  const property = fc.property(boundedFormulas(2), fc.nat(40), (formula, maxSteps) => {
    const session = createSession();
    session.assert(formula);
    const expected = bruteForce(formula, POINTS[0]) ? 'sat' : 'unsat';
    expect([expected, 'unknown']).toContain(session.check(equationsOf(POINTS[0]), { maxSteps }).status);
    expect(session.check(equationsOf(POINTS[0]), { sliceMs: 0.2 }).status).toBe(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
}, 60_000);
