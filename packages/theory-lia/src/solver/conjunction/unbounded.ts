import { type Budget, Rational, type Task } from '@dpllt/core';
import { DeltaRational } from '@dpllt/theory-arith';
import { Affine, type Point } from '../linear/affine.js';
import { type Constraint, holdsAt } from '../linear/constraint.js';
import { Relaxation } from './relaxation.js';

/*
 * Bromberger, "A Reduction from Unbounded Linear Mixed Arithmetic Problems into Bounded Problems". Some constraints keep
 * their sum within a finite range, alone or with the help of others. The rest can be dropped, for there is a ray along which
 * all of them get looser while the bounded sums stay as they are.
 */

export interface Reduction {
  readonly bounded: readonly Constraint[];
  readonly unbounded: readonly Constraint[];
  /** In integers. */
  readonly ray: Point;
}

/**
 * Asks for a direction that loosens every one-sided constraint. If there is none, the core has a positive combination
 * that cancels out, so each of its sums is bounded by the others; they are held still, and the rest is asked again.
 */
export function* splitUnbounded(constraints: readonly Constraint[], budget: Budget): Task<Reduction> {
  const cone = new Relaxation(constraints, budget);
  const isBounded = constraints.map(({ lower, upper }) => lower !== undefined && upper !== undefined);
  for (;;) {
    const core = assertDirections(cone, constraints, isBounded) ?? (yield* cone.check());
    if (!core) break;
    for (const index of cone.explain(core)) isBounded[index as number] = true;
    cone.simplex.backtrack(0);
  }
  const direction = new Affine(cone.point());
  const content = direction.content();
  const ray = new Map([...direction.terms].map(([key, rate]) => [key, rate.isZero() ? rate : rate.div(content)]));
  return {
    bounded: constraints.filter((_, i) => isBounded[i]),
    unbounded: constraints.filter((_, i) => !isBounded[i]),
    ray,
  };
}

function assertDirections(
  cone: Relaxation,
  constraints: readonly Constraint[],
  isBounded: readonly boolean[],
): number[] | undefined {
  for (const [reason, { lower }] of constraints.entries()) {
    const row = cone.rows[reason];
    const still = { value: DeltaRational.ZERO, reason };
    const core = isBounded[reason]
      ? (cone.assert(row, false, still) ?? cone.assert(row, true, still))
      : cone.assert(row, !lower, { value: new DeltaRational(lower ? Rational.ONE : Rational.MINUS_ONE), reason });
    if (core) return core;
  }
  return undefined;
}

/** Moves a solution of the bounded constraints along the ray, until it satisfies the others too. */
export function followRay({ unbounded, ray }: Reduction, point: Point): void {
  for (const constraint of unbounded) {
    if (holdsAt(constraint, point)) continue;
    const { sum, lower, upper } = constraint;
    const gap = (lower ?? upper)!.value.sub(new DeltaRational(sum.valueAt(point)));
    const steps = gap.times(sum.valueAt(ray).inverse()).ceil();
    for (const [variable, rate] of ray) point.set(variable, point.get(variable)!.add(rate.mul(steps)));
  }
}
