import { type Literal, negate } from '@dpllt/sat';
import { type Model, Undetermined } from '../model/model.js';
import { Term } from '../terms/term.js';
import { subterms } from '../terms/traverse.js';
import type { Bound, Bounds } from '../theory/bounds.js';
import { PluginError } from '../theory/plugin.js';
import type { Core, Host, Solution, Theory } from '../theory/theory.js';

/** The laws of the theory interface, by what they demand. */
export type Law =
  | 'results are well formed'
  | 'cores are subsets'
  | 'cores are unsatisfiable'
  | 'backtracking restores'
  | 'solutions satisfy'
  | 'explanations precede'
  | 'explanations imply'
  | 'lemmas are valid'
  | 'answers are right'
  | 'values fit their sorts'
  | 'the language reads back'
  | 'the rule accepts lemmas'
  | 'the rule rejects false clauses';

/** A theory broke one of the laws. */
export class LawError extends PluginError {
  constructor(
    plugin: string,
    readonly law: Law,
    detail: string,
  ) {
    super(plugin, `${detail} [${law}]`);
  }
}

/** What a plugin's `create` has returned, if it has the methods that every theory needs. */
export function expectTheory(plugin: string, theory: Theory): Theory {
  for (const method of ['claim', 'assert', 'check', 'checkpoint', 'backtrack', 'solution'] as const) {
    if (typeof theory?.[method] === 'function') continue;
    throw new LawError(plugin, 'results are well formed', `create() returned a theory without ${method}()`);
  }
  return theory;
}

/** What a monitor needs to know besides the calls that pass through it. */
export interface Oversight {
  /** Where on the trail a true literal stands; -1 if it is not true. */
  positionOf(literal: Literal): number;
  /** Whether the formulas are known to be satisfiable together. */
  isSatisfiable?(formulas: readonly Term[]): boolean;
}

interface Token {
  readonly inner: unknown;
  readonly assertedCount: number;
  readonly propagatedCount: number;
}

/** `front`, with the members of `back` that it lacks. Every object inherits a `valueOf`, which must not hide the host's. */
function overlay<Front extends object, Back extends object>(front: Front, back: Back): Front & Back {
  const get = (_: Front, key: PropertyKey): unknown => {
    if (key in front && !(key in Object.prototype)) return Reflect.get(front, key);
    const member: unknown = Reflect.get(back, key);
    return typeof member === 'function' ? member.bind(back) : member;
  };
  return new Proxy(front, { get }) as Front & Back;
}

/**
 * Stands between a theory and its host, and throws a `LawError` at the very call that breaks the contract. What it has no
 * law for passes through, in both directions.
 */
export class Monitor implements Theory<Token> {
  readonly theory: Theory;
  private readonly asserted: Literal[] = [];
  private readonly assertedSet = new Set<Literal>();
  /** The literals that the theory has propagated, and how many of them have been explained at least once. */
  private readonly propagated: Literal[] = [];
  private explainedCount = 0;
  /** The reasons of the bounds that it has read: while they are true, a core may have them. */
  private readonly borrowed = new Set<Literal>();
  private readonly newLemmas: Literal[][] = [];
  private readonly vouchedFor = new Set<string>();

  constructor(
    private readonly name: string,
    create: (host: Host) => Theory,
    private readonly host: Host,
    private readonly oversight: Oversight,
  ) {
    this.theory = expectTheory(name, create(this.watchedHost()));
    return overlay(this, this.theory);
  }

  claim(atom: Term, literal: Literal): boolean {
    const answer = this.theory.claim(atom, literal);
    if (typeof answer !== 'boolean')
      this.fail('results are well formed', `claim(${atom}) returned ${answer}, not a boolean`);
    return answer;
  }

  register(term: Term): void {
    this.theory.register?.(term);
  }

  assert(literal: Literal): Core | undefined {
    this.asserted.push(literal);
    this.assertedSet.add(literal);
    return this.review(() => `assert(${this.host.formulaOf(literal)})`, this.theory.assert(literal));
  }

  check(): Core | undefined {
    return this.review(() => 'check()', this.theory.check());
  }

  finalCheck(): Core | undefined {
    this.explainAll();
    return this.review(() => 'finalCheck()', this.theory.finalCheck?.());
  }

  checkpoint(): Token {
    return {
      inner: this.theory.checkpoint(),
      assertedCount: this.asserted.length,
      propagatedCount: this.propagated.length,
    };
  }

  backtrack({ inner, assertedCount, propagatedCount }: Token): void {
    for (const literal of this.asserted.splice(assertedCount)) this.assertedSet.delete(literal);
    this.propagated.length = propagatedCount;
    this.explainedCount = Math.min(this.explainedCount, propagatedCount);
    this.theory.backtrack(inner);
  }

  solution(): Solution {
    const solution = this.theory.solution();
    if (typeof solution?.get !== 'function') this.fail('results are well formed', 'solution() returned no Map');
    return solution;
  }

