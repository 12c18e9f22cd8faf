import { Rational } from '@dpllt/core';
import { DeltaRational } from '@dpllt/theory-arith';
import { Affine } from '../linear/affine.js';
import { type Constraint, type Limit, type Refutation, type Space, isEquality, restate } from '../linear/constraint.js';
import type { Diophantine } from '../linear/diophantine.js';

/** Adds an equality to the solver. */
export function addEquality(equations: Diophantine, { sum, lower, upper }: Constraint): Refutation | undefined {
  return equations.add(new Affine(sum.terms, lower!.value.real.neg()), [lower!.reason, upper!.reason]);
}

/**
 * Moves the equalities into `equations`, and restates the other constraints in its free variables. Rounding their limits
 * and merging parallel ones can bring more equalities to light, so it repeats until there are none.
 */
export function eliminateEqualities(
  given: readonly Constraint[],
  equations: Diophantine,
  space: Space,
): Constraint[] | Refutation {
  for (let constraints = given; ;) {
    for (const equality of constraints.filter(isEquality).sort((a, b) => a.sum.terms.size - b.sum.terms.size)) {
      const refutation = addEquality(equations, equality);
      if (refutation) return refutation;
    }
    const bySum = new Map<string, Constraint>();
    for (const constraint of constraints) {
      if (isEquality(constraint)) continue;
      const rewritten = equations.rewrite(constraint.sum);
      const restated = restate(constraint, rewritten.sum, equations.reasonOf(rewritten), space);
      const key = [...restated.sum.terms].sort((a, b) => a[0] - b[0]).join();
      const { sum, lower, upper } = intersect(restated, bySum.get(key) ?? (key === '' ? ZERO_IS_ZERO : restated));
      if (lower && upper && lower.value.compare(upper.value) > 0) return { conflict: [lower.reason, upper.reason] };
      if (key !== '') bySum.set(key, { sum, lower, upper });
    }
    const remaining = [...bySum.values()];
    if (!remaining.some(isEquality)) return remaining;
    constraints = remaining;
  }
}

/**
 * Changes the real variables so that each is the sum of one of the constraints. A direction in which no constraint
 * changes then moves integers only (Bromberger's mixed echelon form).
 */
export function separateReals(constraints: readonly Constraint[], equations: Diophantine, space: Space): Constraint[] {
  const named = new Set<number>();
  return constraints.map((constraint) => {
    let { sum } = equations.rewrite(constraint.sum);
    const real = [...sum.terms.keys()].find((variable) => !space.isInteger(variable) && !named.has(variable));
    if (real !== undefined) {
      const parameter = equations.name(sum, real);
      named.add(parameter);
      sum = new Affine([[parameter, Rational.ONE]]);
    }
    return restate(constraint, sum, [], space);
  });
}

const AT_ZERO: Limit = { value: DeltaRational.ZERO, reason: [] };
const ZERO_IS_ZERO: Constraint = { sum: new Affine(), lower: AT_ZERO, upper: AT_ZERO };

function intersect(a: Constraint, b: Constraint): Constraint {
  return { sum: a.sum, lower: tighter(a.lower, b.lower, 1), upper: tighter(a.upper, b.upper, -1) };
}

function tighter(a: Limit | undefined, b: Limit | undefined, inwards: number): Limit | undefined {
  return !b || (a && a.value.compare(b.value) === inwards) ? a : b;
}
