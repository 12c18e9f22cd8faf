import { type Limits, type Task, finish } from '@dpllt/core';
import { checking } from './check.js';
import { enumerate } from './enumerate.js';
import { type Bool, type BoolLike, type Expr, type Int, type Real, type ValueOf, checkName, formulas } from './expr.js';
import type { Model } from './model.js';
import { optimizing } from '@dpllt/optimize/api';
import { type Call, checkOptions } from './options.js';
import { Problem } from './problem.js';
import { asyncLimits, drive, progressReporter } from './run.js';
import { addScript, toScript } from './smtlib.js';
import type {
  AsyncOptions,
  CheckOptions,
  CheckResult,
  Objective,
  OptimizeOptions,
  OptimizeResult,
  SearchOptions,
  SoftOptions,
  SolverOptions,
  Statistics,
  Unknown,
  ValuesOf,
} from './types.js';

const only = ([value]: unknown[]): unknown => value;
const all = (values: unknown[]): unknown => values;

/** A stack of assertions, and searches for models of them. What one search learns serves the next. */
export class Solver {
  private readonly problem: Problem;
  private isBusy = false;

  constructor(options: SolverOptions = {}) {
    checkOptions('Solver', options);
    const { theories = [], seed = 0, debug, trace } = options;
    this.problem = new Problem({ theories, seed, debug, trace });
  }

  /** The formulas that are asserted now, oldest first. */
  get assertions(): Bool[] {
    return this.problem.assertions.map(({ expr }) => expr);
  }

  /** The number of open scopes. */
  get depth(): number {
    return this.problem.depth;
  }

  /** Adds a formula, or a list of them. With a name, it can appear in cores; several assertions may share one. */
  assert(formula: BoolLike | readonly BoolLike[], options: { readonly name?: string } = {}): void {
    checkOptions('assert', options);
    const { name } = options;
    if (name !== undefined) checkName(name);
    this.idle().assert(formulas('assert', [formula].flat()), () => name);
  }

  /**
   * Adds the assertions that are in force at the end of an SMT-LIB script, with their names. What it declares as `x` of
   * sort Int is `int('x')`. A fault in the script is thrown as a `ScriptError`, and then nothing is added.
   */
  addSmtLib(script: string): void {
    addScript(this.idle(), script);
  }

  /** The assertions, and after them any assumptions, as an SMT-LIB script that ends in (check-sat). */
  toSmtLib(options: Pick<SearchOptions, 'assumptions'> = {}): string {
    checkOptions('toSmtLib', options);
    return toScript(this.problem, this.problem.assumed(options.assumptions));
  }

  /** Adds a formula that optimisation satisfies if it can, at the price of its weight if not. `check` ignores it. */
  assertSoft(formula: BoolLike, options: SoftOptions = {}): void {
    checkOptions('assertSoft', options);
    this.idle().assertSoft(formulas('assertSoft', [formula])[0], options);
  }

  /** Opens a scope. */
  push(): void {
    this.idle().push();
  }

  /** Closes scopes, and forgets what was asserted in them. */
  pop(count = 1): void {
    this.idle().pop(count);
  }

  check(options: CheckOptions = {}): CheckResult {
    return this.run('check', options, (limits) => checking(this.problem, options, limits));
  }

  /** `check`, in slices between which the event loop turns. The solver takes no changes until it has answered. */
  checkAsync(options: CheckOptions & AsyncOptions & { readonly threads?: number } = {}): Promise<CheckResult> {
    return this.runAsync('checkAsync', options, (limits) => checking(this.problem, options, limits, options.threads));
  }

  /** The least value of the objective, among the models that violate the soft constraints least. */
  minimize<E extends Int | Real>(objective: E, options: OptimizeOptions = {}): OptimizeResult<ValueOf<E>> {
    return this.run('optimisation', options, (limits) =>
      optimizing(this.problem, [{ minimize: objective }], options, limits, only),
    );
  }

  maximize<E extends Int | Real>(objective: E, options: OptimizeOptions = {}): OptimizeResult<ValueOf<E>> {
    return this.run('optimisation', options, (limits) =>
      optimizing(this.problem, [{ maximize: objective }], options, limits, only),
    );
  }

  /** Optimises each objective among the best models for those before it. Soft groups that are not listed go first. */
  optimize<const Objectives extends readonly Objective[] = []>(
    objectives?: Objectives,
    options: OptimizeOptions = {},
  ): OptimizeResult<ValuesOf<Objectives>> {
    return this.run('optimisation', options, (limits) =>
      optimizing(this.problem, objectives ?? [], options, limits, all),
    );
  }

  minimizeAsync<E extends Int | Real>(
    objective: E,
    options: OptimizeOptions & AsyncOptions = {},
  ): Promise<OptimizeResult<ValueOf<E>>> {
    return this.runAsync('asynchronous optimisation', options, (limits) =>
      optimizing(this.problem, [{ minimize: objective }], options, limits, only),
    );
  }

  maximizeAsync<E extends Int | Real>(
    objective: E,
    options: OptimizeOptions & AsyncOptions = {},
  ): Promise<OptimizeResult<ValueOf<E>>> {
    return this.runAsync('asynchronous optimisation', options, (limits) =>
      optimizing(this.problem, [{ maximize: objective }], options, limits, only),
    );
  }

  optimizeAsync<const Objectives extends readonly Objective[] = []>(
    objectives?: Objectives,
    options: OptimizeOptions & AsyncOptions = {},
  ): Promise<OptimizeResult<ValuesOf<Objectives>>> {
    return this.runAsync('asynchronous optimisation', options, (limits) =>
      optimizing(this.problem, objectives ?? [], options, limits, all),
    );
  }

  /**
   * A model for each combination of values that the expressions can take, found as they are asked for. If the solver
   * cannot tell whether there is another, it throws an `IncompleteError`.
   */
  solutions(over: readonly Expr[], options: SearchOptions = {}): Generator<Model, void> {
    checkOptions('solutions', options);
    return enumerate(this.idle(), over, options);
  }

  statistics(): Statistics {
    return this.problem.session.statistics();
  }

  private idle(): Problem {
    if (this.isBusy) throw new Error('the solver is busy: wait for its answer, or use another solver');
    return this.problem;
  }

  private run<T>(call: Call, options: SearchOptions, start: (limits: Limits) => Task<T>): T {
    this.idle();
    checkOptions(call, options);
    const task = start({ timeoutMs: options.timeoutMs });
    this.isBusy = true;
    try {
      return finish(task);
    } finally {
      this.isBusy = false;
    }
  }

  private async runAsync<T>(
    call: Call,
    options: SearchOptions & AsyncOptions,
    start: (limits: Limits) => Task<T>,
  ): Promise<T | Unknown> {
    this.idle();
    checkOptions(call, options);
    const { signal, onProgress } = options;
    const task = start(asyncLimits(options.timeoutMs, signal));
    if (signal?.aborted) return { status: 'unknown', reason: 'aborted' };
    this.isBusy = true;
    try {
      return await drive(
        task,
        progressReporter(onProgress, () => this.statistics()),
      );
    } finally {
      this.isBusy = false;
    }
  }
}
