import { type Limits, Series, type Task, finish } from '@dpllt/core';
import { type AsyncOptions, IncompleteError, type Problem, drive, progressReporter } from '@dpllt/api';
import { ParetoFront } from '../pareto.js';
import type { Goals } from './goals.js';
import type { Best } from './types.js';

const NO_OPTIMUM = { unbounded: 'an objective is unbounded', 'not-attained': 'an objective does not attain its bound' };

/** Goes through a Pareto front on a copy of the problem, so the solver is free meanwhile. */
export class FrontWalk {
  private readonly series: Series<string>;
  private readonly front: ParetoFront;

  constructor(
    problem: Problem,
    private readonly goals: Goals,
    limits: Limits,
  ) {
    if (goals.listed.length === 0) throw new RangeError('a Pareto front needs at least one objective');
    this.series = new Series(problem.copy(problem.assertions), limits);
    this.front = new ParetoFront(goals.prior, goals.listed);
  }

  *points(): Generator<Best<unknown>, void> {
    for (let point; (point = finish(this.next()));) yield point;
  }

  async *pointsAsync(onProgress: AsyncOptions['onProgress']): AsyncGenerator<Best<unknown>, void> {
    const onPause = progressReporter(onProgress, () => this.series.session.statistics());
    for (let point; (point = await drive(this.next(), onPause));) yield point;
  }

  private *next(): Task<Best<unknown> | undefined> {
    const optimum = yield* this.front.next(this.series, { assumptions: this.goals.assumed });
    if (optimum.status === 'unsat') return undefined;
    if (optimum.status === 'optimal') return this.goals.bestOf(optimum.model);
    throw new IncompleteError(optimum.status === 'unknown' ? optimum.reason : NO_OPTIMUM[optimum.status]);
  }
}
