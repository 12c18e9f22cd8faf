import { Rational, type UndoableList } from '@dpllt/core';
import { type AsyncOptions, BasicSolver, type BoolLike, CHECK_OPTIONS, type ValueOf } from '@dpllt/api';
import { checkOptions, formulas } from '@dpllt/api';
import { type Soft, optimizing } from './optimizing.js';
import type { Measure, Objective, OptimizeOptions, OptimizeResult, SoftOptions, ValuesOf } from './types.js';

const OPTIONS = [...CHECK_OPTIONS, 'onModel'];

const only = ([value]: unknown[]): unknown => value;
const all = (values: unknown[]): unknown => values;

/** A solver that also finds best models. */
export class OptimizingSolver extends BasicSolver {
  private readonly softs: UndoableList<Soft> = this.problem.trail.list();

  /** Adds a formula that optimisation satisfies if it can, at the price of its weight if not. `check` ignores it. */
  assertSoft(formula: BoolLike, options: SoftOptions = {}): void {
    checkOptions('assertSoft', options, ['weight', 'group']);
    const { weight: given = 1, group = '' } = options;
    const weight = Rational.from(given);
    if (weight.sign() <= 0) throw new RangeError(`a weight must be positive, not ${weight}`);
    this.softs.push({ formula: this.idle().accept(formulas('assertSoft', [formula]))[0], weight, group });
  }

  /** The least value of the objective, among the models that violate the soft constraints least. */
  minimize<E extends Measure>(objective: E, options: OptimizeOptions = {}): OptimizeResult<ValueOf<E>> {
    return this.run('optimisation', options, OPTIONS, (limits) =>
      optimizing(this.problem, [...this.softs], [{ minimize: objective }], options, limits, only),
    );
  }

  maximize<E extends Measure>(objective: E, options: OptimizeOptions = {}): OptimizeResult<ValueOf<E>> {
    return this.run('optimisation', options, OPTIONS, (limits) =>
      optimizing(this.problem, [...this.softs], [{ maximize: objective }], options, limits, only),
    );
  }

  /** Optimises each objective among the best models for those before it. Soft groups that are not listed go first. */
  optimize<const Objectives extends readonly Objective[] = []>(
    objectives?: Objectives,
    options: OptimizeOptions = {},
  ): OptimizeResult<ValuesOf<Objectives>> {
    return this.run('optimisation', options, OPTIONS, (limits) =>
      optimizing(this.problem, [...this.softs], objectives ?? [], options, limits, all),
    );
  }

  minimizeAsync<E extends Measure>(
    objective: E,
    options: OptimizeOptions & AsyncOptions = {},
  ): Promise<OptimizeResult<ValueOf<E>>> {
    return this.runAsync('asynchronous optimisation', options, OPTIONS, (limits) =>
      optimizing(this.problem, [...this.softs], [{ minimize: objective }], options, limits, only),
    );
  }

  maximizeAsync<E extends Measure>(
    objective: E,
    options: OptimizeOptions & AsyncOptions = {},
  ): Promise<OptimizeResult<ValueOf<E>>> {
    return this.runAsync('asynchronous optimisation', options, OPTIONS, (limits) =>
      optimizing(this.problem, [...this.softs], [{ maximize: objective }], options, limits, only),
    );
  }

  optimizeAsync<const Objectives extends readonly Objective[] = []>(
    objectives?: Objectives,
    options: OptimizeOptions & AsyncOptions = {},
  ): Promise<OptimizeResult<ValuesOf<Objectives>>> {
    return this.runAsync('asynchronous optimisation', options, OPTIONS, (limits) =>
      optimizing(this.problem, [...this.softs], objectives ?? [], options, limits, all),
    );
  }
}
