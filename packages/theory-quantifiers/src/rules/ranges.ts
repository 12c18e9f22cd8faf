import { NOT, Rational, type Sort, type Term, type Value } from '@dpllt/core';
import { INT, LE, LinearSum } from '@dpllt/theory-arith';
import type { Rule } from './rule.js';
import type { Shapes } from './shapes.js';

/** Ground sums between which an Int variable lies in every counterexample. */
export interface Range {
  readonly lower: LinearSum;
  readonly upper: LinearSum;
}

/** The values of a sort that has at most `limit`. */
export function membersOf({ domain }: Sort, limit: number): readonly Value[] | undefined {
  return (domain?.size ?? domain?.members?.length ?? Infinity) <= limit ? domain!.members : undefined;
}

/** upper - lower. */
export function spanOf({ lower, upper }: Range): LinearSum {
  return upper.times(Rational.ONE).addSum(lower, Rational.MINUS_ONE);
}

/** Propagates the bounds in the conjuncts, so that 0 ≤ i < j < n bounds both variables. A number is the better bound. */
export function rangesOf({ variables, conjuncts }: Rule, shapes: Shapes): Map<Term, Range> {
  const [lowers, uppers] = [new Map<Term, LinearSum>(), new Map<Term, LinearSum>()];
  const sums = conjuncts.flatMap((conjunct) => atMostZero(conjunct) ?? []);
  const tighten = (variable: Term, sum: LinearSum): boolean => {
    const factor = sum.coefficients.get(variable)!;
    if (!variables.includes(variable) || !factor.abs().equals(Rational.ONE)) return false;
    const least = new LinearSum(sum.constant);
    for (const [leaf, coefficient] of sum.coefficients) {
      if (leaf === variable) continue;
      const bound = shapes.isGround(leaf) ? LinearSum.of(leaf) : (coefficient.sign() > 0 ? lowers : uppers).get(leaf);
      if (!bound) return false;
      least.addSum(bound, coefficient);
    }
    const bounds = factor.sign() > 0 ? uppers : lowers;
    const known = bounds.get(variable);
    if (known && (known.coefficients.size === 0 || least.coefficients.size > 0)) return false;
    bounds.set(variable, least.times(factor.neg()));
    return true;
  };
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const sum of sums) for (const leaf of sum.coefficients.keys()) if (tighten(leaf, sum)) isChanged = true;
  }
  const bounded = variables.filter((variable) => lowers.has(variable) && uppers.has(variable));
  return new Map(bounded.map((variable) => [variable, { lower: lowers.get(variable)!, upper: uppers.get(variable)! }]));
}

/** A comparison of integers as a sum that is at most zero. */
function atMostZero(formula: Term): LinearSum | undefined {
  const { operator, args } = formula.operator === NOT ? formula.args[0] : formula;
  if (operator !== LE || args[0].sort !== INT) return undefined;
  if (formula.operator !== NOT) return LinearSum.difference(args[0], args[1]);
  return LinearSum.difference(args[1], args[0]).addSum(new LinearSum(Rational.ONE), Rational.ONE);
}
