import { BOOL, Model, Rational, type Term, TermStore } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { runScript } from 'dpllt';
import { checkConformance } from 'dpllt/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSession } from '../../solver/src/strategy.js';
import { ARRAY, ArrayValue, arraysPlugin, constArray, select, store } from '../src/index.js';
import { membersOf } from '../src/language/values.js';

const BITS = ARRAY.of(BOOL, BOOL);
const INTS = ARRAY.of(INT, INT);

/** Tries every value of every unknown. */
function isSatisfiable(formula: Term, unknowns: readonly Term[], chosen = []): boolean {
  if (chosen.length < unknowns.length) {
    return membersOf(unknowns[chosen.length].sort).some((value) =>
      isSatisfiable(formula, unknowns, [...chosen, value]),
    );
  }
  const model = new Model();
  unknowns.forEach(({ operator }, i) => model.set(operator, [], chosen[i]));
  return model.evaluate(formula) === true;
}

describe('array values', () => {
  test('have one text for each function', () => {
    const allTrue = new ArrayValue(BITS, false).with(true, true).with(false, true);
    expect(allTrue.text).toBe('((as const (Array Bool Bool)) true)');
    expect(new ArrayValue(BITS, true).with(false, false).text).toBe(new ArrayValue(BITS, false).with(true, true).text);
    expect(new Set(membersOf(ARRAY.of(BITS, BOOL)).map(String)).size).toBe(16);
  });

  test('agree with a map, however they were written', () => {
    const writes = fc.array(fc.tuple(fc.nat(30), fc.nat(2)), { maxLength: 120, size: 'max' });
    const build = (pairs) =>
      pairs.reduce((array, [i, e]) => array.with(Rational.of(i), Rational.of(e)), new ArrayValue(INTS, Rational.ZERO));
    const property = (pairs) => {
      const [array, map] = [build(pairs), new Map<number, number>(pairs)];
      for (let i = 0; i <= 30; i++) expect(String(array.get(Rational.of(i)))).toBe(String(map.get(i) ?? 0));
      expect(array.text).toBe(build([...map].reverse()).text);
    };
    fc.assert(fc.property(writes, property), { seed: 1 });
  });

  test('can be asserted as terms', () => {
    const session = createSession();
    const { terms } = session;
    const [array, index] = [terms.fresh('a', INTS), terms.fresh('i', INT)];
    const value = new ArrayValue(INTS, Rational.ZERO).with(Rational.of(5), Rational.ONE);
    session.assert(terms.eq(array, terms.value(value, INTS)));
    session.assert(terms.eq(select(terms, array, index), terms.value(Rational.ONE, INT)));
    expect(String(session.check().model.evaluate(index))).toBe('5');
  });
});

