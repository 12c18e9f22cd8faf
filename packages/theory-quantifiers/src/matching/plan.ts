import { type Term, subterms } from '@dpllt/core';
import type { Profile } from '../rules/profile.js';
import { type Offset, isMatchable } from '../rules/shapes.js';
import type { Trigger } from '../rules/triggers.js';

/** A term of the rule, as the index of its key during a search. The variables come first, in their order. */
export type Slot = number;

/** Chooses a ground term for a variable, or an application for a part of the trigger. */
export interface Step {
  readonly slot: Slot;
  /** For an argument of an application that an earlier step chose: which step, and which argument. Else -1. */
  readonly parent: number;
  readonly position: number;
  /** An argument whose key is known beforehand, and narrows the choice; or -1. */
  readonly narrowing: number;
  /** The arguments that give variables their terms. */
  readonly binds: readonly { readonly position: number; readonly variable: Slot; readonly offset?: Offset }[];
  /** The arguments that must have the keys that the rule gives them, and the slots to compute for that. */
  readonly compares: readonly number[];
  readonly prepares: readonly Slot[];
  /** The other slots that can now be computed. A conjunct among them may show that the instance is of no use. */
  readonly computes: readonly Slot[];
}

/** The order in which a search binds a rule's variables: by a trigger, or without one by trying terms for each. */
export class Plan {
  readonly terms: Term[];
  readonly inputs: Slot[][];
  readonly conjuncts: readonly Slot[];
  readonly isConjunct: readonly boolean[];
  readonly ground: readonly Slot[];
  readonly steps: Step[] = [];

  private readonly slots: Map<Term, Slot>;
  private readonly ready = new Set<Term>();
  private bound = 0n;

  constructor(
    readonly profile: Profile,
    readonly trigger: Trigger = [],
  ) {
    const { variables, conjuncts } = profile.rule;
    this.terms = [...subterms([...variables, ...conjuncts, ...trigger], this.operandsOf)];
    this.slots = new Map(this.terms.map((term, slot) => [term, slot]));
    this.inputs = this.terms.map((term) => this.operandsOf(term).map(this.slotOf));
    this.conjuncts = conjuncts.map(this.slotOf);
    this.isConjunct = this.terms.map((_, slot) => this.conjuncts.includes(slot));
    this.ground = this.makeReady(this.terms);
    const pending = trigger.map((term) => ({ term, parent: -1, position: -1 })).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const parent = this.steps.length;
      const open = this.addMatch(next.term, next.parent, next.position);
      for (const position of open.reverse()) pending.push({ term: next.term.args[position], parent, position });
    }
    // Those of the smallest conjuncts go first, as they are the first to rule choices out.
    const smallestFirst = conjuncts.map((conjunct) => subterms([conjunct])).sort((a, b) => a.size - b.size);
    for (const term of smallestFirst.flatMap((terms) => [...terms])) {
      if (this.slotOf(term) < variables.length && !this.ready.has(term)) this.addChoice(term);
    }
  }

  private readonly slotOf = (term: Term): Slot => this.slots.get(term)!;

  private readonly operandsOf = (term: Term): readonly Term[] =>
    term.operator.spec.isBinder || this.profile.shapes.variablesIn(term) === 0n ? [] : term.args;

  private addChoice(variable: Term): void {
    this.bind(variable);
    const step = { slot: this.slotOf(variable), parent: -1, position: -1, narrowing: -1, binds: [], compares: [] };
    this.steps.push({ ...step, prepares: [], computes: this.makeReady(this.profile.rule.conjuncts) });
  }

  /** Returns the arguments that further steps have to match. */
  private addMatch(term: Term, parent: number, position: number): number[] {
    const { shapes, rule } = this.profile;
    const narrowing = term.args.findLastIndex((arg) => this.ready.has(arg));
    const binds: Step['binds'][number][] = [];
    const bindAt = (position: number, variable: Term, offset?: Offset): void => {
      if (this.ready.has(variable) || this.slotOf(variable) >= rule.variables.length) return;
      this.bind(variable);
      binds.push({ position, variable: this.slotOf(variable), offset });
    };
    term.args.forEach((arg, i) => bindAt(i, arg));
    const direct = this.trigger.reduce((all, part) => all | shapes.boundBy(part, false), 0n);
    term.args.forEach((arg, i) => {
      const offset = (shapes.variablesIn(arg) & direct) === 0n ? shapes.offsetOf(arg) : undefined;
      if (offset) bindAt(i, offset.variable, offset);
    });
    const rest = [...term.args.keys()].filter((i) => !binds.some((bind) => bind.position === i));
    const compares = rest.filter((i) => this.isBound(term.args[i]));
    const prepares = this.makeReady(compares.map((i) => term.args[i]));
    this.ready.add(term);
    const computes = this.makeReady(rule.conjuncts);
    this.steps.push({ slot: this.slotOf(term), parent, position, narrowing, binds, compares, prepares, computes });
    return rest.filter((i) => !compares.includes(i) && isMatchable(term.args[i]));
  }

  private bind(variable: Term): void {
    this.ready.add(variable);
    this.bound |= this.profile.shapes.variablesIn(variable);
  }

  private isBound(term: Term): boolean {
    return (this.profile.shapes.variablesIn(term) & ~this.bound) === 0n;
  }

  /** The slots in and below the roots that were not ready, but whose variables are bound. */
  private makeReady(roots: readonly Term[]): Slot[] {
    const { ready } = this;
    const below = subterms(roots, (term) => (ready.has(term) ? [] : this.operandsOf(term)));
    const fresh = [...below].filter((term) => !ready.has(term) && this.isBound(term));
    for (const term of fresh) ready.add(term);
    return fresh.map(this.slotOf);
  }
}
