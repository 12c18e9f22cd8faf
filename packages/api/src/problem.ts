import { BOOL, type Model as Interpretation, Rational, type Session, type Term, tracer } from '@dpllt/core';
import type { SoftConstraint } from '@dpllt/optimize/soft';
import { createSession } from '@dpllt/solver/strategy';
import { type Bool, type Expr, describe, fit } from './expr.js';
import { Model } from './model.js';
import { type Mark, Translator } from './translator.js';
import type { SoftOptions, SolverOptions } from './types.js';

export interface Assertion {
  readonly expr: Bool;
  readonly formula: Term;
  readonly name: string | undefined;
}

interface Scope {
  readonly mark: Mark;
  readonly assertionCount: number;
  readonly softCount: number;
}

/**
 * What a `Solver` has been told, both as the user's expressions and as a session's terms. A failed change leaves no
 * trace.
 */
export class Problem {
  readonly session: Session<string>;
  readonly assertions: Assertion[] = [];
  readonly softs: (SoftConstraint & { readonly group: string })[] = [];
  private readonly translator: Translator;
  private readonly scopes: Scope[] = [];

  constructor(readonly options: SolverOptions) {
    this.session = createSession({ ...options, observer: options.trace && tracer(options.trace) });
    this.translator = new Translator(this.session.language, this.session.terms, Boolean(options.theories?.length));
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

  assertSoft(expr: Bool, { weight: given = 1, group = '' }: SoftOptions): void {
    const weight = Rational.from(given);
    if (weight.sign() <= 0) throw new RangeError(`a weight must be positive, not ${weight}`);
    this.softs.push({ formula: this.accept([expr])[0], weight, group });
  }

  push(): void {
    this.session.push();
    this.scopes.push({
      mark: this.translator.mark(),
      assertionCount: this.assertions.length,
      softCount: this.softs.length,
    });
  }

  pop(count: number): void {
    this.session.pop(count);
    if (count === 0) return;
    const [{ mark, assertionCount, softCount }] = this.scopes.splice(-count);
    this.translator.backtrack(mark);
    this.assertions.length = assertionCount;
    this.softs.length = softCount;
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
    const { language, names } = this.translator;
    const { declarations } = names;
    return (interpretation) => new Model(interpretation, language, declarations);
  }

  /** A session of its own, for work that must not disturb this one. */
  copy(assertions: readonly Assertion[]): Session<string> {
    const session = createSession<string>(this.options);
    for (const { formula } of assertions) session.assert(formula);
    return session;
  }

  private accept(exprs: readonly Bool[]): Term[] {
    const mark = this.translator.mark();
    try {
      return exprs.map((expr) => this.session.vet(this.translator.translate(expr)));
    } catch (error) {
      this.translator.backtrack(mark);
      throw error;
    }
  }
}
