import { describe, expect, it } from 'vitest';
import { Budget, Rational, finish } from '@dpllt/core';
import { DeltaRational, Simplex, sideOf } from '@dpllt/theory-arith';
import { unitCubeTest } from '../src/solver/conjunction/cube.js';
import { ConjunctionSolver } from '../src/solver/conjunction/decide.js';
import { branchAndBound } from '../src/solver/conjunction/search.js';
import { splitUnbounded } from '../src/solver/conjunction/unbounded.js';
import { Affine } from '../src/solver/linear/affine.js';
import { Space, holdsAt, literalsOf } from '../src/solver/linear/constraint.js';
import { Diophantine } from '../src/solver/linear/diophantine.js';
import { congruenceCuts } from '../src/solver/congruences.js';
import { gomoryCut } from '../src/solver/gomory.js';
import { patch } from '../src/solver/patch.js';
import { splitFromProof } from '../src/solver/proof-split.js';
import { Vertex } from '../src/solver/vertex.js';
import { source } from './problems.js';

const budget = new Budget();
const VARIABLES = [0, 1, 2];
const RANGE = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
const toPoint = (values) => new Map(values.map((value, i) => [i, Rational.from(value)]));
const GRID = RANGE.flatMap((x) => RANGE.flatMap((y) => RANGE.map((z) => toPoint([x, y, z]))));

/** The reason of constraint i is 2i for its lower limit and 2i + 1 for its upper. */
function constraintsOf(rows) {
  const limit = (value, reason) =>
    value === undefined ? undefined : { value: new DeltaRational(Rational.from(value)), reason };
  return rows.map(([coefficients, lower, upper], i) => ({
    sum: coefficients.reduce(
      (sum, coefficient, variable) => sum.addTerm(variable, Rational.from(coefficient)),
      new Affine(),
    ),
    lower: limit(lower, 2 * i),
    upper: limit(upper, 2 * i + 1),
  }));
}

/** Three integers within the grid, and a few constraints on them. */
function randomSystem(seed) {
  const { integer, pick, times } = source(seed);
  const slab = (least) => [
    [integer(1, 6), integer(-6, 6), integer(-6, 6)],
    least,
    pick([least, least + 1, least + 4, undefined]),
  ];
  const box = VARIABLES.map((variable) => [VARIABLES.map((other) => Number(other === variable)), -4, 4]);
  return constraintsOf([...box, ...times(integer(2, 4), () => slab(integer(-9, 9)))]);
}

/** The points of the grid that satisfy the limits which a reason names. */
function pointsAllowedBy(reason, constraints) {
  const named = literalsOf(reason).map((index) => {
    const { sum, lower, upper } = constraints[index >> 1];
    return index & 1 ? { sum, upper } : { sum, lower };
  });
  return GRID.filter((point) => named.every((constraint) => holdsAt(constraint, point)));
}

/** Calls `use` for each of many systems whose relaxation is feasible at a fractional point. */
function forFractionalVertices(use) {
  for (let seed = 0; seed < 150; seed++) {
    const constraints = randomSystem(seed);
    const simplex = new Simplex();
    const leaves = VARIABLES.map(() => simplex.addVariable());
    constraints.forEach(({ sum, lower, upper }, i) => {
      const variable = i < leaves.length ? i : simplex.addRow([...sum.terms]);
      simplex.assertBound(sideOf(variable, false), lower.value, lower.reason);
      if (upper) simplex.assertBound(sideOf(variable, true), upper.value, upper.reason);
    });
    const vertex = new Vertex(simplex, { leaves, isInteger: () => true }, budget);
    if (!simplex.check() && vertex.fractional().length > 0) use(vertex, constraints);
  }
}

