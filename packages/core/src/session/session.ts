import { Budget, Interrupt, type Limits, type Task, finish } from '../budget.js';
import { type Model, Undetermined } from '../model/model.js';
import { Rewriter } from '../simplify/rewriter.js';
import { BOOL, SortError } from '../terms/sort.js';
import { TermStore } from '../terms/store.js';
import { TermMap } from '../terms/term-map.js';
import type { Term } from '../terms/term.js';
import { walk } from '../terms/traverse.js';
import { Language } from '../theory/language.js';
import { type Plugin, Unsupported } from '../theory/plugin.js';
import { Outgrown } from '../theory/theory.js';
import type { Outcome, SessionOptions } from './strategy.js';
import { type Assertion, Workspace } from './workspace.js';

/** The terms of scopes that were popped unchecked are collected once they are most of the store, and this many. */
const TOLERATED_DEAD_TERMS = 1000;

/**
 * A stack of assertions, and checks of them. The assertions are the only lasting state: the workspace that solves
 * them is made again whenever that is simplest, as after an error, or when it holds mostly what has been popped.
 */
export class Session<Label = unknown> {
  readonly terms = new TermStore();

  private cachedLanguage: Language | undefined = undefined;
  private readonly stack: Assertion<Label>[] = [];
  /** For each open scope, the size of the term store when it was opened. */
  private readonly scopes: number[] = [];
  private deadTerms = 0;
  private workspace: Workspace<Label> | undefined = undefined;
  private readonly habits = { outgrown: new Set<string>(), mayCommit: true };
  private rewriter: Rewriter | undefined = undefined;
  private inUse: readonly Plugin[];
  private accepted = new TermMap<true>();
  private readonly pastCounts: Record<string, number> = {};
  /** Counts the changes and checks, so that a paused check can tell that it has been overtaken. */
  private epoch = 0;

  constructor(private readonly options: SessionOptions) {
    this.inUse = options.plugins;
  }

  get plugins(): readonly Plugin[] {
    return this.inUse;
  }

  /** Adds a plugin, unless one of its name is in use. `language` is then a new one, and the next check starts afresh. */
  use(plugin: Plugin): void {
    if (this.inUse.some(({ name }) => name === plugin.name)) return;
    const all = [...this.inUse, plugin];
    this.inUse = [...all.filter(({ isLast }) => !isLast), ...all.filter(({ isLast }) => isLast)];
    this.cachedLanguage = undefined;
    this.epoch++;
    this.discardWorkspace();
  }

  /** An empty session with the same theories, which nobody observes. */
  spawn<OtherLabel>(): Session<OtherLabel> {
    return new Session({ ...this.options, plugins: this.inUse, observer: undefined, simplify: true });
  }

  get language(): Language {
    return (this.cachedLanguage ??= new Language(this.inUse));
  }

  /** An equivalent term by the rewrite rules, unless simplification is off. */
  simplify(term: Term): Term {
    if (this.options.simplify === false) return term;
    return (this.rewriter ??= new Rewriter(this.terms, this.inUse)).rewrite(term);
  }

  /** Has the next check choose its solvers anew. */
  startAfresh(): void {
    this.habits.outgrown.clear();
    this.discardWorkspace();
  }

  /** The number of open scopes. */
  get depth(): number {
    return this.scopes.length;
  }

  get assertions(): Term[] {
    return this.stack.map(({ formula }) => formula);
  }

  /** The label of each of the `assertions`. */
  get labels(): (Label | undefined)[] {
    return this.stack.map(({ label }) => label);
  }

  /** With a label, the assertion is tracked for cores. Throws `Unsupported` if it is beyond the theories. */
  assert(formula: Term, label?: Label): void {
    this.stack.push({ formula: this.accept(formula), label, depth: this.depth });
    this.epoch++;
  }

  push(): void {
    this.scopes.push(this.terms.size - this.deadTerms);
  }

