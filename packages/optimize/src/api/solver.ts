import { type Limits, Rational, type Task, type UndoableList } from '@dpllt/core';
import { type AsyncOptions, BasicSolver, type BoolLike, type Progress, type ValueOf } from '@dpllt/api';
import { ASYNC_OPTIONS, CHECK_OPTIONS, SEARCH_OPTIONS, type Unknown } from '@dpllt/api';
import { asyncLimits, checkOptions, formulas } from '@dpllt/api';
import type { Optimiser } from '../optimize.js';
import type { Standing } from '../progress.js';
import { FrontWalk } from './front.js';
import { Goals, type Soft } from './goals.js';
import { Optimisation } from './optimizing.js';
import type { Best, Measure, Objective, OptimizeOptions, OptimizeResult, ParetoOptions } from './types.js';
import type { OptimizeProgress, ResultsOf, SoftOptions, ValuesOf } from './types.js';

const OPTIONS = [...CHECK_OPTIONS, 'onModel', 'gap', 'hint'];

type AsyncOptimizeOptions = OptimizeOptions & AsyncOptions<OptimizeProgress> & { readonly threads?: number };

type Method = (optimisation: Optimisation) => Task<unknown>;

const ONE: Method = (optimisation) => optimisation.inOrder(([value]) => value);
const IN_ORDER: Method = (optimisation) => optimisation.inOrder((values) => values);
const EACH: Method = (optimisation) => optimisation.each();

/** A solver that also finds best models. */
export class OptimizingSolver extends BasicSolver {
  private readonly softs: UndoableList<Soft> = this.problem.trail.list();

  /** Adds a formula that optimisation satisfies if it can, at the price of its weight if not. `check` ignores it. */
  assertSoft(formula: BoolLike, options: SoftOptions = {}): void {
    checkOptions('assertSoft', options, ['weight', 'group']);
    const { weight: given = 1, group = '' } = options;
    const weight = Rational.from(given);
    this.softs.push({ formula: this.idle().accept(formulas('assertSoft', [formula]))[0], weight, group });
  }

  /** The least value of the objective, among the models that violate the soft constraints least. */
  minimize<E extends Measure>(objective: E, options: OptimizeOptions = {}): OptimizeResult<ValueOf<E>> {
    return this.optimizeBy(ONE, [{ minimize: objective }], options);
  }

  maximize<E extends Measure>(objective: E, options: OptimizeOptions = {}): OptimizeResult<ValueOf<E>> {
    return this.optimizeBy(ONE, [{ maximize: objective }], options);
  }

  /** Optimises each objective among the best models for those before it. Soft groups that are not listed go first. */
  optimize<const Objectives extends readonly Objective<Measure>[] = []>(
    objectives?: Objectives,
    options: OptimizeOptions = {},
  ): OptimizeResult<ValuesOf<Objectives>> {
    return this.optimizeBy(IN_ORDER, objectives ?? [], options);
  }

  /** Optimises each objective regardless of the others, and gives a result for each: the box that holds all models. */
  optimizeEach<const Objectives extends readonly Objective<Measure>[]>(
    objectives: Objectives,
    options: OptimizeOptions = {},
  ): ResultsOf<Objectives> {
    return this.optimizeBy(EACH, objectives, options);
  }

  /**
   * The best trade-offs, found as they are asked for: the models in which no objective can gain unless another loses,
   * one for each list of values. If the solver cannot tell whether there is another, it throws an `IncompleteError`.
   */
  paretoFront<const Objectives extends readonly Objective<Measure>[]>(
    objectives: Objectives,
    options: ParetoOptions = {},
  ): Generator<Best<ValuesOf<Objectives>>, void> {
    checkOptions('paretoFront', options, SEARCH_OPTIONS);
    const walk = this.walk(objectives, options, { timeoutMs: options.timeoutMs });
    return walk.points() as Generator<Best<ValuesOf<Objectives>>, void>;
  }

  minimizeAsync<E extends Measure>(
    objective: E,
    options: AsyncOptimizeOptions = {},
  ): Promise<OptimizeResult<ValueOf<E>>> {
    return this.optimizeAsyncBy(ONE, [{ minimize: objective }], options);
  }

  maximizeAsync<E extends Measure>(
    objective: E,
    options: AsyncOptimizeOptions = {},
  ): Promise<OptimizeResult<ValueOf<E>>> {
    return this.optimizeAsyncBy(ONE, [{ maximize: objective }], options);
  }

  optimizeAsync<const Objectives extends readonly Objective<Measure>[] = []>(
    objectives?: Objectives,
    options: AsyncOptimizeOptions = {},
  ): Promise<OptimizeResult<ValuesOf<Objectives>>> {
    return this.optimizeAsyncBy(IN_ORDER, objectives ?? [], options);
  }

  async optimizeEachAsync<const Objectives extends readonly Objective<Measure>[]>(
    objectives: Objectives,
    options: AsyncOptimizeOptions = {},
  ): Promise<ResultsOf<Objectives>> {
    const results = await this.optimizeAsyncBy<unknown[]>(EACH, objectives, options);
    return (Array.isArray(results) ? results : objectives.map(() => results)) as ResultsOf<Objectives>;
  }

  paretoFrontAsync<const Objectives extends readonly Objective<Measure>[]>(
    objectives: Objectives,
    options: ParetoOptions & AsyncOptions = {},
  ): AsyncGenerator<Best<ValuesOf<Objectives>>, void> {
    checkOptions('paretoFrontAsync', options, [...SEARCH_OPTIONS, ...ASYNC_OPTIONS]);
    const walk = this.walk(objectives, options, asyncLimits(options.timeoutMs, options.signal));
    return walk.pointsAsync(options.onProgress) as AsyncGenerator<Best<ValuesOf<Objectives>>, void>;
  }

  /** @internal What optimises on so many threads; undefined for one. */
  protected optimiserOn?(threads: number | undefined): Optimiser | undefined;

  private optimizeBy<T>(method: Method, objectives: readonly Objective<Measure>[], options: OptimizeOptions): T {
    return this.run('optimisation', options, OPTIONS, (limits) => this.start<T>(method, objectives, options, limits));
  }

  private async optimizeAsyncBy<T>(
    method: Method,
    objectives: readonly Objective<Measure>[],
    options: AsyncOptimizeOptions,
  ): Promise<T | Unknown> {
    const call = 'asynchronous optimisation';
    checkOptions(call, options, [...OPTIONS, ...ASYNC_OPTIONS, 'threads']);
    const optimiser = this.optimiserOn?.(options.threads);
    let standing: Standing | undefined;
    const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, standing });
    return this.runAsync(call, { ...options, onProgress }, [...OPTIONS, 'threads'], (limits) =>
      this.start<T>(method, objectives, options, limits, (latest) => (standing = latest), optimiser),
    );
  }

  /** A generator, so that nothing is translated before the solver is ready to undo it. */
  private *start<T>(
    method: Method,
    objectives: readonly Objective<Measure>[],
    options: OptimizeOptions,
    limits: Limits,
    onStanding?: (standing: Standing) => void,
    optimiser?: Optimiser,
  ): Task<T> {
    return (yield* method(
      new Optimisation(this.problem, [...this.softs], objectives, options, limits, onStanding, optimiser),
    )) as T;
  }

  private walk(objectives: readonly Objective<Measure>[], { assumptions }: ParetoOptions, limits: Limits): FrontWalk {
    const problem = this.idle();
    return problem.attempt(
      () => new FrontWalk(problem, new Goals(problem, [...this.softs], objectives, assumptions), limits),
    );
  }
}