describe('at a fractional vertex', () => {
  const gomoryCuts = (vertex) => vertex.fractional().flatMap((basic) => gomoryCut(vertex, basic) ?? []);

  it.each([
    ['Gomory cuts', gomoryCuts],
    ['congruence cuts', congruenceCuts],
  ])('%s remove the vertex, and no integer point that their reasons allow', (_, cutsAt) => {
    let count = 0;
    forFractionalVertices((vertex, constraints) => {
      for (const { sum, reason } of cutsAt(vertex)) {
        expect(sum.valueAt(vertex.point()).sign()).toBe(1);
        expect(pointsAllowedBy(reason, constraints).some((point) => sum.valueAt(point).sign() > 0)).toBe(false);
        count++;
      }
    });
    expect(count).toBeGreaterThan(20);
  });

  it('a split from a proof passes through the vertex, and through no integer point', () => {
    let count = 0;
    forFractionalVertices((vertex) => {
      const sum = splitFromProof(vertex, Infinity);
      if (!sum) return;
      expect(sum.valueAt(vertex.point()).isZero()).toBe(true);
      expect(sum.constant.div(sum.content()).isInteger()).toBe(false);
      count++;
    });
    expect(count).toBeGreaterThan(20);
  });

  it('patching keeps every bound, and every integer value an integer', () => {
    let repaired = 0;
    forFractionalVertices((vertex, constraints) => {
      const before = vertex.fractional();
      for (const basic of before) patch(vertex, basic);
      expect(constraints.every((constraint) => holdsAt(constraint, vertex.point()))).toBe(true);
      expect(before).toEqual(expect.arrayContaining(vertex.fractional()));
      repaired += before.length - vertex.fractional().length;
    });
    expect(repaired).toBeGreaterThan(10);
  });
});

describe('on a conjunction', () => {
  const integers = () => new Space(() => true);
  const unlimited = () => ({ left: Infinity, branches: 0 });

  it.each([
    ['plain branch and bound', (system) => branchAndBound(system, { order: VARIABLES }, unlimited(), budget)],
    [
      'the whole procedure',
      (system) => new ConjunctionSolver(integers(), unlimited(), budget).decide(system, toPoint([0, 0, 0])),
    ],
  ])('%s gives a solution, or a core that no integer point satisfies', (_, decide) => {
    const counts = { solutions: 0, cores: 0 };
    for (let seed = 0; seed < 150; seed++) {
      const constraints = randomSystem(seed);
      const verdict = finish(decide(constraints));
      if (verdict instanceof Map) {
        expect(VARIABLES.every((variable) => verdict.get(variable).isInteger())).toBe(true);
        expect(constraints.every((constraint) => holdsAt(constraint, verdict))).toBe(true);
      } else expect(pointsAllowedBy(verdict.conflict, constraints)).toEqual([]);
      counts[verdict instanceof Map ? 'solutions' : 'cores']++;
    }
    expect(Math.min(counts.solutions, counts.cores)).toBeGreaterThan(30);
  });

  it('plain branch and bound ends on an endless strip, at the small-solution bound', () => {
    const strip = constraintsOf([[[3, -3], 1, 2]]);
    const verdict = finish(branchAndBound(strip, { order: [0, 1] }, { left: 100_000, branches: 0 }, budget));
    expect(literalsOf(verdict.conflict).sort()).toEqual([0, 1]);
  });

  it('the cube test solves a wide cone, and passes on a narrow strip', () => {
    const cone = constraintsOf([
      [[5, -7], 1],
      [[-7, 10], 1],
    ]);
    const point = finish(unitCubeTest(cone, integers(), budget));
    expect([...point.values()].every((value) => value.isInteger())).toBe(true);
    expect(cone.every((constraint) => holdsAt(constraint, point))).toBe(true);
    expect(finish(unitCubeTest(constraintsOf([[[5, -7], 1, 3]]), integers(), budget))).toBeUndefined();
  });

  it('the sides of a prism are bounded, and its lid is not', () => {
    const prism = constraintsOf([
      [[1, 0, -1], 0],
      [[0, 1, -1], 0],
      [[1, 1, -2], undefined, 5],
      [[1, 1, 1], 7],
    ]);
    const { bounded, ray } = finish(splitUnbounded(prism, budget));
    expect(bounded).toEqual(prism.slice(0, 3));
    expect(ray).toEqual(toPoint([1, 1, 1]));
  });
});

describe('the equation solver', () => {
  it('blames no equation whose part cancels out', () => {
    const equations = new Diophantine(new Space(() => true), budget);
    const rows = [[[1, 0, 0]], [[3, 1, 0]], [[6, 2, 4]]];
    const [fixed, defining, odd] = constraintsOf(rows).map(({ sum }) => sum);
    equations.add(fixed, 0);
    equations.add(defining, 1);
    odd.constant = Rational.of(2);
    expect(literalsOf(equations.add(odd, 2).conflict).sort()).toEqual([1, 2]);
  });
});
