import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '@dpllt/core';
import { solveLinear } from 'dpllt/arith';
import { branchAndBound, smallSolutionBound } from 'dpllt/lia';

const row = (terms, relation, bound) => ({ terms, relation, bound });
const indexed = (rows) => [...rows.entries()];

function holds({ terms, relation, bound }, solution) {
  const parts = Object.entries(terms).map(([name, factor]) => solution.get(name).mul(Rational.from(factor)));
  const order = parts.reduce((sum, part) => sum.add(part), Rational.ZERO).compare(Rational.from(bound));
  return { '<': order < 0, '<=': order <= 0, '=': order === 0, '>=': order >= 0, '>': order > 0 }[relation];
}

function expectSolved(rows, integers) {
  const { status, solution } = branchAndBound(indexed(rows), integers, { maxSteps: 100_000 });
  expect(status).toBe('sat');
  expect(rows.filter((constraint) => !holds(constraint, solution))).toEqual([]);
  for (const name of integers) expect(solution.get(name)?.isInteger() ?? true).toBe(true);
}

describe("formula (2) of the paper, the binary logarithm's loop", () => {
  const formula = [
    row({ x: 1 }, '>', 0),
    row({ nextX: 2, x: -1 }, '<=', 0),
    row({ x: 1, nextX: -2 }, '<=', 1),
    row({ nextN: 1, n: -1 }, '=', 1),
    row({ x: 1, nextX: -1 }, '<', 1),
  ];

  it('has a rational solution', () => expectSolved(formula, []));

  it('has no integer solution, whatever n is', () => {
    const result = branchAndBound(indexed(formula), ['x', 'nextX', 'n', 'nextN']);
    expect(result).toEqual({ status: 'unsat', core: [0, 1, 4] });
  });

  it('has the bound 1920', () => expect(smallSolutionBound(indexed(formula))).toBe(1920n));
});

describe('smallSolutionBound', () => {
  it('is positive even if all numbers are 0 or 1', () => {
    expect(smallSolutionBound([[0, row({ x: 1 }, '>', 0)]])).toBe(2n);
    expect(smallSolutionBound([])).toBe(1n);
  });

  it('clears fractions first', () => {
    expect(smallSolutionBound([[0, row({ x: 1, y: '1/10' }, '<=', '7/3')]])).toBe(6n * 70n ** 2n);
  });
});

describe('branchAndBound', () => {
  it('agrees with trying every integer point, and its cores have no solution', () => {
    const small = fc.integer({ min: -6, max: 6 });
    const constraint = fc.record({
      terms: fc.record({ x: small, y: small, r: small }, { requiredKeys: [] }),
      relation: fc.constantFrom('<', '<=', '=', '>=', '>'),
      bound: small,
    });
    const range = [-3, -2, -1, 0, 1, 2, 3];
    const box = ['x', 'y'].flatMap((name) => [row({ [name]: 1 }, '>=', -3), row({ [name]: 1 }, '<=', 3)]);
    const fixing = range.flatMap((x) => range.map((y) => [row({ x: 1 }, '=', x), row({ y: 1 }, '=', y)]));
    const isFeasible = (rows) => fixing.some((fixed) => solveLinear(indexed([...rows, ...fixed])).status === 'sat');
    const property = fc.property(fc.array(constraint, { maxLength: 5 }), (drawn) => {
      const rows = [...drawn, ...box];
      if (isFeasible(rows)) return expectSolved(rows, ['x', 'y']);
      const { status, core } = branchAndBound(indexed(rows), new Set(['x', 'y']));
      expect(status).toBe('unsat');
      expect(isFeasible(core.map((index) => rows[index]))).toBe(false);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('names the bounds that a problem with small domains rests on', () => {
    const small = fc.integer({ min: -6, max: 6 });
    const terms = fc.record({ x: small, y: small, z: small }, { requiredKeys: [] });
    const names = ['x', 'y', 'z'];
    const box = names.flatMap((name) => [row({ [name]: 1 }, '>', -2), row({ [name]: 1 }, '<=', 2)]);
    const idle = [row({ idle: 1 }, '>=', 0), row({ idle: 1 }, '<=', 1)];
    let refuted = 0;
    const property = fc.property(
      fc.array(fc.tuple(terms, fc.constantFrom('=', '<'), small), { maxLength: 3 }),
      (drawn) => {
        const rows = [...idle, ...drawn.map((parts) => row(...parts)), ...box];
        const { status, core } = branchAndBound(indexed(rows), [...names, 'idle']);
        if (status === 'sat') return expectSolved(rows, [...names, 'idle']);
        refuted++;
        expect(Math.min(...core)).toBeGreaterThanOrEqual(idle.length);
        // A rational variable keeps this second run on the simplex.
        const blamed = [...core.map((index) => rows[index]), row({ r: 1 }, '<', 0)];
        expect(branchAndBound(indexed(blamed), names).status).toBe('unsat');
      },
    );
    fc.assert(property, { seed: 2, numRuns: 150 });
    expect(refuted).toBeGreaterThan(20);
  });

  it.each([3n, 9n, 25n, 60n])('sees through a thin rhombus with %i more digits', (digits) => {
    const scale = 10n ** digits;
    const rhombus = (most) => [
      row({ x: 283n * scale, y: -245n * scale - 1n }, '>=', 0),
      row({ x: 283n * scale, y: -245n * scale - 1n }, '<=', most - 1n),
      row({ x: 283n * scale + 1n, y: -245n * scale }, '>=', 1),
      row({ x: 283n * scale + 1n, y: -245n * scale }, '<=', most),
    ];
    expect(branchAndBound(indexed(rhombus(scale)), ['x', 'y'], { maxSteps: 5000 }).status).toBe('unsat');
    expectSolved(rhombus(2n * scale), ['x', 'y']);
  });

  it('solves a system that is too large for the dense methods', () => {
    const names = Array.from({ length: 300 }, (_, i) => `x${i}`);
    const rows = names.slice(2).flatMap((name, i) => {
      const terms = { [names[i]]: 7, [names[i + 1]]: -11, [name]: 5 };
      return [row(terms, '>=', 100 + (i % 7)), row(terms, '<=', 130)];
    });
    expectSolved(rows, names);
  });

  it('lets an index name several constraints, and takes constant ones', () => {
    const odd = [row({ x: 2, y: -4 }, '>=', 1), row({ x: 2, y: -4 }, '<=', 1)].map((half) => ['odd', half]);
    expect(branchAndBound([['fine', row({}, '<', 1)], ...odd], ['x', 'y']).core).toEqual(['odd']);
    expect(branchAndBound([['false', row({}, '<', 0)]], []).core).toEqual(['false']);
  });

  it('stops at a limit', () => {
    const rows = [row({ x: 3, y: 5 }, '=', 1), row({ x: 1, y: -1 }, '>', 7)];
    expect(branchAndBound(indexed(rows), ['x', 'y'], { maxSteps: 1 })).toEqual({
      status: 'unknown',
      reason: 'step limit',
    });
  });

  it('names what is wrong with its input', () => {
    expect(() => branchAndBound([['c', row({ x: 1 }, '!=', 0)]], [])).toThrow(/constraint c: the relation/);
    expect(() => branchAndBound([[7, row({ x: NaN }, '<', 0)]], [])).toThrow(/constraint 7: NaN/);
    expect(() => branchAndBound([], 'xy')).toThrow(/list or set of names/);
  });
});
