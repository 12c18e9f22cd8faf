import { BOOL, type Model as Interpretation, type Plugin } from '@dpllt/core';
import { type SearchObserver, type Session, SortError, type Term, Trail, tracer } from '@dpllt/core';
import { definitionOf } from './definition.js';
import { type Bool, Expr, describe, fit } from './expr.js';
import { Model } from './model.js';
import { Translator } from './translator.js';
import type { SolverOptions } from './types.js';

/** What a solver is put together from. */
export interface Assembly {
  createSession(settings: Omit<SolverOptions, 'trace'> & { readonly observer?: SearchObserver }): Session<string>;
  /** The classes of the sorts that every session has. A script can mention those, so a bundler must keep them. */
  readonly classes: readonly object[];
}

export interface Assertion {
  /** An axiom of a symbol has none. */
  readonly expr?: Bool;
  readonly formula: Term;
  readonly name?: string;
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
  private readonly firstPlugins: readonly Plugin[];
  /** The trail's checkpoint for each open scope. */
  private readonly scopes: number[] = [];

  constructor(
    assembly: Assembly,
    readonly options: SolverOptions,
  ) {
    this.session = assembly.createSession({ ...options, observer: options.trace && tracer(options.trace) });
    this.firstPlugins = this.session.plugins;
    this.translator = new Translator(this.session, Boolean(options.theories?.length));
  }

  /** The plugins that were passed, and those that expressions have brought. */
  get theories(): Plugin[] {
    const carried = this.session.plugins.filter((plugin) => !this.firstPlugins.includes(plugin));
    return [...(this.options.theories ?? []), ...carried];
  }

  get depth(): number {
    return this.scopes.length;
  }

  assert(exprs: readonly Bool[], nameAt: (position: number) => string | undefined): void {
    this.accept(exprs).forEach((formula, i) => this.add({ expr: exprs[i], formula, name: nameAt(i) }));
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
    return this.introduce(() => this.translator.translateInPassing(expr));
  }

  /** The terms of expressions that `user` will compare with values. */
  comparable(user: string, exprs: readonly Expr[]): Term[] {
    if (!Array.isArray(exprs)) throw new TypeError(`${user} takes a list of expressions, not ${describe(exprs)}`);
    return Array.from(exprs, (expr) => {
      if (expr instanceof Expr && !definitionOf(expr.coreSort).hasNoLiterals)
        return this.session.vet(this.termOf(expr));
      throw new SortError(`cannot enumerate the values of ${describe(expr)}`);
    });
  }

  assumed(assumptions: readonly Bool[] = []): Term[] {
    if (!Array.isArray(assumptions)) throw new TypeError(`assumptions must be a list, not ${describe(assumptions)}`);
    return Array.from(assumptions, (assumption) => this.termOf(fit('an assumption', assumption, BOOL)));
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
    return this.introduce(() => exprs.map((expr) => this.session.vet(this.translator.translate(expr))));
  }

  /** A function that frees the names which are declared from now on, unless something has been asserted of them. */
  undoer(): () => void {
    const mark = this.translator.mark();
    const assertionCount = this.assertions.length;
    return () => {
      if (this.assertions.length === assertionCount) this.translator.backtrack(mark);
    };
  }

  /** Does work that leaves no names behind if it throws. */
  attempt<T>(work: () => T): T {
    const undo = this.undoer();
    try {
      return work();
    } catch (error) {
      undo();
      throw error;
    }
  }

  /** Translates, and asserts the axioms of the symbols that are new. */
  private introduce<T>(translate: () => T): T {
    const { session, translator } = this;
    const mark = translator.mark();
    return this.attempt(() => {
      const result = translate();
      for (const formula of translator.axiomsSince(mark).map((axiom) => session.vet(axiom))) this.add({ formula });
      return result;
    });
  }

  private add(assertion: Assertion): void {
    this.session.assert(assertion.formula, assertion.name);
    this.assertions.push(assertion);
  }
}
