import { type Integer, absInt, divExact, lcm, mulInt } from '@dpllt/core';
import { type Constraint, variablesOf } from '../linear/constraint.js';

/**
 * (n + 1)! · max(1, a)^n. Linear constraints on n variables, written with integers of size at most a, have a mixed-integer
 * solution with no value larger than this, or none at all (Bottesch, Haslbeck, Reynaud and Thiemann, "Verifying a Solver
 * for Linear Mixed Integer Arithmetic in Isabelle/HOL").
 */
export function smallSolutionBoundOf(constraints: readonly Constraint[]): bigint {
  let largest: Integer = 1;
  for (const { sum, lower, upper } of constraints) {
    for (const limit of [lower, upper]) {
      if (!limit) continue;
      const numbers = [limit.value.real, ...sum.terms.values()];
      const denominator = numbers.reduce<Integer>((common, { den }) => lcm(common, den), 1);
      for (const { num, den } of numbers) {
        const size = absInt(mulInt(num, divExact(denominator, den)));
        if (size > largest) largest = size;
      }
    }
  }
  const count = BigInt(variablesOf(constraints).length);
  let bound = BigInt(largest) ** count;
  for (let factor = 2n; factor <= count + 1n; factor++) bound *= factor;
  return bound;
}
