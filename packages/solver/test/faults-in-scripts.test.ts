import { Solver, and, bool, exists, int, ite, or, runScript, substitute } from 'dpllt';
import { describe, expect, test } from 'vitest';
import ranges from '../../../examples/plugins/language-ranges.js';

const run = (text, options) => runScript(text, options).trim().replace(/\s+/g, ' ');

test('a quantifier nested in itself keeps its meaning in SMT-LIB', () => {
  const [y, p] = [int('y'), bool('p')];
  const big = y.add(1).gt(5);
  const valid = exists([y], and(big.eq(p), or(big, y.lt(0))));
  const solver = new Solver();
  solver.assert([substitute(valid, [[p, valid]]), p.not()]);
  expect(run(solver.toSmtLib())).toBe('sat');
});

test('the API multiplies an unknown by a choice of numbers', () => {
  const [count, isBulk] = [int('count'), bool('bulk')];
  const solver = new Solver();
  solver.assert(count.mul(ite(isBulk, 3, 5)).eq(85));
  expect(solver.check().model.get(count)).toBe(17n);
});

describe('extensions mean what they stand for', () => {
  const preamble = `(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)(declare-const x Int)
    (declare-const y Real)(declare-const g (Array Int Bool Real))`;

  test.each([
    ['(* (+ (ite p 2 (ite q 0 (- 3))) (* 2 r) 1) x)', '(+ (ite p (* 2 x) (ite q 0 (* (- 3) x))) (ite r (* 2 x) 0) x)'],
    ['(* y (ite p 2 3) q)', '(ite q (ite p (* 2 y) (* 3 y)) 0.0)'],
    ['(- p)', '(ite p (- 1) 0)'],
    ['(rem x (- 5))', '(- (mod x 5))'],
    ['(rem (- 7) 5)', '3'],
    ['(^ 3 13)', '1594323'],
    ['(^ (- 2) (- 3))', '(- 0.125)'],
    ['(^ 5 0)', '1'],
    ['(^ x 1)', 'x'],
    ['(^ (ite p 2 3) 3)', '(ite p 8 27)'],
    ['((_ at-least 2) p q r)', '(or (and p q) (and p r) (and q r))'],
    ['((_ at-most 0) p q)', '(not (or p q))'],
    ['((_ pbeq 1 3 -2 5) p q r)', '(and p q (not r))'],
    ['(store g 1 p 2)', '(store g 1 (store (select g 1) p 2.0))'],
    ['(select ((as const (Array Int Bool Real)) 4) x p)', '4.0'],
  ])('%s', (written, meaning) => {
    expect(run(`${preamble}(assert (distinct ${written} ${meaning}))(check-sat)`)).toBe('unsat');
  });

  test.each([
    ['(^ 0 0)', /unspecified.*unknown$/],
    ['(^ 10 100001)', /100000 digits.*unknown$/],
    ['((_ pble 1 2) p q)', /a weight for each argument/],
    ['(select g 1 p 2)', /too many indices/],
  ])('%s is an error', (written, reply) => {
    expect(run(`${preamble}(assert (= x ${written}))(check-sat)`)).toMatch(reply);
  });

  test('a script may still declare their names', () => {
    expect(run('(declare-const if Int)(define-fun rem ((a Int)) Int 4)(simplify (rem if))')).toBe('4');
  });
});

describe('models', () => {
  const sorted = '(declare-sort U 0)(declare-const a U)(declare-const b U)(declare-const c U)';

  test('abstract values read back', () => {
    const text = `${sorted}(declare-fun f (U) U)(assert (= a @U_1 (f (as @U_0 U))))(check-sat)
      (get-value ((f @U_0)))(check-sat (= a @U_0))`;
    expect(run(text)).toBe('sat (((f @U_0) (as @U_1 U))) unsat');
  });

  test("a function's name has a lambda for its value", () => {
    const text = `(declare-fun f (Int) Int)(declare-const k Int)(define-fun g ((a Int)) Int (+ a k))
      (assert (= (f 1) k 7))(check-sat)(eval f)(get-value (g))`;
    expect(run(text)).toBe(
      'sat (lambda ((x!0 Int)) (ite (= x!0 1) 7 0)) ((g (lambda ((argument!1 Int)) (+ argument!1 7))))',
    );
  });

  test.each([
    ['the partitions of three members', sorted, '(block-model :values)', 5],
    ['the ways to satisfy a clause', '(declare-const x Int)(assert (or (< x 0) (< x 5) (= x 9)))', '(block-model)', 3],
  ])('blocking counts %s', (_, problem, command, count) => {
    expect(run(`${problem}${`(check-sat)${command}`.repeat(count)}(check-sat)`)).toBe(`${'sat '.repeat(count)}unsat`);
  });

  test('consequences name the assumptions that force them', () => {
    const text = `(declare-const p Bool)(declare-const q Bool)(declare-const x Int)(declare-const y Int)
      (assert (= y 2))(assert (=> (and p q) (= x (- 1))))(get-consequences (p q) (x y))(get-consequences (p (not p)) (x))`;
    expect(run(text)).toBe('sat (=> (and p q) (= x (- 1))) (=> true (= y 2)) unsat');
  });

  test('unsat assumptions can be made minimal', () => {
    const text = `(set-option :smt.core.minimize true)(declare-const x Int)(declare-const y Int)
      (check-sat (= y 0) (> (+ x y) 5) (and (= y 0) (< x 3)))(get-unsat-assumptions)`;
    expect(run(text)).toBe('unsat ((> (+ x y) 5) (and (= y 0) (< x 3)))');
  });
});

describe('sort parameters', () => {
  const preamble = '(declare-sort-parameter A)(declare-fun id (A) A)(declare-const zero A)(declare-const n Int)';

  test('each instance is a symbol of its own', () => {
    const text = `(assert (and (id false) (= (id 1) (as zero Int) 4)))(check-sat)(get-value ((id 1)))(check-sat (= n 1 (id n)))`;
    expect(run(preamble + text)).toBe('sat (((id 1) 4)) unsat');
  });

  test('a definition is read for each instance, out of reach of the names around its use', () => {
    const text = `(define-fun pick ((a A) (b A)) A (ite (> n 0) a (id (as b A))))(assert (= n 1))
      (check-sat (let ((n 0)) (or (pick false true) (= (pick 2.5 0.0) 0.0))))`;
    expect(run(preamble + text)).toBe('unsat');
  });

  test('an assertion holds for each sort in use, and leaves sat in doubt', () => {
    const text = `(set-option :produce-unsat-cores true)(push)(assert (! (= (id (as zero A)) zero) :named fixed))(check-sat)
      (assert (= (as zero Int) 3))(check-sat (= (id 3) 4))(get-unsat-core)(pop)(check-sat (= (id (as zero Int)) 4))`;
    expect(run(preamble + text)).toBe('unknown unsat (fixed) sat');
  });
});

test('the example of ranges', () => {
  const text = `(declare-fun f (Int) Int)(declare-range x 1 9)(assert (= (sum i 1 3 (sum j 1 2 (* i j x))) 36))
    (check-sat)(eval x)(push)(declare-range y 3 3)(check-sat (< y x))(pop)(declare-range y 2 1)
    (set-option :ranges.longest 2)(assert (= 0 (sum i 1 3 i)))(check-sat)`;
  expect(run(text, { theories: [ranges] })).toMatch(/^sat 2 unsat .*from 2 to 1 is empty.*sum is too long"\) unknown$/);
});
