import { type Budget, Rational, type Task, offerPause } from '@dpllt/core';
import { Basis } from '../lattice/basis.js';
import { Ellipsoid } from '../lattice/ellipsoid.js';
import { roundCentre } from '../lattice/rounding.js';
import { type Triangular, backSubstitute, toInteger } from '../lattice/triangular.js';
import type { Point } from '../linear/affine.js';
import {
  type Constraint,
  type Refutation,
  type Space,
  componentsOf,
  holdsAt,
  variablesOf,
} from '../linear/constraint.js';
import { Diophantine } from '../linear/diophantine.js';
import { unitCubeTest } from './cube.js';
import { eliminateEqualities, separateReals } from './eliminate.js';
import { Relaxation } from './relaxation.js';
import { type Allowance, branchAndBound } from './search.js';
import { followRay, splitUnbounded } from './unbounded.js';

/** A solution, a refutation, or nothing if the allowance ran out. */
export type Verdict = Point | Refutation | undefined;

/** The lattice methods use dense matrices, and take about the fourth power of the dimension. */
const MAX_DIMENSION = 160;
const MAX_ENTRIES = 100_000;

/** The box around the start grows from the first radius, so that solutions are small if they can be. */
const FIRST_RADIUS = 4;
const MIN_GROWTH = 2 ** 4;
const MAX_GROWTH = 2 ** 16;
/** A polyhedron that still grows with a box of this radius is taken to be unbounded. */
const UNBOUNDED_RADIUS = 2 ** 12;
/** The squares of larger numbers would overflow. */
const MAX_RADIUS = 2 ** 400;
const BEAM_WIDTHS = [1, 64];
const WIDE_BEAM = 2048;

/** The ellipsoid of a polyhedron, and whether it has stopped growing with the box. */
export interface Shape {
  readonly basis: Basis;
  readonly matrix: Triangular;
  readonly isBounded: boolean;
}

/**
 * A complete procedure for a conjunction of mixed-integer constraints. It solves the equalities, and for each independent
 * part it changes to a reduced basis, tries the points near the centre, drops the unbounded constraints, and runs branch
 * and bound on what is left, thin directions first.
 */
export class ConjunctionSolver {
  constructor(
    private readonly space: Space,
    private readonly allowance: Allowance,
    private readonly budget: Budget,
  ) {}

  /** `start` gives each variable a value, best one that satisfies the constraints but for integrality. */
  *decide(
    constraints: readonly Constraint[],
    start: Point,
    equations = new Diophantine(this.space, this.budget),
  ): Task<Verdict> {
    const inequalities = eliminateEqualities(constraints, equations, this.space);
    if ('conflict' in inequalities) return inequalities;
    yield* offerPause(this.budget);
    equations.project(start);
    const solution = this.space.round(start);
    for (const part of componentsOf(inequalities).sort((a, b) => a.length - b.length)) {
      if (part.every((constraint) => holdsAt(constraint, solution))) continue;
      const verdict = yield* this.decidePart(part, start);
      if (!(verdict instanceof Map)) return verdict;
      verdict.forEach((value, variable) => solution.set(variable, value));
    }
    equations.lift(solution);
    return solution;
  }

  private *decidePart(constraints: readonly Constraint[], guess: Point): Task<Verdict> {
    const { space, budget } = this;
    const variables = variablesOf(constraints);
    const order = variables.filter((variable) => space.isInteger(variable));
    const isLarge = variables.length > MAX_DIMENSION || variables.length * constraints.length > MAX_ENTRIES;
    // On a small part without reals, rounding in a reduced basis does better.
    const inCube =
      isLarge || order.length < variables.length ? yield* unitCubeTest(constraints, space, budget) : undefined;
    if (inCube) return inCube;
    if (isLarge || order.length === 0) return yield* branchAndBound(constraints, { order }, this.allowance, budget);
    let start = guess;
    if (!constraints.every((constraint) => holdsAt(constraint, guess))) {
      const relaxation = new Relaxation(constraints, budget);
      const core = yield* relaxation.solve();
      if (core) return { conflict: relaxation.explain(core) };
      start = relaxation.point();
    }
    yield* offerPause(budget);
    const shape = yield* this.explore(constraints, start, UNBOUNDED_RADIUS);
    if (shape instanceof Map) return shape;
    return yield* shape.isBounded ? this.search(shape) : this.decideUnbounded(constraints, start);
  }

  private *decideUnbounded(constraints: readonly Constraint[], start: Point): Task<Verdict> {
    const { space, budget } = this;
    const reduction = yield* splitUnbounded(constraints, budget);
    const change = new Diophantine(space, budget);
    const bounded = separateReals(reduction.bounded, change, space);
    change.project(start);
    const shape = yield* this.explore(bounded, start, MAX_RADIUS);
    const verdict = shape instanceof Map ? shape : yield* this.search(shape);
    if (!(verdict instanceof Map)) return verdict;
    const solution = this.space.round(start);
    verdict.forEach((value, variable) => solution.set(variable, value));
    change.lift(solution);
    followRay(reduction, solution);
    return new Map(variablesOf(constraints).map((variable) => [variable, solution.get(variable)!]));
  }

  /** Fits ellipsoids within growing boxes, until one has a solution near its centre, or the box no longer matters. */
  private *explore(constraints: readonly Constraint[], start: Point, maxRadius: number): Task<Point | Shape> {
    const basis = new Basis(constraints, this.space);
    const ellipsoid = new Ellipsoid(basis, start, this.space, this.budget);
    for (let radius = FIRST_RADIUS, growth = 1, lastVolume = -Infinity; ; radius *= growth) {
      const matrix = yield* ellipsoid.fit(radius);
      const volume = basis.vectors.reduce((sum, _, j) => sum - Math.log(matrix[j][j]), 0);
      const idleCount = basis.vectors.filter((_, j) => basis.isIdle(j)).length;
      const isBounded = volume - lastVolume < (idleCount + 0.5) * Math.log(growth);
      const isLast = isBounded || radius >= maxRadius;
      for (const width of basis.realCount > 0 ? [] : isLast ? [...BEAM_WIDTHS, WIDE_BEAM] : BEAM_WIDTHS) {
        const point = roundCentre(basis, matrix, width, this.budget);
        if (point) return point;
      }
      if (isLast) return { basis, matrix, isBounded };
      lastVolume = volume;
      growth = Math.min(Math.max(radius, MIN_GROWTH), MAX_GROWTH);
    }
  }

  protected *search({ basis, matrix }: Shape): Task<Verdict> {
    const order = [...basis.vectors.keys()].filter((j) => j >= basis.realCount && !basis.isIdle(j)).reverse();
    const suggest = (values: readonly Rational[]): Rational => {
      const chosen = new Map(values.map((value, i) => [order[i], value.toNumber()]));
      return Rational.of(toInteger(backSubstitute(matrix, (ideal, j) => chosen.get(j) ?? ideal)[order[values.length]]));
    };
    const verdict = yield* branchAndBound(basis.restated(), { order, suggest }, this.allowance, this.budget);
    return verdict instanceof Map ? basis.pointAt(verdict) : verdict;
  }
}
