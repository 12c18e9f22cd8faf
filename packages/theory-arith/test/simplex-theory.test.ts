import { Operator, Rational, Session, type Term } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { INT, LinearSum, REAL, SimplexTheory, arithmeticPlugin, atMost, below } from '../src/index.js';
import { type Inequality, isSatisfiable, scaled } from './fourier-motzkin.js';

function open(propagatesBounds: boolean, simplify: boolean) {
  const create: typeof arithmeticPlugin.create = (host) => new SimplexTheory(host, { propagatesBounds });
  return new Session({ plugins: [{ ...arithmeticPlugin, create }], simplify });
}

const tiny = fc.integer({ min: -2, max: 2 });
const ATOM_COUNT = 7;
const problem = fc.record({
  sums: fc.array(fc.tuple(tiny, tiny, tiny), { minLength: 4, maxLength: 4 }),
  atoms: fc.array(fc.record({ sum: fc.nat(6), factor: tiny, bound: tiny, isEquality: fc.boolean() }), {
    minLength: ATOM_COUNT,
    maxLength: ATOM_COUNT,
  }),
  clauses: fc.array(fc.array(fc.nat(2 * ATOM_COUNT - 1), { minLength: 1, maxLength: 3 }), {
    minLength: 6,
    maxLength: 9,
  }),
});

/** Whether one way to satisfy each clause can be added to the system. */
function canExtend(system: Inequality[], clauses: Inequality[][][]): boolean {
  if (!isSatisfiable(system)) return false;
  return (
    clauses.length === 0 || clauses[0].some((way) => canExtend([...new Set([...system, ...way])], clauses.slice(1)))
  );
}

describe('SimplexTheory', () => {
  it.each([
    [false, false],
    [true, false],
    [true, true],
  ])('agrees with a case split over Fourier-Motzkin (propagation %s, simplification %s)', (propagates, simplify) => {
    const answers = new Set<string>();
    const property = fc.property(problem, ({ sums, atoms, clauses }) => {
      const session = open(propagates, simplify);
      const { terms } = session;
      const unknowns = ['x', 'y', 'z'].map((name) => terms.fresh(name, REAL));
      const shapes = [[1, 0, 0], [0, 1, 0], [0, 0, 1], ...sums];
      const literals = atoms.flatMap(({ sum, factor, bound, isEquality }): [Term, Inequality[][]][] => {
        const coefficients = shapes[sum].map((coefficient) => Rational.from(coefficient * factor));
        const left = new LinearSum();
        unknowns.forEach((unknown, i) => left.addLeaf(unknown, coefficients[i]));
        const sides = [left.toTerm(REAL, terms), terms.value(Rational.from(bound), REAL)] as const;
        const [le, lt] = [false, true].map((isStrict) => ({ coefficients, bound: Rational.from(bound), isStrict }));
        const [ge, gt] = [le, lt].map((inequality) => scaled(inequality, Rational.MINUS_ONE));
        const atom = isEquality ? terms.eq(...sides) : atMost(...sides, terms);
        return [
          [atom, isEquality ? [[le, ge]] : [[le]]],
          [terms.not(atom), isEquality ? [[lt], [gt]] : [[gt]]],
        ];
      });
      const ways = clauses.map((clause) => clause.flatMap((literal) => literals[literal][1]));
      clauses.forEach((clause, i) => {
        session.assert(terms.or(clause.map((literal) => literals[literal][0])));
        if (i !== 3 && i !== clauses.length - 1) return;
        const { status } = session.check();
        answers.add(status);
        expect(status).toBe(canExtend([], ways.slice(0, i + 1)) ? 'sat' : 'unsat');
      });
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
    expect(answers.size).toBe(2);
  });

  it('rounds the bounds of integer sums', () => {
    const session = open(false, false);
    const { terms } = session;
    const even = new LinearSum().addLeaf(terms.fresh('x', INT), Rational.from(2));
    const sum = even.addLeaf(terms.fresh('y', INT), Rational.from(-4)).toTerm(INT, terms);
    session.assert(below(terms.value(Rational.ZERO, INT), sum, terms));
    session.assert(below(sum, terms.value(Rational.from(2), INT), terms));
    expect(session.check().status).toBe('unsat');
  });

  it('keeps the arguments of a function apart where there is room', () => {
    const session = open(true, true);
    const { terms } = session;
    const f = new Operator('f', { domain: [REAL], range: REAL });
    const number = (value: number) => terms.value(Rational.from(value), REAL);
    for (let i = 0; i < 8; i++) {
      const x = terms.fresh(`x${i}`, REAL);
      session.assert(terms.and([below(number(0), x, terms), below(x, number(1), terms)]));
      session.assert(terms.eq(terms.apply(f, [x]), number(i)));
    }
    expect(session.check().status).toBe('sat');
    expect(session.statistics().interfaceLemmas).toBe(0);
  });
});
