import type { Model, Series, Task } from '@dpllt/core';
import { type Goal, costOf } from './criterion.js';
import { type Optimiser, type Optimum, type Request } from './optimize.js';

/**
 * Optimises each goal on its own, after the `prior` ones. Each starts from the best for it among the earlier answers,
 * so once there is a model, a goal that gets no time still has one. `requestFor` is given the goal's position.
 */
export function* optimizeEach<Label>(
  series: Series<Label>,
  prior: readonly Goal[],
  goals: readonly Goal[],
  requestFor: (position: number) => Request,
  optimize: Optimiser,
): Task<Optimum<Label>[]> {
  const optima: Optimum<Label>[] = [];
  const models: Model[] = [];
  for (const [position, goal] of goals.entries()) {
    const start = models.sort((a, b) => costOf(goal, a).compare(costOf(goal, b))).at(0);
    const optimum = yield* optimize(series, [...prior, goal], { ...requestFor(position), start });
    if (optimum.status === 'unsat') return goals.map(() => optimum);
    optima.push(optimum);
    if (optimum.model) models.push(optimum.model);
  }
  return optima;
}
