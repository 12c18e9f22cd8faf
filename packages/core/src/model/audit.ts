import type { Budget, Task } from '../budget.js';
import { conjunctsOf } from '../simplify/connectives.js';
import type { TermStore } from '../terms/store.js';
import { TermMap } from '../terms/term-map.js';
import type { Term } from '../terms/term.js';
import { walking } from '../terms/traverse.js';
import type { Value } from '../terms/value.js';
import { type Model, Undetermined } from './model.js';

/** A term that is computed again tells its unchanged arguments again. Past this many times the links of a fresh start, it is time for one. */
const LINK_GROWTH = 4;
const TOLERATED_LINKS = 4096;

/**
 * Verifies one model after another against a stack of quantifier-free assertions, at a cost that follows what has
 * changed. It keeps the value of every term, and with each term the *users* that were computed from it. A change to a
 * constant drops the values that depend on it, and only the assertions among those are evaluated again.
 *
 * Invariant: each of the first `verified` assertions is true in `model`, or has a conjunct among the `suspects`.
 */
export class Audit {
  private values = new TermMap<Value | undefined>();
  private users = new TermMap<Term[] | undefined>();
  /** The terms whose values came from a table. */
  private lookups: Term[] = [];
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

  /** Whether the model satisfies everything. Throws `Undetermined` at a binder. */
  *holds(
    assertions: readonly { readonly formula: Term }[],
    assumptions: readonly Term[],
    budget: Budget,
  ): Task<boolean> {
    const { facts, starts, places } = this;
    if (!this.isTracking) return yield* this.holdsAtFirst(assertions, assumptions, budget);
    const suspects = this.suspects.filter((term) => facts[places.get(term)!] === term);
    if (!(yield* this.allTrue(suspects, budget))) return false;
    this.suspects = [];
    for (; this.verified < assertions.length; this.verified++) {
      const conjuncts = conjunctsOf([assertions[this.verified].formula], this.terms);
      if (!(yield* this.allTrue(conjuncts, budget))) return false;
      if (starts.length < this.verified) continue;
      starts.push(facts.length);
      for (const fact of conjuncts) if (facts[places.get(fact) ?? 0] !== fact) places.set(fact, facts.push(fact) - 1);
    }
    if (this.maxLinks === 0 && starts.length === this.verified)
      this.maxLinks = LINK_GROWTH * this.links + TOLERATED_LINKS;
    return yield* this.allTrue(assumptions, budget);
  }

  /** Gives an unknown a definition, or takes it away. */
  define(unknown: Term, definition: Term | undefined): void {
    this.model.define(unknown, definition);
    if (definition) this.definitions.set(unknown, definition);
    else this.definitions.delete(unknown);
    this.invalidate([unknown]);
  }

  /** These constants of the model have changed, and its tables may have. */
  noteChanges(constants: Term[]): void {
    if (this.links > this.maxLinks || this.starts.length < this.verified) return this.startOver();
    this.invalidate(constants);
    this.invalidate(this.lookups);
  }

  private *holdsAtFirst(
    assertions: readonly { readonly formula: Term }[],
    assumptions: readonly Term[],
    budget: Budget,
  ): Task<boolean> {
    const holds = yield* this.allTrue(assertions.map(({ formula }) => formula).concat(assumptions), budget);
    this.startOver();
    this.isTracking = true;
    if (holds) this.verified = assertions.length;
    return holds;
  }

  private startOver(): void {
    this.truncate(0);
    this.values = new TermMap();
    this.users = new TermMap();
    this.lookups = [];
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

  private *allTrue(formulas: readonly Term[], budget: Budget): Task<boolean> {
    if (formulas.length > 0) yield* walking(formulas, this.isKnown, this.compute, this.inputsOf, budget);
    return formulas.every((formula) => this.valueOf(formula) === true);
  }

  private readonly valueOf = (term: Term): Value => term.value ?? this.values.get(term)!;

  private readonly isKnown = (term: Term): boolean => this.valueOf(term) !== undefined;

  private readonly inputsOf = (term: Term): readonly Term[] => {
    if (term.operator.spec.isBinder) throw new Undetermined(`cannot evaluate ${term}`);
    const definition = term.args.length === 0 ? this.definitions.get(term) : undefined;
    return definition ? [definition] : term.args;
  };

  private readonly compute = (term: Term): void => {
    const { operator, args } = term;
    const inputs = this.inputsOf(term);
    this.values.set(term, this.model.apply(term, inputs.map(this.valueOf)));
    if (!this.isTracking) return;
    if (args.length > 0 && (operator.isUninterpreted || operator.spec.isPartial)) this.lookups.push(term);
    for (const input of inputs) {
      if (input.value !== undefined) continue;
      if (!this.users.get(input)?.push(term)) this.users.set(input, [term]);
      this.links++;
    }
  };
}
