import type { Budget, Task } from '../budget.js';
import type { Engine } from '../engine/engine.js';
import { Audit } from '../model/audit.js';
import type { Mender, Patient } from '../model/mender.js';
import { Model, Undetermined } from '../model/model.js';
import type { Preprocessor } from '../simplify/preprocessor.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import type { Assertion } from './layers.js';
import type { Outcome, SessionOptions } from './strategy.js';

/** What a model must satisfy, as it was written. */
export interface Query<Label = unknown> {
  readonly assertions: readonly Assertion<Label>[];
  readonly assumptions: readonly Term[];
}

export type Verdict = Exclude<Outcome<never>, { status: 'unsat' }>;

/** No model leaves unchecked. The first is evaluated on everything, and later ones where they differ from the last. */
export class Verifier {
  /** Taken out while it is in use, so that an exception leaves none that is half revised. */
  private audit: Audit | undefined = undefined;
  /** The eliminated unknowns that the audit knows, oldest first, and how many of them still have their definitions. */
  private defined: Term[] = [];
  private stillDefined = 0;

  constructor(
    private readonly terms: TermStore,
    private readonly mender: Mender,
    private readonly preprocessor: Preprocessor | undefined,
    private readonly decide: SessionOptions['decideQuantified'],
  ) {}

  /** After a pop, which has left so many assertions. */
  truncate(assertionCount: number): void {
    this.audit?.truncate(assertionCount);
    this.stillDefined = Math.min(this.stillDefined, this.preprocessor?.eliminated.length ?? 0);
  }

  /** The last model, if it satisfies the query too, or can be mended so that it does. */
  reuse(query: Query, budget: Budget): Task<Verdict | undefined> {
    const { mender } = this;
    // Any model is a start.
    if (!this.audit) this.adopt(new Audit(new Model(), new Map(), this.terms), []);
    return this.mend(query, budget, function* (patient) {
      return (yield* patient.violations()).length === 0 || (yield* mender.byChance(patient));
    });
  }

  /** The last model, if the values in a search can mend it. */
  graft(query: Query, budget: Budget, valueOf: (term: Term) => Value | undefined): Task<Verdict | undefined> {
    if (this.audit) this.updateDefinitions(this.audit);
    const guide = (term: Term): Value | undefined => valueOf(this.preprocessor?.rewrite(term) ?? term);
    return this.mend(query, budget, (patient) => this.mender.byGuide(patient, guide));
  }

  /** For a model that was found apart from the search. If evaluation cannot tell, the search has to go on. */
  *confirm(model: Model, query: Query, budget: Budget): Task<Verdict | undefined> {
    this.audit = undefined;
    const isModel = yield* findsNone(model.violated(formulasOf(query), budget));
    return isModel ? this.accept(model) : undefined;
  }

  /** The answer to a search that has ended in 'sat'. */
  *verify(engine: Engine, query: Query): Task<Verdict> {
    const { audit } = this;
    this.audit = undefined;
    if (audit && engine.hasPlainModel) {
      this.updateDefinitions(audit);
      audit.noteChanges(engine.revise(audit.model, [...this.mender.moved]));
      this.mender.moved.clear();
      this.audit = audit;
      if (yield* holds(audit, query, engine.budget)) return this.accept(audit.model.fork());
      this.audit = undefined;
    }
    return yield* this.verifyAll(engine, query);
  }

  private *mend(query: Query, budget: Budget, treat: (patient: Patient) => Task<boolean>): Task<Verdict | undefined> {
    const { audit } = this;
    if (!audit) return undefined;
    const violations = (): Task<readonly Term[]> => audit.violations(query.assertions, query.assumptions, budget);
    try {
      return (yield* treat({ audit, budget, violations })) ? this.accept(audit.model.fork()) : undefined;
    } catch (error) {
      if (error instanceof Undetermined) return undefined;
      throw error;
    }
  }

  private adopt(audit: Audit, defined: Term[]): void {
    this.audit = audit;
    this.defined = defined;
    this.stillDefined = defined.length;
  }

  private updateDefinitions(audit: Audit): void {
    const { defined, preprocessor } = this;
    while (defined.length > this.stillDefined) audit.define(defined.pop()!, undefined);
    for (const unknown of preprocessor?.eliminated.slice(defined.length) ?? []) {
      audit.define(unknown, preprocessor!.definitions.get(unknown));
      this.stillDefined = defined.push(unknown);
    }
  }

  /**
   * Evaluation cannot decide a quantifier: then it is the simplified formulas that are evaluated, with their quantified
   * atoms as the search left them.
   */
  private *verifyAll(engine: Engine, query: Query): Task<Verdict> {
    const { budget } = engine;
    const model = engine.model();
    const definitions = this.preprocessor?.definitions ?? new Map<Term, Term>();
    for (const [unknown, definition] of definitions) model.define(unknown, definition);
    if (engine.hasPlainModel) {
      const audit = new Audit(model.fork(), new Map(definitions), this.terms);
      if (yield* holds(audit, query, budget)) {
        if (!this.preprocessor?.isCommitted) this.adopt(audit, [...definitions.keys()]);
        return this.accept(model);
      }
    }
    let violated: Term[] = [];
    try {
      violated = yield* model.violated(formulasOf(query), budget);
    } catch (error) {
      if (!(error instanceof Undetermined)) throw error;
      model.decide = (formula, self) => engine.truthOf(formula) ?? this.decide?.(formula, self, budget);
      if (!engine.isModelForeign) violated = yield* model.violated(engine.question.formulas(), budget);
    }
    if (violated.length === 0) return this.accept(model);
    return { status: 'unknown', reason: `the theories' model does not satisfy ${violated[0]}` };
  }

  private accept(model: Model): Verdict {
    model.forget();
    model.decide = this.decide;
    return { status: 'sat', model };
  }
}

function formulasOf({ assertions, assumptions }: Query): Term[] {
  return assertions.map(({ formula }) => formula).concat(assumptions);
}

function holds(audit: Audit, { assertions, assumptions }: Query, budget: Budget): Task<boolean> {
  return findsNone(audit.violations(assertions, assumptions, budget));
}

function* findsNone(violations: Task<readonly Term[]>): Task<boolean> {
  try {
    return (yield* violations).length === 0;
  } catch (error) {
    if (error instanceof Undetermined) return false;
    throw error;
  }
}
