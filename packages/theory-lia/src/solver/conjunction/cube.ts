import { type Budget, Rational, type Task } from '@dpllt/core';
import { DeltaRational } from '@dpllt/theory-arith';
import type { Point } from '../linear/affine.js';
import type { Constraint, Limit, Space } from '../linear/constraint.js';
import { Relaxation } from './relaxation.js';

/**
 * The unit cube test (Bromberger and Weidenbach, "Fast Cube Tests for LIA Constraint Solving"). Rounding the integer
 * variables changes a sum by at most half the total size of their coefficients. So a point that keeps that distance from
 * every limit rounds to a solution. The constraints must have integer coefficients.
 */
export function* unitCubeTest(
  constraints: readonly Constraint[],
  space: Space,
  budget: Budget,
): Task<Point | undefined> {
  const shrunk: Constraint[] = [];
  for (const { sum, lower, upper } of constraints) {
    let norm = Rational.ZERO;
    for (const [variable, coefficient] of sum.terms) if (space.isInteger(variable)) norm = norm.add(coefficient.abs());
    const half = norm.div(Rational.of(2));
    // An integer cannot pass its limit by just a half.
    const margin = space.realOf(sum) === undefined ? half.floor() : half;
    shrunk.push({ sum, lower: moved(lower, margin), upper: moved(upper, margin.neg()) });
  }
  const relaxation = new Relaxation(shrunk, budget);
  return (yield* relaxation.solve()) ? undefined : space.round(relaxation.point());
}

function moved(limit: Limit | undefined, by: Rational): Limit | undefined {
  return limit && { ...limit, value: limit.value.add(new DeltaRational(by)) };
}