describe('the theory', () => {
  test.each([
    ['flat', BITS],
    ['as elements', ARRAY.of(BOOL, BITS)],
    ['as indices', ARRAY.of(BITS, BOOL)],
  ])('agrees with brute force on finite arrays, %s', (_, top) => {
    const counts = { sat: 0, unsat: 0 };
    const property = (numbers: number[]) => {
      let position = 0;
      const pick = <T>(items: readonly T[]) => items[numbers[position++ % numbers.length] % items.length];
      const terms = new TermStore();
      const unknowns = [top, BITS, BOOL, BOOL].map((sort) => terms.fresh('u', sort));
      const pool = [...unknowns, terms.true, terms.false];
      const any = (sort) => pick(pool.filter((term) => term.sort === sort));
      while (pool.length < 18) {
        const sort = pick([top, BITS]);
        const [array, index, element] = [sort, ...sort.parameters].map(any);
        const written = store(terms, array, index, element);
        const choice = terms.ite(any(BOOL), array, any(sort));
        pool.push(pick([written, written, select(terms, array, index), constArray(terms, sort, element), choice]));
      }
      const literal = () => {
        const left = pick(pool);
        const atom = terms.eq(left, any(left.sort));
        return pick([atom, terms.not(atom)]);
      };
      const formula = terms.and(Array.from({ length: 7 }, () => terms.or([literal(), literal()])));
      const expected = isSatisfiable(formula, unknowns) ? 'sat' : 'unsat';
      for (const simplify of [true, false]) {
        const session = createSession({ simplify });
        session.assert(formula);
        expect(session.check().status).toBe(expected);
      }
      counts[expected]++;
    };
    const choices = fc.array(fc.noBias(fc.nat(999_999)), { minLength: 200, maxLength: 200 });
    fc.assert(fc.property(choices, property), { seed: 3, numRuns: 100, endOnFailure: true });
    expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(15);
  });

  test('keeps the laws of a theory', () => {
    const report = checkConformance(arraysPlugin, {
      runs: 40,
      atom({ terms, pick, constant }) {
        const [a, b] = ['a', 'b'].map((name) => constant(name, INTS));
        const number = () => constant(pick(['i', 'j']), INT);
        const array = () => pick([a, b, store(terms, a, number(), number())]);
        return pick([
          terms.eq(b, store(terms, a, number(), number())),
          terms.eq(select(terms, array(), number()), number()),
        ]);
      },
    });
    expect(report.solutions).toBeGreaterThan(20);
  });

  const prelude = `(declare-sort U 0) (define-sort A () (Array Int Int))
    (declare-const a A) (declare-const b A) (declare-const i Int) (declare-const j Int) (declare-const u U) (declare-const v U)
    (declare-const m (Array Int A)) (declare-fun f (A) Int) (declare-fun g (Int) A)`;
  const filled = (index: string, element: number) => `((as const (Array ${index} Int)) ${element})`;

  test.each([
    ['unsat', '(distinct i j) (distinct (store (store a i 1) j 2) (store (store a j 2) i 1))'],
    ['sat', '(distinct (store (store a i 1) j 2) (store (store a j 2) i 1))'],
    ['unsat', '(= (store a i (select b i)) (store b i (select a i))) (distinct a b)'],
    ['unsat', '(<= i j i) (distinct (select (store a (+ i 1) 7) (+ j 1)) 7)'],
    ['unsat', '(= (select a i) 3) (distinct (f a) (f (store a i 3)))'],
    ['sat', '(distinct (f a) (f b) (f (g i)))'],
    ['unsat', '(<= i j i) (< (select (g i) 0) (select (g j) 0))'],
    ['unsat', '(= (select (select m i) j) 1) (distinct m (store m i (store (select m i) j 1)))'],
    ['unsat', `(= (store ${filled('Int', 0)} i 1) (store ${filled('Int', 1)} j 0))`],
    ['sat', `(= (store ${filled('Bool', 0)} (< i 0) 1) (store ${filled('Bool', 1)} (< j 0) 0))`],
    ['unsat', `(distinct u v) (= (store ${filled('U', 0)} u 1) ${filled('U', 1)})`],
    // True only if U has one member, and models here give it infinitely many.
    ['unknown', `(= (store ${filled('U', 0)} u 1) ${filled('U', 1)})`],
  ])('answers %s to %s', (answer, facts) => {
    expect(runScript(`${prelude} (assert (and ${facts})) (check-sat)`)).toBe(`${answer}\n`);
  });

  test('prints an array as stores into a constant one', () => {
    const script = `${prelude} (assert (= a (store ${filled('Int', 4)} i 9))) (assert (> (select a 2) 4)) (check-sat)`;
    expect(runScript(`${script} (get-value (a))`)).toBe(`sat\n((a (store ${filled('Int', 4)} 2 9)))\n`);
  });

  test('names a misuse', () => {
    expect(runScript(`${prelude} (assert (select i j))`)).toMatch(/select takes an array, not Int/);
    expect(runScript(`${prelude} (assert (= i ((as const Int) 0)))`)).toMatch(/const makes an array, not Int/);
  });

  test('solves a chain of 20,000 stores', () => {
    const session = createSession();
    const { terms } = session;
    const [base, index] = [terms.fresh('a', INTS), terms.fresh('i', INT)];
    const number = (n: number) => terms.value(Rational.of(n), INT);
    let array = base;
    for (let n = 0; n < 20_000; n++) array = store(terms, array, number(n), number(n));
    session.assert(terms.eq(select(terms, array, index), number(-1)));
    const { model } = session.check();
    expect(String(model.evaluate(select(terms, base, index)))).toBe('-1');
  });
});