  /** It calls no theory, so nothing can stop it halfway. */
  pop(count = 1): void {
    if (!Number.isInteger(count) || count < 0 || count > this.depth) {
      throw new RangeError(`cannot pop ${count} of ${this.depth} open scopes`);
    }
    if (count === 0) return;
    this.epoch++;
    const { stack, terms } = this;
    const liveTerms = this.scopes[this.depth - count];
    this.scopes.length -= count;
    while (stack.length > 0 && stack.at(-1)!.depth > this.depth) stack.pop();
    if (this.workspace?.isIntact === false) this.discardWorkspace();
    if (!this.workspace?.popTo(this.depth)) this.deadTerms = Math.max(0, terms.size - liveTerms);
    if (this.workspace?.isMostlyGarbage || 2 * this.deadTerms > terms.size + TOLERATED_DEAD_TERMS)
      this.collectGarbage();
  }

  check(assumptions: readonly Term[] = [], limits: Limits = {}): Outcome<Label> {
    return finish(this.checking(assumptions, limits));
  }

  /** `check` as a task, which yields every `limits.sliceMs`. */
  *checking(assumptions: readonly Term[] = [], limits: Limits = {}): Task<Outcome<Label>> {
    const epoch = ++this.epoch;
    const budget = new Budget(limits);
    const assumed = assumptions.map((formula) => this.accept(formula));
    const task = this.solve(assumed, budget);
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      if (limits.sliceMs === undefined) continue;
      yield;
      if (epoch !== this.epoch) return { status: 'unknown', reason: 'the solver was used during the check' };
    }
  }

  /** Lets a model that was found elsewhere evaluate quantified formulas, as the session's own do. */
  equip(model: Model): Model {
    model.decide = this.options.decideQuantified;
    return model;
  }

  /** Counters over all checks so far. */
  statistics(): Record<string, number> {
    return addCounts({ ...this.pastCounts }, this.workspace?.statistics() ?? []);
  }

  private *solve(assumptions: readonly Term[], budget: Budget): Task<Outcome<Label>> {
    const { habits, stack } = this;
    if (this.workspace?.isOutdated(stack.length, assumptions.length)) {
      habits.mayCommit = false;
      this.discardWorkspace();
    }
    if (this.workspace?.isIntact === false) this.discardWorkspace();
    for (;;) {
      const workspace = (this.workspace ??= new Workspace(this, this.options, habits));
      try {
        const outcome = yield* workspace.check(stack, assumptions, budget);
        // What a theory gave up on may be something that has been popped.
        if (outcome.status !== 'unknown' || !workspace.hasGarbage) return outcome;
      } catch (error) {
        if (error instanceof Interrupt || error instanceof Undetermined)
          return { status: 'unknown', reason: error.message };
        const { special } = workspace;
        if (!(error instanceof Outgrown) || special === undefined || habits.outgrown.has(special)) {
          this.discardWorkspace();
          throw error;
        }
        // If the problem has grown since the choice, a second choice may still find a special solver.
        if (!workspace.hasSearched) habits.outgrown.add(special);
      }
      this.discardWorkspace();
    }
  }

  private accept(foreign: Term): Term {
    if (foreign.sort !== BOOL) throw new SortError(`expected a formula, but ${foreign} has sort ${foreign.sort}`);
    return this.vet(foreign);
  }

  /** The term in this session's store, once the plugins have agreed to it. Throws `Unsupported` if one does not. */
  vet(foreign: Term): Term {
    const formula = this.terms.adopt(foreign);
    const { accepted, inUse } = this;
    walk(
      formula,
      (term) => term.args.length === 0 || accepted.has(term),
      (term) => {
        for (const plugin of inUse) {
          const reason = plugin.refuse?.(term);
          if (reason !== undefined) throw new Unsupported(reason);
        }
        accepted.set(term, true);
      },
    );
    return formula;
  }

  private discardWorkspace(): void {
    const { workspace } = this;
    this.workspace = this.rewriter = undefined;
    try {
      addCounts(this.pastCounts, workspace?.statistics() ?? []);
    } catch {
      // This is how the session recovers, so a broken theory must not get in its way. Only its counters are lost.
    }
  }

  private collectGarbage(): void {
    this.discardWorkspace();
    this.terms.retain(this.assertions);
    this.accepted = new TermMap();
    this.deadTerms = 0;
    this.scopes.fill(this.terms.size);
  }
}

function addCounts(totals: Record<string, number>, parts: readonly Record<string, number>[]): Record<string, number> {
  for (const part of parts) for (const name in part) totals[name] = (totals[name] ?? 0) + part[name];
  return totals;
}
