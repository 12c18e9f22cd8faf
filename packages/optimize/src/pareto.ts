import type { Rational, Series, Task, Term } from '@dpllt/core';
import { type Goal, costOf, criterionOf } from './criterion.js';
import { type Optimum, type Request, Run } from './optimize.js';
import type { Search } from './search.js';

/**
 * The models in which no goal can be improved except at the expense of another, one for each combination of costs. The
 * `prior` goals are optimised first.
 *
 * Take any model that beats each known point in some goal. Among the models that are nowhere worse than it, optimise the
 * goals in their order. Whatever dominated the result would be among those models too, so it is a new point.
 */
export class ParetoFront {
  /** The costs of each point so far. */
  private readonly points: Rational[][] = [];

  constructor(
    private readonly prior: readonly Goal[],
    private readonly goals: readonly Goal[],
  ) {}

  /** Another point, as `optimal`; or `unsat` if there are no more. */
  *next<Label>(series: Series<Label>, request: Omit<Request, 'gap' | 'start'>): Task<Optimum<Label>> {
    const optimum = yield* new ParetoRun(series, this.prior, this.goals, this.points, request).perform();
    if (optimum.status === 'optimal') this.points.push(this.goals.map((goal) => costOf(goal, optimum.model)));
    if (optimum.status !== 'unknown') return optimum;
    // A bound that holds among the models around one is no bound on the goal.
    return { ...optimum, reached: Math.min(optimum.reached, this.prior.length), bound: undefined };
  }
}

class ParetoRun<Label> extends Run<Label> {
  constructor(
    series: Series<Label>,
    private readonly prior: readonly Goal[],
    private readonly rivals: readonly Goal[],
    private readonly points: readonly Rational[][],
    request: Request,
  ) {
    super(series, [...prior, ...rivals], request);
  }

  protected override *prepare(
    position: number,
    search: Search,
    assumptions: readonly Term[],
  ): Task<Optimum<Label> | void> {
    if (position !== this.prior.length) return;
    const { series, rivals, points } = this;
    const criteria = rivals.map((goal) => criterionOf(goal, series.session));
    for (const costs of points) search.require(search.terms.or(criteria.map(({ below }, k) => below(costs[k]))));
    if (points.length > 0) {
      const outcome = yield* series.check(assumptions);
      if (outcome.status === 'unsat') return outcome;
      search.improve(outcome.model);
    }
    criteria.forEach(({ atMost }, k) => search.require(atMost(costOf(rivals[k], search.best))));
  }
}
