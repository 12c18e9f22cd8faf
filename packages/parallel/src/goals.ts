// Goals travel as the cargo of a problem.
import { Rational, type Term } from '@dpllt/core';
import type { Goal } from '@dpllt/optimize/criterion';
import type { PackedGoal } from './messages.js';

export function packGoals(goals: readonly Goal[]): { packed: PackedGoal[]; cargo: Term[] } {
  const pack = (goal: Goal): PackedGoal =>
    goal.kind === 'soft'
      ? { kind: goal.kind, weights: goal.constraints.map(({ weight }) => `${weight}`) }
      : { kind: goal.kind };
  const termsOf = (goal: Goal): Term[] =>
    goal.kind === 'soft' ? goal.constraints.map(({ formula }) => formula) : [goal.term];
  return { packed: goals.map(pack), cargo: goals.flatMap(termsOf) };
}

export function cargoCountOf(packed: readonly PackedGoal[]): number {
  return packed.reduce((count, goal) => count + (goal.kind === 'soft' ? goal.weights.length : 1), 0);
}

export function unpackGoals(packed: readonly PackedGoal[], cargo: readonly Term[]): Goal[] {
  let next = 0;
  return packed.map((goal) => {
    if (goal.kind !== 'soft') return { kind: goal.kind, term: cargo[next++] };
    const constraints = goal.weights.map((weight) => ({ formula: cargo[next++], weight: Rational.from(weight) }));
    return { kind: goal.kind, constraints };
  });
}
