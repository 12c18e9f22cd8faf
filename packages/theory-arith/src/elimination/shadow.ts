import { type Budget, type Integer, Rational, type Task, type Term, lcm, negInt, resuming } from '@dpllt/core';
import { sideOf } from '../solver/simplex/bounds.js';
import { DeltaRational } from '../solver/simplex/delta.js';
import { minimize, roomTowards } from '../solver/simplex/optimize.js';
import { type Monomial, Simplex } from '../solver/simplex/simplex.js';
import { LinearSum } from '../language/linear.js';
import type { Condition } from './condition.js';
import { Cone, type Vector } from './cone.js';

const ONE = new DeltaRational(Rational.ONE);

/** No core is ever read here. */
const NO_REASON = 0;

/** The hull of some vertices can have far more facets than the whole shadow. Past this many, the method gives up. */
const MAX_FACETS = 5000;

/**
 * Eliminates real `variables` from a conjunction of equations and weak inequalities, without redundancy; undefined if
 * it gives up. This is the convex hull method (Lassez and Lassez, "Quantifier Elimination for Conjunctions of Linear
 * Constraints via a Convex Hull Algorithm"): the hull of some vertices of the shadow grows, until linear programming
 * finds nothing beyond any of its facets. The work follows the size of the result, not the number of variables.
 */
export function* shadowOf(
  variables: ReadonlySet<Term>,
  conditions: readonly Condition[],
  currentBudget: () => Budget,
): Task<Condition[] | undefined> {
  const kept = [...new Set(conditions.flatMap(({ sum }) => [...sum.coefficients.keys()]))].filter(
    (leaf) => !variables.has(leaf),
  );
  const polyhedron = new Polyhedron(kept, conditions, currentBudget);
  const hull = new Cone(kept.length + 1);
  const confirmed = new Set<Vector>();
  for (;;) {
    const equation = hull.equations.find((vector) => !confirmed.has(vector));
    const normal = equation ?? hull.facets.find((facet) => !confirmed.has(facet.normal))?.normal;
    if (!normal) break;
    const rays =
      (yield* polyhedron.raysBeyond(normal)) ?? (equation && (yield* polyhedron.raysBeyond(normal.map(negInt))));
    if (!rays) confirmed.add(normal);
    for (const ray of rays ?? []) yield* hull.add(ray);
    if (hull.facets.length > MAX_FACETS) return undefined;
    yield;
  }
  const sumOf = (normal: Vector): LinearSum => {
    const sum = new LinearSum(Rational.of(negInt(normal[0])));
    kept.forEach((leaf, i) => sum.addLeaf(leaf, Rational.of(negInt(normal[i + 1]))));
    return sum;
  };
  return [
    ...hull.equations.map((normal): Condition => ({ sum: sumOf(normal), relation: '=' })),
    ...hull.facets.map(({ normal }): Condition => ({ sum: sumOf(normal), relation: '<=' })),
  ];
}

/**
 * The conditions as a cone, so that vertices and unbounded directions are both rays: simplex variable 0 is a scale,
 * at least zero, that multiplies each constant. The kept leaves are the variables after it.
 */
class Polyhedron {
  private readonly simplex = new Simplex();
  /** The sum of all slacks. Fixing it would cut the cone in a polytope, whose vertices are the extreme rays. */
  private readonly size: number;

  constructor(
    kept: readonly Term[],
    conditions: readonly Condition[],
    private readonly currentBudget: () => Budget,
  ) {
    const { simplex } = this;
    const scale = simplex.addVariable();
    const columns = new Map(kept.map((leaf) => [leaf, simplex.addVariable()]));
    const slacks: Monomial[] = [[scale, Rational.ONE]];
    simplex.assertBound(sideOf(scale, false), DeltaRational.ZERO, NO_REASON);
    for (const { sum, relation } of conditions) {
      const row: Monomial[] = [[scale, sum.constant.neg()]];
      for (const [leaf, coefficient] of sum.coefficients) {
        if (!columns.has(leaf)) columns.set(leaf, simplex.addVariable());
        row.push([columns.get(leaf)!, coefficient.neg()]);
      }
      const slack = simplex.addRow(row);
      simplex.assertBound(sideOf(slack, false), DeltaRational.ZERO, NO_REASON);
      if (relation === '=') simplex.assertBound(sideOf(slack, true), DeltaRational.ZERO, NO_REASON);
      else slacks.push([slack, Rational.ONE]);
    }
    this.size = simplex.addRow(slacks);
  }

  /**
   * The shadow of the extreme ray that goes farthest into normal · w < 0, for its size; undefined if none does. A ray
   * of size zero is half of a line, and comes with the other half.
   */
  *raysBeyond(normal: Vector): Task<Vector[] | undefined> {
    const { simplex } = this;
    const excess = simplex.addRow(normal.map((entry, variable) => [variable, Rational.of(negInt(entry))]));
    const checkpoint = simplex.checkpoint();
    simplex.assertBound(sideOf(excess, false), ONE, NO_REASON);
    let rays: Vector[] | undefined;
    const core = yield* this.pausing((budget) => simplex.check(budget));
    if (!core) {
      const size = yield* this.pausing((budget) => minimize(simplex, this.size, budget)!);
      this.moveToVertex();
      const values = normal.map((_, variable) => simplex.value(variable).real);
      const factor = Rational.of(values.reduce<Integer>((common, { den }) => lcm(common, den), 1));
      const ray = values.map((value) => value.mul(factor).num);
      rays = size.real.isZero() ? [ray, ray.map(negInt)] : [ray];
    }
    simplex.backtrack(checkpoint);
    return rays;
  }

  /** The work may be spread over several checks, each with a budget of its own. */
  private pausing<T>(step: (budget: Budget) => T): Task<T> {
    return resuming(this.currentBudget(), () => step(this.currentBudget()));
  }

  /** At an optimum, a non-basic variable that is at no bound does not affect the objective: move it until one stops it. */
  private moveToVertex(): void {
    const { simplex } = this;
    for (let variable = 0; variable < simplex.variableCount; variable++) {
      const [down, up] = [sideOf(variable, false), sideOf(variable, true)];
      if (simplex.isBasic(variable) || simplex.isAtBound(down) || simplex.isAtBound(up)) continue;
      const stop = (roomTowards(simplex, down) ?? roomTowards(simplex, up))?.side;
      if (stop === undefined) continue;
      if (stop >> 1 === variable) simplex.move(variable, simplex.bounds.at(stop)!);
      else simplex.pivot(stop >> 1, variable, simplex.bounds.at(stop)!);
    }
  }
}
