import { BOOL, type Model as Interpretation, type Limits, type Outcome, type Plugin } from '@dpllt/core';
import { type SearchObserver, type Session, type Task, type Term, Trail, tracer } from '@dpllt/core';
import { type Bool, type Expr, describe, fit } from './expr.js';
import { Model } from './model.js';
import { Translator } from './translator.js';
import type { SolverOptions } from './types.js';

/** What a solver is put together from. */
export interface Assembly {
  createSession(settings: Omit<SolverOptions, 'trace'> & { readonly observer?: SearchObserver }): Session<string>;
  /** The classes of the sorts that every session has. A script can mention those, so a bundler must keep them. */
  readonly classes: readonly object[];
  readonly threads: {
    readonly most: number;
    /** Whether other threads have this plugin too. */
    knows(plugin: Plugin): boolean;
    check(
      session: Session<string>,
      assumptions: readonly Term[],
      limits: Limits,
      team: { threads: number; seed: number },
    ): Task<Outcome<string>>;
  };
}

export interface Assertion {
  readonly expr: Bool;
  readonly formula: Term;
  readonly name: string | undefined;
}

/**
 * What a `Solver` has been told, both as the user's expressions and as a session's terms. A failed change leaves no
 * trace.
 */
export class Problem {
  readonly session: Session<string>;
  readonly assertions: Assertion[] = [];
  /** What is written to it is taken back when its scope is popped. */
  readonly trail = new Trail();
  private readonly translator: Translator;
  /** The trail's checkpoint for each open scope. */
  private readonly scopes: number[] = [];

  constructor(
    readonly assembly: Assembly,
    readonly options: SolverOptions,
  ) {
    this.session = assembly.createSession({ ...options, observer: options.trace && tracer(options.trace) });
    this.translator = new Translator(this.session, Boolean(options.theories?.length));
  }

  /** The plugins that were passed, and those that expressions have brought. */
  get theories(): Plugin[] {
    const { plugins } = this.session.language;
    const carried = [...this.translator.carried].filter((plugin) => plugins.includes(plugin));
    return [...new Set([...(this.options.theories ?? []), ...carried])];
  }

  get depth(): number {
    return this.scopes.length;
  }

  assert(exprs: readonly Bool[], nameAt: (position: number) => string | undefined): void {
    const formulas = this.accept(exprs);
    exprs.forEach((expr, i) => {
      const name = nameAt(i);
      this.session.assert(formulas[i], name);
      this.assertions.push({ expr, formula: formulas[i], name });
    });
  }

  push(): void {
    const { assertions, translator, trail } = this;
    this.session.push();
    this.scopes.push(trail.checkpoint());
    const mark = translator.mark();
    const assertionCount = assertions.length;
    trail.onBacktrack(() => {
      translator.backtrack(mark);
      assertions.length = assertionCount;
    });
  }

  pop(count: number): void {
    this.session.pop(count);
    if (count > 0) this.trail.backtrack(this.scopes.splice(-count)[0]);
  }

  /** The term for an expression that serves one call. */
  termOf(expr: Expr): Term {
    return this.translator.translateInPassing(expr);
  }

  assumed(assumptions: readonly Bool[] = []): Term[] {
    if (!Array.isArray(assumptions)) throw new TypeError(`assumptions must be a list, not ${describe(assumptions)}`);
    return assumptions.map((assumption) => this.termOf(fit('an assumption', assumption, BOOL)));
  }

  /** Makes models that read names as they are now. */
  modelMaker(): (interpretation: Interpretation) => Model {
    const { language } = this.session;
    const { declarations } = this.translator.names;
    return (interpretation) => new Model(interpretation, language, declarations);
  }

  /** A session of its own, for work that must not disturb this one. */
  copy(assertions: readonly Assertion[]): Session<string> {
    const session = this.session.spawn<string>();
    for (const { formula } of assertions) session.assert(formula);
    return session;
  }

  /** The terms for formulas that stay until their scope is popped. */
  accept(exprs: readonly Bool[]): Term[] {
    const mark = this.translator.mark();
    try {
      return exprs.map((expr) => this.session.vet(this.translator.translate(expr)));
    } catch (error) {
      this.translator.backtrack(mark);
      throw error;
    }
  }
}
