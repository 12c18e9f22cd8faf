import { Rational } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Conflict, IncrementalSimplex, type LinearConstraint, solveLinear } from '../src/index.js';
import { type Inequality, added, holds, isContradiction, isSatisfiable, scaled } from './fourier-motzkin.js';

type Indexed = [number, LinearConstraint][];

const NAMES = ['x', 'y', 'z'];

function asWritten({ terms, relation, bound }: LinearConstraint, names = NAMES): Inequality {
  const coefficients = names.map((name) => Rational.from(terms[name] ?? 0));
  return { coefficients, bound: Rational.from(bound), isStrict: !relation.includes('=') };
}

function systemOf(constraints: Indexed, indices: number[], names = NAMES) {
  return constraints.flatMap(([index, constraint]) => {
    const signs = constraint.relation === '=' ? [1, -1] : constraint.relation.includes('<') ? [1] : [-1];
    if (!indices.includes(index)) return [];
    return signs.map((sign) => scaled(asWritten(constraint, names), Rational.from(sign)));
  });
}

function expectSolution(constraints: Indexed, indices: number[], solution: Map<string, Rational>, names = NAMES) {
  const values = names.map((name) => solution.get(name) ?? Rational.ZERO);
  expect(systemOf(constraints, indices, names).every((inequality) => holds(inequality, values))).toBe(true);
}

function expectConflict(constraints: Indexed, indices: number[], { core, farkas }: Conflict<number>) {
  expect(indices).toEqual(expect.arrayContaining(core));
  for (const { index, constraint, coefficient } of farkas) {
    expect(core).toContain(index);
    expect(constraints).toContainEqual([index, constraint]);
    if (constraint.relation !== '=') expect(coefficient.sign()).toBe(constraint.relation.includes('<') ? 1 : -1);
  }
  const sum = farkas.map(({ constraint, coefficient }) => scaled(asWritten(constraint), coefficient)).reduce(added);
  expect(isContradiction(sum)).toBe(true);
  if (new Set(constraints.map(([index]) => index)).size < constraints.length) return;
  for (const omitted of core) {
    const rest = core.filter((index) => index !== omitted);
    expect(isSatisfiable(systemOf(constraints, rest))).toBe(true);
  }
}

const number = fc.oneof(
  { weight: 9, arbitrary: fc.integer({ min: -3, max: 3 }) },
  fc.constantFrom('1/3', -0.5, 2 ** 31, -(2n ** 53n) - 1n),
);
const constraint = fc.record({
  terms: fc.record({ x: number, y: number, z: number }, { requiredKeys: [] }),
  relation: fc.constantFrom('<', '<=', '=', '>=', '>'),
  bound: number,
});
const indexed = fc
  .tuple(fc.array(constraint, { minLength: 3, maxLength: 8 }), fc.constantFrom(3, 99, 99))
  .map(([list, indexCount]): Indexed => list.map((item, i) => [i % indexCount, item]));

describe('IncrementalSimplex', () => {
  it("runs the example of the paper's section 7.5", () => {
    const constraints: Indexed = [
      [1, { terms: { x1: 1 }, relation: '<', bound: 4 }],
      [2, { terms: { x1: 2, x2: -1 }, relation: '>', bound: 0 }],
      [3, { terms: { x1: 1, x2: -2 }, relation: '=', bound: 0 }],
      [4, { terms: { x2: 2 }, relation: '>', bound: 5 }],
      [5, { terms: { x0: 3 }, relation: '>', bound: 7 }],
      [6, { terms: { x3: 3, x2: '1/3' }, relation: '>', bound: 2 }],
    ];
    const simplex = new IncrementalSimplex(constraints);
    expect(simplex.assertAll([1, 2, 3]) ?? simplex.check()).toBeUndefined();
    const mark = simplex.checkpoint();
    expect(simplex.assert(4)).toBeUndefined();
    expect(simplex.check()?.core).toEqual([1, 3, 4]);
    simplex.backtrack(mark);
    expect(simplex.assertAll([5, 6]) ?? simplex.check()).toBeUndefined();
    expectSolution(constraints, [1, 2, 3, 5, 6], simplex.solution(), ['x0', 'x1', 'x2', 'x3']);
  });

  it('gives a solution, or a minimal core whose Farkas sum is a contradiction', () => {
    const property = fc.property(indexed, (constraints) => {
      const indices = constraints.map(([index]) => index);
      const result = solveLinear(constraints);
      if (result.status === 'sat') expectSolution(constraints, indices, result.solution);
      else expectConflict(constraints, indices, result);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });

  it('keeps its laws through assertions and backtracking', () => {
    const property = fc.property(
      indexed,
      fc.array(fc.integer({ min: -3, max: 9 }), { minLength: 10 }),
      (list, steps) => {
        const simplex = new IncrementalSimplex(list);
        const asserted: number[] = [];
        const marks = [simplex.checkpoint()];
        for (const step of steps) {
          if (step >= 0) {
            const [index] = list[step % list.length];
            const conflict = simplex.assert(index) ?? simplex.check();
            if (conflict) expectConflict(list, [...asserted, index], conflict);
            else {
              asserted.push(index);
              marks.push(simplex.checkpoint());
            }
          }
          asserted.length = Math.max(0, asserted.length + Math.min(0, step));
          marks.length = asserted.length + 1;
          simplex.backtrack(marks[asserted.length]);
          expect(simplex.check()).toBeUndefined();
          expectSolution(list, asserted, simplex.solution());
        }
      },
    );
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it('asserts nothing of an index that conflicts', () => {
    const simplex = new IncrementalSimplex([
      ['both', { terms: { x: 1 }, relation: '>', bound: 1 }],
      ['both', { terms: {}, relation: '<', bound: 0 }],
      ['low', { terms: { x: 1 }, relation: '=', bound: -1 }],
    ]);
    expect(simplex.assert('both')?.core).toEqual(['both']);
    expect(simplex.assert('low') ?? simplex.check()).toBeUndefined();
  });

  it('eliminates a long chain of unused variables', () => {
    const link = (i: number): LinearConstraint => ({ terms: { [i + 1]: 1, [i]: -1 }, relation: '=', bound: 1 });
    const result = solveLinear(Array.from({ length: 20000 }, (_, i) => [i, link(i)] as const));
    if (result.status !== 'sat') throw new Error('the chain is satisfiable');
    expect(`${result.solution.get('20000')!.sub(result.solution.get('0')!)}`).toBe('20000');
  });

  it('names what is wrong with a call', () => {
    const make = (item: object) => new IncrementalSimplex([[7, item as LinearConstraint]]);
    expect(() => make({ terms: { x: NaN }, relation: '<', bound: 0 })).toThrow(/constraint 7: NaN/);
    expect(() => make({ terms: { x: 1 }, relation: '!=', bound: 0 })).toThrow(/constraint 7: the relation/);
    expect(() => make({ terms: new Map(), relation: '<', bound: 0 })).toThrow(/plain object/);
    const simplex = make({ terms: { x: 1 }, relation: '<', bound: 0 });
    expect(() => simplex.assert(8)).toThrow(/index 8/);
    const first = simplex.checkpoint();
    simplex.assert(7);
    const second = simplex.checkpoint();
    simplex.backtrack(first);
    expect(() => simplex.backtrack(second)).toThrow(/not a live checkpoint/);
  });
});
