import { BOOL, Budget, ITE, Model, Rational, Rewriter, type Term, TermStore, finish, subterms } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ADD, DIV, INT, MOD, REAL, TO_INT, arithmeticPlugin, atMost, below, scale, toReal } from '../src/index.js';
import { preprocessArithmetic } from '../src/simplify/preprocess.js';
import { solveArithmetic } from '../src/simplify/solve.js';

function setUp() {
  const terms = new TermStore();
  const rewriter = new Rewriter(terms, [arithmeticPlugin]);
  const [x, y, z] = ['x', 'y', 'z'].map((name) => terms.fresh(name, INT));
  const [p, q, s] = ['p', 'q', 's'].map((name) => terms.fresh(name, BOOL));
  const preprocess = (assertions: readonly Term[]) => {
    const batch = { terms, budget: new Budget(), assertions, isWhole: false, commit() {}, define() {} };
    finish(preprocessArithmetic(batch));
    return batch.assertions.map((assertion) => rewriter.rewrite(assertion));
  };
  return {
    ...{ terms, x, y, z, p, q, s, r: terms.fresh('r', REAL), preprocess },
    int: (value: number) => terms.value(Rational.from(value), INT),
    real: (value: number) => terms.value(Rational.from(value), REAL),
    plus: (...summands: Term[]) => terms.apply(ADD, summands),
    times: (factor: number, term: Term) => scale(Rational.from(factor), term, terms),
    rewrite: (term: Term) => rewriter.rewrite(term),
  };
}

type Step = readonly [kind: number, first: number, second: number, number: number];
const step = fc.tuple(fc.nat(1000), fc.nat(5), fc.nat(1000), fc.integer({ min: -6, max: 6 })).map((t): Step => t);
const points = fc.array(fc.array(fc.integer({ min: -7, max: 7 }), { minLength: 6, maxLength: 6 }), { minLength: 8 });

/** Builds a shared graph of terms, each step on a recent term and any other, and returns its formulas. */
function build(context: ReturnType<typeof setUp>, steps: Step[], favoursItes: boolean) {
  const { terms, x, y, r, p, q, s, int, plus, times } = context;
  const numbers = favoursItes ? [x, int(0), int(1), int(2), int(3), int(5)] : [x, y, x, y, int(2), x];
  const formulas = [p, q, s];
  for (const [kind, first, second, k] of steps) {
    const [a, b] = [numbers.at(-1 - first)!, numbers[second % numbers.length]];
    const test = formulas[(first + second) % formulas.length];
    const mixed = () => plus(times(k / 4, toReal(a, terms)), second % 2 ? r : times(0.5, toReal(b, terms)));
    const builders = [
      () => terms.ite(test, a, b),
      () => terms.ite(test, int(k), a),
      () => terms.ite(terms.eq(b, int(k)), int(first), terms.ite(terms.eq(b, int(first)), int(k), a)),
      () => terms.ite(test, plus(a, int(k)), a),
      () => plus(times(k, a), b),
      () => terms.eq(a, int(k)),
      () => terms.eq(a, b),
      () => atMost(times(k, a), b, terms),
      () => plus(a, int(k)),
      () => terms.apply(DIV, [a, int(k || 1)]),
      () => terms.apply(MOD, [a, int(k || -1)]),
      () => terms.apply(TO_INT, [mixed()]),
      () => below(mixed(), toReal(b, terms), terms),
      () => terms.eq(mixed(), toReal(b, terms)),
    ];
    const choice = () => terms.ite(test, mixed(), second % 3 ? r : terms.ite(p, toReal(b, terms), times(k, r)));
    if (favoursItes && kind % 5 === 0)
      formulas.push(first % 2 ? terms.eq(choice(), r) : below(choice(), mixed(), terms));
    const term = builders[favoursItes ? kind % 8 : kind % builders.length]();
    (term.sort === BOOL ? formulas : numbers).push(term);
  }
  return { formulas, numbers };
}

