import type { Budget, Task } from '../budget.js';
import { conjunctsOf } from '../simplify/connectives.js';
import { AND, OR } from '../terms/operator.js';
import type { TermStore } from '../terms/store.js';
import { TermMap } from '../terms/term-map.js';
import type { Term } from '../terms/term.js';
import { walk, walking } from '../terms/traverse.js';
import type { Value } from '../terms/value.js';
import { type Model, Undetermined, argumentsKey } from './model.js';

/** A term that is computed again tells its unchanged arguments again. Past this many times the links of a fresh start, it is time for one. */
const LINK_GROWTH = 4;
const TOLERATED_LINKS = 4096;

/** Evaluating arguments one at a time looks at each again for every later one. */
const MAX_LAZY_ARGUMENTS = 16;

/**
 * Verifies one model after another against a stack of quantifier-free assertions, at a cost that follows what has
 * changed. It keeps the value of every term, and with each term the *users* that were computed from it. A change to a
 * constant drops the values that depend on it, and only the assertions among those are evaluated again.
 *
 * Invariant: each of the first `verified` assertions is true in `model`, or has a conjunct among the `suspects`.
 */
export class Audit {
  /** How many values it has computed. */
  work = 0;

  private values = new TermMap<Value | undefined>();
  private users = new TermMap<Term[] | undefined>();
  /** The terms whose values came from a table, by the key of their row. */
  private readonly lookups = new Map<unknown, Term[]>();
  private suspects: Term[] = [];
  /** The conjuncts of the tracked assertions, with their places; and by assertion, how many come before it. */
  private readonly facts: Term[] = [];
  private readonly places = new TermMap<number>();
  private readonly starts: number[] = [];
  private links = 0;
  private maxLinks = 0;

  private verified = 0;
  /** Most problems have one check, so the first model is verified without taking notes. */
  private isTracking = false;

  /** The model must have these definitions. The audit takes both over. */
  constructor(
    readonly model: Model,
    private readonly definitions: Map<Term, Term>,
    private readonly terms: TermStore,
  ) {}

  /** Only so many assertions are left. */
  truncate(count: number): void {
    this.verified = Math.min(this.verified, count);
    if (count < this.starts.length) this.facts.length = this.starts.splice(count)[0];
  }

  /** Some formulas that the model does not satisfy; none if it satisfies all. Throws `Undetermined` at a binder. */
  *violations(
    assertions: readonly { readonly formula: Term }[],
    assumptions: readonly Term[],
    budget: Budget,
  ): Task<readonly Term[]> {
    const { facts, starts, places } = this;
    if (!this.isTracking) return yield* this.violationsAtFirst(assertions, assumptions, budget);
    if (this.suspects.length > 0) {
      const suspects = this.suspects.filter((term) => facts[places.get(term)!] === term);
      this.suspects = yield* this.falseAmong([...new Set(suspects)], budget);
      if (this.suspects.length > 0) return this.suspects;
    }
    for (; this.verified < assertions.length; this.verified++) {
      const conjuncts = conjunctsOf([assertions[this.verified].formula], this.terms);
      const violated = yield* this.falseAmong(conjuncts, budget);
      if (violated.length > 0) return violated;
      if (starts.length < this.verified) continue;
      starts.push(facts.length);
      for (const fact of conjuncts) if (facts[places.get(fact) ?? 0] !== fact) places.set(fact, facts.push(fact) - 1);
    }
    if (this.maxLinks === 0 && starts.length === this.verified)
      this.maxLinks = LINK_GROWTH * this.links + TOLERATED_LINKS;
    return assumptions.length > 0 ? yield* this.falseAmong(assumptions, budget) : assumptions;
  }

  readonly evaluate = (term: Term): Value => {
    if (!this.isKnown(term)) walk(term, this.isKnown, this.compute, this.inputsOf);
    return this.valueOf(term);
  };

  /** How many rows of tables it has read. After a search it reads them all again. */
  get rowCount(): number {
    return this.lookups.size;
  }

