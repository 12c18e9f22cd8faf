import { type Budget, type Task, resuming } from '../budget.js';
import type { Setting } from '../session/strategy.js';
import { EQ, NOT, type Operator } from '../terms/operator.js';
import { BOOL } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import { TermSet } from '../terms/term-map.js';
import { type Term, isUnknown } from '../terms/term.js';
import { walk } from '../terms/traverse.js';
import { type Batch, type Plugin, ownsSort } from '../theory/plugin.js';
import { breakCycles } from './acyclic.js';
import { conjunctsOf } from './connectives.js';
import { Guesses } from './guesses.js';
import { Rewriter } from './rewriter.js';

/** Each round of elimination walks the whole batch, and later rounds find little. */
const ELIMINATION_ROUNDS = 8;

/** Prepares assertions for the search: rewrites them, eliminates the unknowns that they define, runs the plugins' passes. */
export class Preprocessor {
  /** The eliminated unknowns. None of them occurs in a formula that the search has been given. */
  readonly definitions = new Map<Term, Term>();
  /** The same unknowns, oldest first. */
  readonly eliminated: Term[] = [];
  /** A pass has kept only satisfiability: nothing may be added to the problem. */
  isCommitted = false;
  readonly guesses = new Guesses();

  private readonly terms: TermStore;
  private readonly plugins: readonly Plugin[];
  /** A theory may give a Boolean constant a meaning. */
  private readonly keepPropositions: boolean;
  private readonly rewriter: Rewriter;
  /** The terms in formulas that have been handed out, and those formulas that have not been looked through yet. */
  private readonly published = new TermSet();
  private readonly newlyPublished: Term[] = [];
  private readonly theorySymbols: ReadonlySet<Operator>;

  constructor(private readonly setting: Setting) {
    const { terms, plugins } = setting;
    this.terms = terms;
    this.plugins = plugins;
    this.keepPropositions = !plugins.every(({ isTransparent }) => isTransparent);
    this.rewriter = new Rewriter(terms, plugins, this.definitions);
    this.theorySymbols = new Set(plugins.flatMap((plugin) => plugin.operators ?? []));
  }

  /** Forgets the definitions made since there were `count` of them. */
  dropDefinitions(count: number): void {
    if (this.eliminated.length === count) return;
    for (const unknown of this.eliminated.splice(count)) this.definitions.delete(unknown);
    this.rewriter.forget();
  }

  /** For formulas that hold in their scope. Returns conjuncts that, with the new definitions, say the same. */
  *simplifyAssertions(formulas: readonly Term[], isWhole: boolean, budget: Budget): Task<readonly Term[]> {
    const batch: Batch = {
      terms: this.terms,
      budget,
      assertions: yield* this.rewriteAndEliminate(formulas, budget),
      isWhole,
      subsolver: () => this.setting.spawn(),
      offer: (guess) => this.guesses.add(guess, this.definitions),
      isFree: (term) => this.isFree(term),
      commit: () => (this.isCommitted = true),
      define: (unknown, definition) => {
        batch.commit();
        this.define(unknown, definition);
      },
    };
    for (const plugin of this.plugins) {
      if (!plugin.preprocess) continue;
      const [before, definedBefore] = [batch.assertions, this.eliminated.length];
      yield* plugin.preprocess(batch);
      yield;
      budget.enforce();
      if (this.eliminated.length > definedBefore) this.rewriter.forget();
      else if (batch.assertions === before) continue;
      batch.assertions = yield* this.rewriteAndEliminate(batch.assertions, budget);
    }
    return this.publish(batch.assertions);
  }

  /** For formulas that may or may not hold, such as assumptions. Returns an equivalent of each. */
  *simplifyEach(formulas: readonly Term[], budget: Budget): Task<readonly Term[]> {
    return this.publish(yield* this.rewriteEach(formulas, budget));
  }

  /** A term of the assertions as the search knows it. */
  rewrite(term: Term): Term {
    return this.rewriter.rewrite(term);
  }

  private publish(formulas: readonly Term[]): readonly Term[] {
    for (const formula of formulas) if (!this.published.has(formula)) this.newlyPublished.push(formula);
    return formulas;
  }

  private rewriteEach(formulas: readonly Term[], budget: Budget): Task<Term[]> {
    const results: Term[] = [];
    return resuming(budget, () => {
      while (results.length < formulas.length) results.push(this.rewriter.rewrite(formulas[results.length], budget));
      return results;
    });
  }

  private *rewriteAndEliminate(formulas: readonly Term[], budget: Budget): Task<Term[]> {
    const { published, terms } = this;
    for (const formula of this.newlyPublished.splice(0)) {
      walk(
        formula,
        (term) => published.has(term),
        (term) => published.add(term),
      );
    }
    let conjuncts = conjunctsOf(formulas, terms);
    for (let round = 0; ; round++) {
      conjuncts = conjunctsOf(yield* this.rewriteEach(conjuncts, budget), terms);
      if (conjuncts.includes(terms.false)) return [terms.false];
      if (round === ELIMINATION_ROUNDS) return conjuncts;
      const rest = yield* this.eliminate(conjuncts, budget);
      if (rest.length === conjuncts.length) return conjuncts;
      conjuncts = rest;
    }
  }

  /** Turns conjuncts into definitions where it can, and returns the others. */
  private *eliminate(conjuncts: readonly Term[], budget: Budget): Task<Term[]> {
    const candidates = new Map<Term, Term>();
    const mayEliminate = (term: Term): boolean => this.isFree(term) && !candidates.has(term);
    const solvedFor: (Term | undefined)[] = [];
    yield* resuming(budget, () => {
      while (solvedFor.length < conjuncts.length) {
        const solved = this.solve(conjuncts[solvedFor.length], mayEliminate);
        if (solved) candidates.set(solved[0], solved[1]);
        solvedFor.push(solved?.[0]);
        budget.poll(1);
      }
    });
    breakCycles(candidates);
    for (const [unknown, definition] of candidates) this.define(unknown, definition);
    if (candidates.size > 0) this.rewriter.forget();
    return conjuncts.filter((_, i) => !solvedFor[i] || !candidates.has(solvedFor[i]));
  }

  private solve(conjunct: Term, mayEliminate: (term: Term) => boolean): [Term, Term] | undefined {
    const { terms } = this;
    const isNegated = conjunct.operator === NOT;
    const atom = isNegated ? conjunct.args[0] : conjunct;
    if (mayEliminate(atom)) return [atom, isNegated ? terms.false : terms.true];
    if (atom.operator !== EQ) return undefined;
    const [left, right] = atom.args;
    if (isNegated && left.sort !== BOOL) return undefined;
    const owner = this.plugins.find((plugin) => plugin.solve && ownsSort(plugin, left.sort));
    if (owner) return owner.solve!(atom, mayEliminate, terms);
    if (mayEliminate(right)) return [right, isNegated ? terms.not(left) : left];
    return mayEliminate(left) ? [left, isNegated ? terms.not(right) : right] : undefined;
  }

  private isFree(term: Term): boolean {
    if (this.keepPropositions && term.sort === BOOL) return false;
    return isUnknown(term) && !this.published.has(term) && !this.theorySymbols.has(term.operator);
  }

  private define(unknown: Term, definition: Term): void {
    this.definitions.set(unknown, definition);
    this.eliminated.push(unknown);
  }
}