  explain(literal: Literal): readonly Literal[] {
    const { host, oversight } = this;
    const call = (): string => `explain(${host.formulaOf(literal)})`;
    if (!this.theory.explain) this.fail('results are well formed', 'it propagates, but has no explain()');
    const premises = this.expectLiterals(call, this.theory.explain(literal));
    const limit = host.truthOf(literal) ? oversight.positionOf(literal) : Infinity;
    const late = premises.filter(
      (premise) => oversight.positionOf(premise) < 0 || oversight.positionOf(premise) >= limit,
    );
    if (late.length > 0) {
      this.fail('explanations precede', `${call()} gave ${this.show(late)}, which was not true before the propagation`);
    }
    if (this.canHold([...premises, negate(literal)])) {
      this.fail('explanations imply', `${call()} gave ${this.show(premises)}, which does not imply it`);
    }
    return premises;
  }

  /** A lazy explanation must still be right later on, so this asks again for all of them. */
  explainAll(): void {
    for (const literal of this.propagated) this.explain(literal);
  }

  get assertedFormulas(): Term[] {
    return this.asserted.map((literal) => this.host.formulaOf(literal));
  }

  /** The asserted formulas that are false in the model that came from the theories' solutions. */
  violatedBy(model: Model): Term[] {
    const isFalse = (literal: Literal): boolean => {
      try {
        return this.host.isNeeded(literal) && !model.evaluate(this.host.formulaOf(literal));
      } catch (error) {
        if (error instanceof Undetermined) return false;
        throw error;
      }
    };
    return this.asserted.filter(isFalse).map((literal) => this.host.formulaOf(literal));
  }

  private watchedHost(): Host {
    const { host } = this;
    const borrow = (bound: Bound | undefined): Bound | undefined => {
      for (const literal of bound?.reason ?? []) this.borrowed.add(literal);
      return bound;
    };
    const watched: Pick<Host, 'watchBounds' | 'propagate' | 'addLemma'> = {
      watchBounds: (term, onChange): Bounds => {
        const bounds = host.watchBounds(term, onChange);
        return { lower: () => borrow(bounds.lower()), upper: () => borrow(bounds.upper()) };
      },
      propagate: (literal) => {
        this.expectGiven('propagate', [literal]);
        if (host.truthOf(literal) === undefined) this.propagated.push(literal);
        host.propagate(literal);
      },
      addLemma: (clause, options) => {
        this.expectGiven('addLemma', clause);
        host.addLemma(clause, options);
        this.newLemmas.push([...clause]);
      },
    };
    return overlay(watched, host);
  }

  /** Checks what a call returned, and what it has told the host. */
  private review(call: () => string, core: Core | void): Core | undefined {
    for (const lemma of this.newLemmas.splice(0)) {
      const terms = subterms(lemma.map((literal) => this.host.formulaOf(literal)));
      const mayDefine = [...terms].some(({ operator }) => operator.spec.isFresh);
      if (mayDefine || !this.canHold(lemma.map(negate))) continue;
      this.fail(
        'lemmas are valid',
        `by the end of ${call()} it added the lemma ${this.show(lemma)}, whose literals can all be false`,
      );
    }
    while (this.explainedCount < this.propagated.length) this.explain(this.propagated[this.explainedCount++]);
    if (core === undefined) return undefined;
    const isKnown = (literal: Literal): boolean =>
      this.assertedSet.has(literal) || (this.borrowed.has(literal) && this.host.truthOf(literal) === true);
    const strangers = this.expectLiterals(call, core).filter((literal) => !isKnown(literal));
    if (strangers.length > 0) {
      this.fail('cores are subsets', `${call()} returned a core with ${this.show(strangers)}, which is not asserted`);
    }
    if (this.canHold(core)) {
      this.fail('cores are unsatisfiable', `${call()} returned the core ${this.show(core)}, which is satisfiable`);
    }
    this.explainAll();
    return core;
  }

  private canHold(literals: readonly Literal[]): boolean {
    const key = literals.toSorted().join();
    if (!this.oversight.isSatisfiable || this.vouchedFor.has(key)) return false;
    if (this.oversight.isSatisfiable(literals.map((literal) => this.host.formulaOf(literal)))) return true;
    this.vouchedFor.add(key);
    return false;
  }

  private expectGiven(method: string, literals: readonly unknown[]): void {
    for (const given of literals) {
      if (Number.isInteger(given)) continue;
      const what = given instanceof Term ? `the term ${given}` : `${given}`;
      const advice = 'literals come from claim(), literalOf() and negate()';
      this.fail('results are well formed', `${method}() was given ${what}, which is not a literal: ${advice}`);
    }
  }

  private expectLiterals(call: () => string, result: readonly Literal[]): readonly Literal[] {
    if (Array.isArray(result) && result.every(Number.isInteger)) return result;
    return this.fail('results are well formed', `${call()} returned ${result}, not an array of literals`);
  }

  private show(literals: readonly Literal[]): string {
    return `{${literals.map((literal) => this.host.formulaOf(literal)).join(', ')}}`;
  }

  private fail(law: Law, detail: string): never {
    throw new LawError(this.name, law, detail);
  }
}
