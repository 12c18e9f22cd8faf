import { type Budget, type Model, type Operator, Rational, type Term, Undetermined, type Value } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { substitution } from '../language/binders.js';
import { LAMBDA } from '../language/lambda.js';
import { Axiom } from '../matching/axiom.js';
import { type Key, UNKNOWN, Valuation } from '../matching/valuation.js';
import { membersOf } from '../rules/ranges.js';
import { conjunctsAt, rulesOf } from '../rules/rule.js';
import { Inliner } from './inline.js';
import { valueOfLambda } from './lambda.js';
import type { Oracle } from './oracle.js';

/** What is known of a rule in a model. If it is not shown to hold, the values may break it, or do. */
export interface Finding {
  readonly holds: boolean;
  readonly counterexamples: readonly (readonly Value[])[];
}

const MAX_MEMBERS = 256;
const MAX_RANGE = 2000;
const MAX_CHOICES = 200_000;
/** An inner quantifier is decided anew for each choice, and on the call stack. */
const MAX_CHOICES_AROUND_BINDER = 2000;
const MAX_NESTING = 40;

const HOLDS: Finding = { holds: true, counterexamples: [] };
const OPEN: Finding = { holds: false, counterexamples: [] };

/** Checks rules in a total model: by trying values, and where those are too many, by asking a solver. */
export class Checker extends Valuation {
  private readonly inliner: Inliner;
  private readonly keys = new Map<Term, Key>();
  /** The functions that have proved too dear to evaluate. */
  private readonly abandoned = new Set<Operator>();
  private nesting = 0;

  constructor(
    private readonly model: Model,
    private readonly oracle: Oracle,
    private readonly budget: Budget,
    private readonly effort: number,
  ) {
    super();
    this.inliner = new Inliner(model, oracle.terms);
  }

  keyOf(ground: Term): Key {
    let key = this.keys.get(ground);
    if (key === undefined) {
      key = attempt(() => this.keyOfValue(this.model.evaluate(ground), ground.sort)) ?? UNKNOWN;
      this.keys.set(ground, key);
    }
    return key;
  }

  override decide(binder: Term, variables: readonly Term[], values: readonly Term[]): Key {
    const pairs = variables.flatMap((variable, i): [Term, Term][] => (values[i] ? [[variable, values[i]]] : []));
    return this.keyOf(substitution(new Map(pairs), this.oracle.terms)(binder));
  }

  /** Tries all values of the variables that have few, and the suggested ones for the others. */
  probe(axiom: Axiom, suggestions: (position: number) => readonly Value[], wanted: number): Finding {
    const { variables } = axiom.rule;
    const complete = variables.map((variable) => this.allValuesOf(variable, axiom));
    let holds = !complete.includes(undefined);
    const hasBinder = [...axiom.body].some(({ operator }) => operator.spec.isBinder);
    if (hasBinder && !holds) return OPEN;
    const domains = variables.map(({ sort }, i) =>
      (complete[i] ?? suggestions(i)).map((value) => this.oracle.terms.value(value, sort)),
    );
    const counterexamples: Value[][] = [];
    const found = (chosen: readonly Term[], isCounterexample: boolean): boolean => {
      holds = false;
      if (isCounterexample) counterexamples.push(chosen.map(({ value }) => value!));
      return counterexamples.length < wanted;
    };
    const maxChoices = hasBinder ? MAX_CHOICES_AROUND_BINDER : MAX_CHOICES;
    const ending = axiom.searchBy().run({ valuation: this, budget: this.budget, domains, maxChoices, found });
    return { holds: holds && ending === 'complete', counterexamples };
  }

  /** Has a solver look for a counterexample. It may read some symbols more freely than the model does. */
  ask({ rule }: Axiom): Finding {
    const { oracle } = this;
    const unknowns = rule.variables.map((variable) => oracle.unknownFor(variable));
    const values = this.solve(unknowns, oracle.terms.and(conjunctsAt(rule, unknowns, oracle.terms)));
    return values === 'none' ? HOLDS : values ? { holds: false, counterexamples: [values] } : OPEN;
  }

  /** Values of the unknowns at which the formula may be true in the model; undefined if the solver cannot tell. */
  solve(unknowns: readonly Term[], formula: Term): Value[] | 'none' | undefined {
    const { inliner, oracle } = this;
    return attempt(() => {
      const question = inliner.within(unknowns, inliner.inline(formula, unknowns));
      const outcome = oracle.solve(question, this.effort, this.budget);
      if (outcome.status === 'unknown') return undefined;
      return outcome.status === 'unsat' ? 'none' : unknowns.map((unknown) => outcome.model.evaluate(unknown));
    });
  }

  /** For `Model.decide`. */
  valueOfBinder(binder: Term): Value | undefined {
    if (this.nesting === MAX_NESTING) return undefined;
    const { model } = this;
    const { decide } = model;
    if (this.nesting++ === 0) model.decide = (inner) => this.valueOfBinder(inner);
    try {
      const own = this.oracle.terms.adopt(binder);
      return binder.operator === LAMBDA ? valueOfLambda(own, model, this, this.oracle) : this.truthOf(own);
    } finally {
      this.nesting--;
      model.decide = decide;
    }
  }

  protected lookUp(term: Term, args: readonly Key[]): Key {
    if (this.abandoned.has(term.operator)) return UNKNOWN;
    const values = args.map((key) => this.valueAt(key)!);
    const key = attempt(() => this.keyOfValue(this.model.apply(term, values), term.sort));
    if (key === undefined) this.abandoned.add(term.operator);
    return key ?? UNKNOWN;
  }

  private truthOf(quantified: Term): boolean | undefined {
    const { oracle, model } = this;
    const { terms } = oracle;
    let truth: false | undefined = false;
    this.budget.enforce();
    for (const rule of rulesOf(quantified, oracle)) {
      const axiom = new Axiom(rule, terms);
      const probed = this.probe(axiom, () => [], 1);
      if (probed.counterexamples.length > 0) return true;
      const { holds, counterexamples } = probed.holds ? probed : this.ask(axiom);
      for (const values of counterexamples) {
        const chosen = values.map((value, i) => terms.value(value, rule.variables[i].sort));
        if (attempt(() => model.evaluate(terms.and(conjunctsAt(rule, chosen, terms))))) return true;
      }
      if (!holds) truth = undefined;
    }
    return truth;
  }

  private allValuesOf(variable: Term, axiom: Axiom): readonly Value[] | undefined {
    const { sort } = variable;
    const range = sort === INT ? axiom.ranges.get(variable) : undefined;
    if (!range) return this.model.universes.get(sort) ?? membersOf(sort, MAX_MEMBERS);
    return attempt(() => {
      const [lower, upper] = [range.lower, range.upper].map((end) =>
        end.evaluate((leaf) => this.model.evaluate(leaf) as Rational),
      );
      const length = Number(upper.sub(lower).num) + 1;
      return length > MAX_RANGE ? undefined : Array.from({ length }, (_, i) => lower.add(Rational.of(i)));
    });
  }
}

/** Undefined if the model cannot evaluate something. */
export function attempt<T>(evaluate: () => T): T | undefined {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof Undetermined) return undefined;
    throw error;
  }
}
