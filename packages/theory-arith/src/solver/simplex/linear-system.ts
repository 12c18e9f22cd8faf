import type { Budget, Rational } from '@dpllt/core';
import type { DeltaRational } from './delta.js';

/** Σ coefficient · unknown = constant. */
export interface LinearEquation {
  readonly coefficients: Map<number, Rational>;
  constant: DeltaRational;
}

/**
 * Solves a sparse system exactly, by Gaussian elimination in an order that keeps it sparse. The equations are used up.
 * Those that say nothing new are ignored, even if they contradict the others. Undefined if an unknown is left open.
 */
export function solveSystem(equations: LinearEquation[], budget?: Budget): Map<number, DeltaRational> | undefined {
  const having = new Map<number, Set<LinearEquation>>();
  for (const equation of equations) {
    for (const unknown of equation.coefficients.keys()) {
      having.set(unknown, (having.get(unknown) ?? new Set<LinearEquation>()).add(equation));
    }
  }
  const open = new Set(equations);
  const steps: [unknown: number, equation: LinearEquation][] = [];
  for (let step; (step = choosePivot(open, having));) {
    const [unknown, pivot] = step;
    steps.push(step);
    open.delete(pivot);
    for (const other of pivot.coefficients.keys()) having.get(other)!.delete(pivot);
    for (const target of having.get(unknown)!) {
      const factor = target.coefficients.get(unknown)!.div(pivot.coefficients.get(unknown)!).neg();
      target.constant = target.constant.add(pivot.constant.times(factor));
      for (const [other, coefficient] of pivot.coefficients) {
        const added = coefficient.mul(factor);
        const sum = target.coefficients.get(other)?.add(added) ?? added;
        if (sum.isZero()) {
          target.coefficients.delete(other);
          having.get(other)!.delete(target);
        } else {
          target.coefficients.set(other, sum);
          having.get(other)!.add(target);
        }
      }
      budget?.enforce(pivot.coefficients.size);
    }
  }
  if (steps.length < having.size) return undefined;

  const values = new Map<number, DeltaRational>();
  for (const [unknown, { coefficients, constant }] of steps.reverse()) {
    let rest = constant;
    for (const [other, factor] of coefficients)
      if (other !== unknown) rest = rest.sub(values.get(other)!.times(factor));
    values.set(unknown, rest.times(coefficients.get(unknown)!.inverse()));
    budget?.enforce(coefficients.size);
  }
  return values;
}

/** The entry that causes least fill (Markowitz). */
function choosePivot(
  open: Set<LinearEquation>,
  having: ReadonlyMap<number, ReadonlySet<LinearEquation>>,
): [number, LinearEquation] | undefined {
  let best: [number, LinearEquation] | undefined;
  let leastFill = Infinity;
  for (const equation of open) {
    const { size } = equation.coefficients;
    if (size === 0) open.delete(equation);
    for (const unknown of equation.coefficients.keys()) {
      const fill = (size - 1) * (having.get(unknown)!.size - 1);
      if (fill === 0) return [unknown, equation];
      if (fill >= leastFill) continue;
      best = [unknown, equation];
      leastFill = fill;
    }
  }
  return best;
}