function modelAt({ x, y, r, p, q, s }: ReturnType<typeof setUp>, point: number[]) {
  const model = new Model();
  [x, y, r].forEach((unknown, i) => model.set(unknown.operator, [], Rational.of(point[i], unknown === r ? 4 : 1)));
  [p, q, s].forEach((proposition, i) => model.set(proposition.operator, [], point[3 + i] > 0));
  return model;
}

describe('rewriteArithmetic', () => {
  it('keeps the value of every term, and leaves its own results alone', () => {
    const property = fc.property(fc.array(step, { minLength: 20, maxLength: 20 }), points, (steps, points) => {
      const context = setUp();
      const originals = Object.values(build(context, steps, false)).flat();
      const results = originals.map(context.rewrite);
      const unfinished = [...subterms(results)].filter((term) => arithmeticPlugin.rewrite!(term, context.terms));
      expect(unfinished.map(String)).toEqual([]);
      for (const model of points.map((point) => modelAt(context, point))) {
        const values = (list: Term[]) => list.map((term) => model.evaluate(term)).join();
        expect(values(results)).toBe(values(originals));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('gives a constraint, its multiples and its complement one atom', () => {
    const { terms, x, y, r, int, real, plus, times, rewrite } = setUp();
    const atom = rewrite(atMost(x, plus(y, int(1)), terms));
    expect(rewrite(atMost(times(4, x), plus(times(4, y), int(7)), terms))).toBe(atom);
    expect(rewrite(atMost(plus(y, int(2)), x, terms))).toBe(terms.not(atom));
    expect(rewrite(below(toReal(x, terms), plus(toReal(y, terms), real(1.5)), terms))).toBe(atom);
    expect(rewrite(below(times(-2, r), real(-1), terms))).toBe(terms.not(atMost(r, real(0.5), terms)));
  });

  it('refutes an equality by its gcd, and keeps one between leaves', () => {
    const { terms, x, y, int, plus, times, rewrite } = setUp();
    expect(rewrite(terms.eq(plus(times(4, x), times(6, y)), int(3)))).toBe(terms.false);
    expect(rewrite(terms.eq(plus(times(3, x), times(-3, y)), int(0)))).toBe(terms.eq(x, y));
  });

  it('takes whole multiples out of div and mod', () => {
    const { terms, x, y, int, plus, times, rewrite } = setUp();
    const apply = (operator: typeof DIV, term: Term, by: number) => terms.apply(operator, [term, int(by)]);
    expect(rewrite(apply(DIV, x, -1))).toBe(times(-1, x));
    expect(rewrite(apply(MOD, x, -1))).toBe(int(0));
    expect(rewrite(apply(DIV, plus(times(4, x), times(2, y), int(1)), 4))).toBe(plus(x, apply(DIV, y, 2)));
    expect(rewrite(apply(MOD, apply(MOD, x, 12), 4))).toBe(apply(MOD, x, 4));
    expect(rewrite(apply(DIV, x, 0))).toBe(apply(DIV, x, 0));
  });

  it('makes linearly many terms for a deep sum, and for an atom at each step of a counter', () => {
    const { terms, x, y, int, plus, rewrite } = setUp();
    let [total, counter] = [x, x];
    const atoms: Term[] = [];
    for (let i = 0; i < 20_000; i++) {
      total = plus(total, terms.fresh('v', INT));
      counter = plus(counter, int(1));
      atoms.push(atMost(counter, y, terms));
    }
    expect(rewrite(atMost(total, int(0), terms)).args[0].args).toHaveLength(20_001);
    rewrite(terms.and(atoms));
    expect(rewrite(counter)).toBe(plus(x, int(20_000)));
    expect(terms.size).toBeLessThan(20 * 20_000);
  });
});

describe('solveArithmetic', () => {
  it('solves for an Int only where the definition is an integer', () => {
    const { terms, x, y, z, r, int, plus, times } = setUp();
    const solve = (left: Term, right: Term) => solveArithmetic(terms.eq(left, right), () => true, terms);
    expect(solve(times(2, y), plus(x, int(1)))).toEqual([x, plus(times(2, y), int(-1))]);
    expect(solve(times(2, y), times(3, x))).toBeUndefined();
    expect(solve(toReal(z, terms), r)).toEqual([r, toReal(z, terms)]);
    expect(solveArithmetic(terms.eq(toReal(z, terms), r), (unknown) => unknown === z, terms)).toBeUndefined();
    expect(solve(plus(x, y), z)).toBeUndefined();
  });
});

describe('preprocessArithmetic', () => {
  const hasIte = (formulas: Term[]) => [...subterms(formulas)].some((t) => t.operator === ITE && t.sort !== BOOL);

  it('keeps formulas over ites equivalent', () => {
    const property = fc.property(fc.array(step, { minLength: 25, maxLength: 25 }), points, (steps, points) => {
      const context = setUp();
      const { formulas } = build(context, steps, true);
      // As conjunctions they are no rows of a table, so each has to stay equivalent by itself.
      const results = context.preprocess(formulas.map((formula) => context.terms.and([formula, context.terms.true])));
      for (const model of points.map((point) => modelAt(context, point))) {
        const expected = results.map((_, i) => i >= formulas.length || model.evaluate(formulas[i]));
        expect(results.map((result) => model.evaluate(result))).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it('makes a program counter Boolean in linear space', () => {
    const { terms, int, preprocess } = setUp();
    const [STEPS, STATES] = [20, 100];
    let counter = int(0);
    for (let i = 0; i < STEPS; i++) {
      const [before, input] = [counter, terms.fresh('input', BOOL)];
      for (let state = 0; state < STATES; state++) {
        const next = terms.ite(input, int((2 * state + 1) % STATES), int((3 * state + 2) % STATES));
        counter = terms.ite(terms.eq(before, int(state)), next, counter);
      }
    }
    const size = terms.size;
    expect(hasIte(preprocess([terms.eq(counter, int(7))]))).toBe(false);
    expect(terms.size).toBeLessThan(8 * size);
  });

  it('finds the common factor of ites that wrap around', () => {
    const { terms, x, y, z, p, q, int, plus, times, preprocess } = setUp();
    const wrapped = terms.ite(p, x, terms.ite(q, plus(x, int(-16)), plus(x, int(-32))));
    expect(preprocess([terms.eq(wrapped, plus(x, times(16, y), times(32, z), int(8)))])).toContain(terms.false);
  });

  it('lifts a real ite out of its comparisons, unless another use keeps it', () => {
    const { terms, r, p, real, plus, rewrite, preprocess } = setUp();
    const [a, b, ...others] = Array.from({ length: 6 }, () => terms.fresh('v', REAL));
    const choice = terms.ite(p, a, plus(b, real(1)));
    const lifted = terms.ite(p, terms.eq(r, a), terms.eq(r, plus(b, real(1))));
    expect(preprocess([terms.eq(r, choice)])).toEqual([rewrite(lifted)]);
    const inLongSum = atMost(plus(choice, ...others), real(0), terms);
    expect(preprocess([terms.eq(r, choice), inLongSum])).toContain(rewrite(terms.eq(r, choice)));
  });

  it('sums up a full table of weights, and no other', () => {
    const { terms, r, p, q, real, plus, times, rewrite, preprocess } = setUp();
    const signed = (proposition: Term, bit: number) => (bit ? proposition : terms.not(proposition));
    const table = (values: number[]) => [
      ...values.map((value, i) =>
        terms.implies(terms.and([signed(p, i & 1), signed(q, i & 2)]), terms.eq(r, real(value))),
      ),
      atMost(plus(r, terms.fresh('other', REAL)), real(3), terms),
    ];
    const indicator = (proposition: Term) => terms.ite(proposition, real(1), real(0));
    const sum = plus(times(2, indicator(p)), times(5, indicator(q)), real(1));
    expect(preprocess(table([1, 3, 6, 8]))).toContain(rewrite(terms.eq(r, sum)));
    expect(hasIte(preprocess(table([1, 3, 6, 9])))).toBe(false);
    expect(hasIte(preprocess(table([1, 3, 6])))).toBe(false);
  });
});
