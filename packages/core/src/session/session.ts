import { Budget, type Limits, type Task, finish } from '../budget.js';
import type { Model } from '../model/model.js';
import { Rewriter } from '../simplify/rewriter.js';
import { BOOL, SortError } from '../terms/sort.js';
import { TermStore } from '../terms/store.js';
import { TermSet } from '../terms/term-map.js';
import type { Term } from '../terms/term.js';
import { walk } from '../terms/traverse.js';
import { Language } from '../theory/language.js';
import { type Plugin, Unsupported } from '../theory/plugin.js';
import type { Assertion } from './layers.js';
import { type Novelty, Planner, type Purpose } from './planner.js';
import type { Outcome, SessionOptions } from './strategy.js';

/** The terms of scopes that were popped unchecked are collected once they are most of the store, and this many. */
const TOLERATED_DEAD_TERMS = 1000;

/** A problem of up to so many terms is too small to be worth a fresh start. */
const MAX_SMALL_SIZE = 256;
const SMALL_SIZE_PER_CHECK = 8;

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
  /** For each assertion: about how many terms there are in it and in those before it. */
  private readonly sizes: number[] = [];
  /** How many of the assertions a check has seen, and how many checks there have been. */
  private checkedCount = 0;
  private checkCount = 0;
  private readonly planner: Planner<Label>;
  private rewriter: Rewriter | undefined = undefined;
  private inUse: readonly Plugin[];
  private accepted = new TermSet();
  /** How many terms have been vetted since the last assertion or pop. */
  private vettedCount = 0;
  /** Counts the changes and checks, so that a paused check can tell that it has been overtaken. */
  private epoch = 0;

  constructor(private readonly options: SessionOptions) {
    this.inUse = options.plugins;
    this.planner = new Planner(this, options);
  }

  get plugins(): readonly Plugin[] {
    return this.inUse;
  }

  /** Adds a plugin, unless one of its name is in use. `language` is then a new one, and the next check starts afresh. */
  use(plugin: Plugin): void {
    if (this.inUse.some(({ name }) => name === plugin.name)) return;
    const all = [...this.inUse, plugin];
    this.inUse = [...all.filter(({ isLast }) => !isLast), ...all.filter(({ isLast }) => isLast)];
    this.cachedLanguage = this.rewriter = undefined;
    this.epoch++;
    this.planner.discard();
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
    this.planner.reset();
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
    this.sizes.push((this.sizes.at(-1) ?? 0) + 1 + this.vettedCount);
    this.vettedCount = 0;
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
    this.sizes.length = stack.length;
    this.checkedCount = Math.min(this.checkedCount, stack.length);
    this.vettedCount = 0;
    if (!this.planner.popTo(this.depth, stack.length)) this.deadTerms = Math.max(0, terms.size - liveTerms);
    if (this.planner.isMostlyGarbage || 2 * this.deadTerms > terms.size + TOLERATED_DEAD_TERMS) this.collectGarbage();
  }

  check(assumptions: readonly Term[] = [], limits: Limits = {}): Outcome<Label> {
    return finish(this.checking(assumptions, limits));
  }

  /** `check` as a task, which yields every `limits.sliceMs`. */
  *checking(assumptions: readonly Term[] = [], limits: Limits = {}, purpose: Purpose = 'core'): Task<Outcome<Label>> {
    const epoch = ++this.epoch;
    const budget = new Budget(limits);
    if (purpose !== 'step' && this.planner.isMostlyGarbage) this.collectGarbage();
    const query = { assertions: this.stack, assumptions: assumptions.map((formula) => this.accept(formula)) };
    this.vettedCount = 0;
    const task = this.planner.solve(query, purpose, this.novelty(), budget);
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
    return this.planner.statistics();
  }

  /** Has to be asked once for each check. */
  private novelty(): Novelty {
    const { stack, sizes } = this;
    const total = sizes.at(-1) ?? 0;
    const known = sizes[this.checkedCount - 1] ?? 0;
    const isFirst = this.checkCount === 0;
    // A session that has checked many small problems will check more, and one workspace serves them best.
    const allowance = Math.min(MAX_SMALL_SIZE, SMALL_SIZE_PER_CHECK * this.checkCount++);
    this.checkedCount = stack.length;
    if (!isFirst && total - known <= 2 * known + allowance) return 'little';
    const outermost = sizes[stack.findLastIndex(({ depth }) => depth === 0)] ?? 0;
    return 2 * outermost < total ? 'scoped' : 'most';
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
        accepted.add(term);
        this.vettedCount++;
      },
    );
    return formula;
  }

  private collectGarbage(): void {
    this.planner.discard();
    this.rewriter = undefined;
    this.terms.retain(this.assertions);
    this.accepted = new TermSet();
    this.deadTerms = 0;
    this.scopes.fill(this.terms.size);
  }
}
