import type { Rational } from '@dpllt/core';
import { INT, REAL, isNumeric } from '@dpllt/theory-arith';
import { type Goal, worthOf } from './criterion.js';
import type { Optimum } from './optimize.js';

const MINUS_INFINITY = '(* (- 1) oo)';

/**
 * How get-objectives shows the goal at `position` of an optimisation: a number if it is at its optimum; else `oo`, a
 * bound with `epsilon`, or the interval that holds the optimum.
 */
export function printWorth(goal: Goal, position: number, optimum: Optimum<unknown>): string {
  if (optimum.status === 'unsat' || !optimum.model || position > optimum.reached) {
    return `(interval ${MINUS_INFINITY} oo)`;
  }
  const format = (value: Rational): string => {
    if (goal.kind !== 'soft' && !isNumeric(goal.term.sort)) return goal.term.sort.format(value);
    return (value.isInteger() ? INT : REAL).format(value);
  };
  const worth = format(worthOf(goal, optimum.model));
  if (position < optimum.reached || optimum.status === 'optimal') return worth;
  const isUp = goal.kind === 'maximize';
  const infinity = isUp ? 'oo' : MINUS_INFINITY;
  if (optimum.status === 'unbounded') return infinity;
  if (optimum.status === 'not-attained') {
    return `(+ ${REAL.format(optimum.bound)} ${isUp ? '(* (- 1.0) epsilon)' : 'epsilon'})`;
  }
  const bound = optimum.bound ? format(optimum.bound) : infinity;
  return isUp ? `(interval ${worth} ${bound})` : `(interval ${bound} ${worth})`;
}
