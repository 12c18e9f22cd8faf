import { type Limits, Rational, Series, type Task } from '@dpllt/core';
import { type Problem, explaining, snapshot } from '@dpllt/api';
import { optimizeEach } from '../box.js';
import { type Found, type Optimiser, type Request, optimize } from '../optimize.js';
import type { Standing } from '../progress.js';
import { Goals, type Soft } from './goals.js';
import { hintsOf } from './hint.js';
import type { Measure, Objective, OptimizeOptions, OptimizeResult } from './types.js';

/** One call of the solver's optimising methods. */
export class Optimisation {
  private readonly startedAt = performance.now();
  private readonly goals: Goals;
  private readonly options: OptimizeOptions;
  private readonly request: Request;

  constructor(
    private readonly problem: Problem,
    softs: readonly Soft[],
    objectives: readonly Objective<Measure>[],
    options: OptimizeOptions,
    private readonly limits: Limits,
    private readonly onStanding?: (standing: Standing) => void,
    private readonly method: Optimiser = optimize,
  ) {
    const gap = options.gap === undefined ? undefined : Rational.from(options.gap);
    if (gap && gap.sign() < 0) throw new RangeError(`gap must be 0 or more, not ${options.gap}`);
    this.goals = new Goals(problem, softs, objectives, options.assumptions);
    this.options = snapshot(options);
    this.request = { assumptions: this.goals.assumed, hints: hintsOf(options.hint, problem), gap };
  }

  /** All objectives in their order. `pick` makes the result's `value` from the values of them all. */
  *inOrder(pick: (values: unknown[]) => unknown): Task<OptimizeResult<unknown>> {
    const { problem, options, limits } = this;
    const goals = [...this.goals.prior, ...this.goals.listed];
    if (goals.length === 0) goals.push({ kind: 'soft', constraints: [] });
    const optimum = yield* this.method(new Series(problem.session, limits), goals, this.requestFrom(0));
    if (optimum.status === 'unsat') return yield* explaining(problem, optimum, options, limits, this.startedAt);
    return this.resultOf(optimum, 0, pick);
  }

  *each(): Task<OptimizeResult<unknown>[]> {
    const { problem, options, limits, goals } = this;
    const series = new Series(problem.session, limits);
    const optima = yield* optimizeEach(
      series,
      goals.prior,
      goals.listed,
      (position) => this.requestFrom(position),
      this.method,
    );
    if (optima[0]?.status !== 'unsat') {
      return optima.map((optimum, position) => this.resultOf(optimum as Found, position, (values) => values[position]));
    }
    const refutation = yield* explaining(problem, optima[0], options, limits, this.startedAt);
    return optima.map(() => refutation);
  }

  /** For a run over the prior goals and then the listed ones from position `first`. */
  private requestFrom(first: number): Request {
    const { onModel } = this.options;
    const { onStanding } = this;
    const named = (standing: Standing): Standing => ({
      ...standing,
      objective: this.nameOf(standing.objective as number, first),
    });
    return {
      ...this.request,
      onModel: onModel && ((model, standing) => onModel(this.goals.toModel(model), named(standing))),
      onStanding: onStanding && ((standing) => onStanding(named(standing))),
    };
  }

  private nameOf(position: number, first: number): number | string {
    const { priorNames } = this.goals;
    return priorNames[position] ?? first + position - priorNames.length;
  }

  private resultOf(found: Found, first: number, pick: (values: unknown[]) => unknown): OptimizeResult<unknown> {
    if (found.status === 'unknown' && !found.model) return { status: found.status, reason: found.reason };
    const all = this.goals.bestOf(found.model!);
    const best = { ...all, value: pick(all.value) };
    const objective = this.nameOf(found.reached, first);
    switch (found.status) {
      case 'optimal':
        return { status: found.status, ...best };
      case 'unbounded':
        return { status: found.status, objective: objective as number, ...best };
      case 'not-attained':
        return { status: found.status, objective: objective as number, bound: found.bound, ...best };
      case 'unknown':
        return { status: found.status, reason: found.reason, objective, bound: found.bound, ...best };
    }
  }
}
