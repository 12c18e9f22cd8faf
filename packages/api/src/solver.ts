import { type Limits, type Task, finish } from '@dpllt/core';
import { checking } from './check.js';
import { deducing } from './consequences.js';
import { enumerate } from './enumerate.js';
import { type Bool, type BoolLike, type Expr, checkName, formulas } from './expr.js';
import type { Model } from './model.js';
import { ASYNC_OPTIONS, CERTIFIED_CHECK_OPTIONS, CHECK_OPTIONS, SEARCH_OPTIONS, checkOptions } from './options.js';
import { type Assembly, Problem } from './problem.js';
import { asyncLimits, drive, progressReporter } from './run.js';
import { addScript, toScript } from './smtlib.js';
import type { AsyncOptions, CheckOptions, CheckResult, SearchOptions, SolverOptions } from './types.js';
import type { ConsequencesResult, Statistics, Unknown } from './types.js';

/** A stack of assertions, and searches for models of them, in whatever theories it is assembled with. */
export class BasicSolver {
  /** @internal */
  protected readonly problem: Problem;
  private isBusy = false;

  /** @internal */
  constructor(assembly: Assembly, options: SolverOptions) {
    checkOptions('Solver', options, ['theories', 'seed', 'debug', 'trace']);
    const { theories = [], seed = 0, debug, trace } = options;
    this.problem = new Problem(assembly, { theories: [...theories], seed, debug, trace });
  }

  /** The formulas that are asserted now, oldest first. */
  get assertions(): Bool[] {
    return this.problem.assertions.flatMap(({ expr }) => expr ?? []);
  }

  /** The number of open scopes. */
  get depth(): number {
    return this.problem.depth;
  }

  /** Adds a formula, or a list of them. With a name, it can appear in cores; several assertions may share one. */
  assert(formula: BoolLike | readonly BoolLike[], options: { readonly name?: string } = {}): void {
    checkOptions('assert', options, ['name']);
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
    checkOptions('toSmtLib', options, ['assumptions']);
    const { problem } = this;
    return problem.attempt(() => toScript(problem, problem.assumed(options.assumptions)));
  }

  /** Opens a scope. */
  push(): void {
    this.idle().push();
  }

  /** Closes scopes, and forgets what was asserted in them. */
  pop(count = 1): void {
    this.idle().pop(count);
  }

  /** Whether the assertions have a model. It blocks until it has an answer. */
  check(options: CheckOptions = {}): CheckResult {
    return this.run('check', options, CERTIFIED_CHECK_OPTIONS, (limits) => checking(this.problem, options, limits));
  }

  /** Those of the expressions that have the same value in every model: what the assumptions force. */
  consequences<E extends Expr>(over: readonly E[], options: Omit<CheckOptions, 'certify'> = {}): ConsequencesResult<E> {
    return this.run('consequences', options, CHECK_OPTIONS, (limits) => deducing(this.problem, over, options, limits));
  }

  consequencesAsync<E extends Expr>(
    over: readonly E[],
    options: Omit<CheckOptions, 'certify'> & AsyncOptions = {},
  ): Promise<ConsequencesResult<E>> {
    return this.runAsync('consequencesAsync', options, CHECK_OPTIONS, (limits) =>
      deducing(this.problem, over, options, limits),
    );
  }

  /**
   * A model for each combination of values that the expressions can take, found as they are asked for. If the solver
   * cannot tell whether there is another, it throws an `IncompleteError`.
   */
  solutions(over: readonly Expr[], options: SearchOptions = {}): Generator<Model, void> {
    checkOptions('solutions', options, SEARCH_OPTIONS);
    return this.idle().attempt(() => enumerate(this.problem, over, options));
  }

  /** Counters over the solver's life. */
  statistics(): Statistics {
    return this.problem.session.statistics();
  }

  /** @internal */
  protected idle(): Problem {
    if (this.isBusy) throw new Error('the solver is busy: wait for its answer, or use another solver');
    return this.problem;
  }

  /** @internal Runs a search whose options have the `known` names. */
  protected run<T>(
    call: string,
    options: SearchOptions,
    known: readonly string[],
    start: (limits: Limits) => Task<T>,
  ): T {
    this.idle();
    checkOptions(call, options, known);
    const task = start({ timeoutMs: options.timeoutMs });
    this.isBusy = true;
    try {
      return this.problem.attempt(() => finish(task));
    } finally {
      this.isBusy = false;
    }
  }

  /** @internal `run` in slices. It knows the options for that itself. */
  protected async runAsync<T>(
    call: string,
    options: SearchOptions & AsyncOptions,
    known: readonly string[],
    start: (limits: Limits) => Task<T>,
  ): Promise<T | Unknown> {
    this.idle();
    checkOptions(call, options, [...known, ...ASYNC_OPTIONS]);
    const { signal, onProgress } = options;
    const task = start(asyncLimits(options.timeoutMs, signal));
    if (signal?.aborted) return { status: 'unknown', reason: 'aborted' };
    const undo = this.problem.undoer();
    this.isBusy = true;
    try {
      return await drive(
        task,
        progressReporter(onProgress, () => this.statistics()),
      );
    } catch (error) {
      undo();
      throw error;
    } finally {
      this.isBusy = false;
    }
  }
}