  definitionOf(term: Term): Term | undefined {
    return term.args.length === 0 ? this.definitions.get(term) : undefined;
  }

  /** Changes the model: the term's symbol is uninterpreted, and gets this value at these arguments. */
  assign(term: Term, args: readonly Value[], value: Value): void {
    this.model.overwrite(term.operator, args, value);
    this.invalidate(args.length === 0 ? [term] : (this.lookups.get(argumentsKey(args)) ?? []));
  }

  /** Gives an unknown a definition, or takes it away. */
  define(unknown: Term, definition: Term | undefined): void {
    this.model.define(unknown, definition);
    if (definition) this.definitions.set(unknown, definition);
    else this.definitions.delete(unknown);
    this.invalidate([unknown]);
  }

  /** Call it before a round of changes to the model. */
  expectChanges(): void {
    if (this.links > this.maxLinks || this.starts.length < this.verified) this.startOver();
  }

  /** These constants of the model have changed, and its tables may have. */
  noteChanges(constants: Term[]): void {
    this.expectChanges();
    this.invalidate(constants);
    for (const readers of this.lookups.values()) this.invalidate(readers);
    this.lookups.clear();
  }

  private *violationsAtFirst(
    assertions: readonly { readonly formula: Term }[],
    assumptions: readonly Term[],
    budget: Budget,
  ): Task<Term[]> {
    const violated = yield* this.falseAmong(assertions.map(({ formula }) => formula).concat(assumptions), budget);
    this.startOver();
    this.isTracking = true;
    if (violated.length === 0) this.verified = assertions.length;
    return violated;
  }

  private startOver(): void {
    this.truncate(0);
    this.values = new TermMap();
    this.users = new TermMap();
    this.lookups.clear();
    this.links = this.maxLinks = 0;
  }

  /** Empties the list. */
  private invalidate(pending: Term[]): void {
    const { values, users } = this;
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (!values.has(term)) continue;
      values.set(term, undefined);
      if (this.places.has(term)) this.suspects.push(term);
      for (const user of users.get(term) ?? []) pending.push(user);
      this.links -= users.get(term)?.length ?? 0;
      users.set(term, undefined);
    }
  }

  private *falseAmong(formulas: readonly Term[], budget: Budget): Task<Term[]> {
    yield* walking(formulas, this.isKnown, this.compute, this.inputsOf, budget);
    return formulas.filter((formula) => this.valueOf(formula) !== true);
  }

  private readonly valueOf = (term: Term): Value => term.value ?? this.values.get(term)!;

  private readonly isKnown = (term: Term): boolean => this.valueOf(term) !== undefined;

  private readonly inputsOf = (term: Term): readonly Term[] => {
    const { operator, args } = term;
    if (operator.spec.isBinder) throw new Undetermined(`cannot evaluate ${term}`);
    if ((operator === OR || operator === AND) && args.length <= MAX_LAZY_ARGUMENTS) {
      // One argument may settle it, and then it depends on no other.
      const decisive = operator === OR;
      for (const arg of args) if (this.valueOf(arg) !== !decisive) return [arg];
    }
    const definition = this.definitionOf(term);
    return definition ? [definition] : args;
  };

  private readonly compute = (term: Term): void => {
    const { operator, args } = term;
    const inputs = this.inputsOf(term);
    const inputValues = inputs.map(this.valueOf);
    this.values.set(term, this.model.apply(term, inputValues));
    this.work++;
    if (!this.isTracking) return;
    if (args.length > 0 && (operator.isUninterpreted || operator.spec.isPartial)) {
      const key = argumentsKey(inputValues);
      if (!this.lookups.get(key)?.push(term)) this.lookups.set(key, [term]);
    }
    for (const input of inputs) {
      if (input.value !== undefined) continue;
      if (!this.users.get(input)?.push(term)) this.users.set(input, [term]);
      this.links++;
    }
  };
}
