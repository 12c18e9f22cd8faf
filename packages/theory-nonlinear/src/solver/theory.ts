import { type Bounds, type Budget, type Core, type Host, type Literal, type Model } from '@dpllt/core';
import { type Rational, type Solution, type Task, type Term, type Theory } from '@dpllt/core';
import { type RealValue, isProduct } from '@dpllt/theory-arith';
import type { IntegerTheory } from '@dpllt/theory-lia';
import { type Values, holds } from '../exact/conjunction.js';
import { type Product, Products } from './products.js';
import { type Outcome, Refiner } from './refiner.js';
import { Relevance } from './relevance.js';
import { Round } from './round.js';

const EFFORT = { round: 200, atom: 4, pivot: 30, check: 3 };
/** Other theories get every so-manyth final check, wrong products or not: the conflict may be theirs to find. */
const ROUNDS_PER_PASS = 3;

/**
 * Does all its work in the final check, once the linear solver has values. If some product is wrong there, it objects
 * with lemmas or a conflict, or finds other values.
 */
export class NonlinearTheory implements Theory<undefined> {
  private readonly products: Products;
  private readonly relevance: Relevance;
  /** The values that replace the linear solver's, since the last final check. */
  private values: Values | undefined = undefined;
  /** They satisfy the assertions, but not every literal. */
  private areValuesPartial = false;
  /** What belongs to the running check, which its list of assumptions identifies. */
  private current: { assumptions: readonly Literal[]; refiner: Refiner; model?: Model } | undefined = undefined;
  /** A round that a pause has interrupted. */
  private paused: { task: Task<Core | undefined>; budget: Budget } | undefined = undefined;
  private checks = 0;
  private lastEffort = 0;
  private readonly counts = { nonlinearRounds: 0, nonlinearLemmas: 0, coveringConflicts: 0 };

  constructor(
    private readonly host: Host,
    private readonly linear: IntegerTheory,
    isAlone: boolean,
  ) {
    this.products = new Products(host, (term) => linear.provideBounds(term, () => {}));
    this.relevance = new Relevance(host, this.products, isAlone);
  }

  register(term: Term): void {
    this.products.register(term);
    this.relevance.register(term);
  }

  claim(atom: Term, literal: Literal): boolean {
    this.relevance.claim(atom, literal);
    this.paused = undefined;
    return false;
  }

  assert(): undefined {}

  check(): undefined {
    this.checks++;
    this.values = undefined;
  }

  checkpoint(): undefined {}

  backtrack(): void {
    this.paused = undefined;
  }

  finalCheck(): Core | undefined {
    const { budget } = this.host;
    const task = this.paused?.budget === budget ? this.paused.task : this.examine();
    this.paused = undefined;
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      this.paused = { task, budget };
      budget.poll();
      this.paused = undefined;
    }
  }

  solution(): Solution {
    const solution = this.values ?? this.linear.solution();
    // Which values have changed, only the linear solver knows, and only of its own.
    return { get: (term) => solution.get(term), [Symbol.iterator]: () => solution[Symbol.iterator]() };
  }

  /** A model that breaks a literal of the search has to be handed over as one that was found apart from it. */
  checkModel(modelOf: () => Model): Model | undefined {
    const found = this.current?.assumptions === this.host.assumptions() ? this.current.model : undefined;
    return found ?? (this.values && this.areValuesPartial ? modelOf() : undefined);
  }

  provideBounds(term: Term, onChange: () => void): Bounds {
    return this.linear.provideBounds(term, onChange);
  }

  statistics(): Record<string, number> {
    return this.counts;
  }

  private *examine(): Task<Core | undefined> {
    const { host, products, relevance, counts } = this;
    if (products.byTerm.size === 0) return undefined;
    const assumptions = host.assumptions();
    if (this.current?.assumptions !== assumptions) this.current = { assumptions, refiner: new Refiner(host, products) };
    const { current } = this;
    const linear = new Map(this.linear.solution() as Iterable<[Term, Rational]>);
    const round = new Round(host, linear);
    const isRight = (product: Product): boolean => round.errorOf(product) === 0;
    if (current.model || [...products.byTerm.values()].every(isRight)) return undefined;
    const demands = relevance.demands();
    this.areValuesPartial = demands.isJustification;
    let outcome: Outcome = { values: new Map() };
    const isSolution = demands.products.some((product) => products.isOpaque(product))
      ? demands.products.every(isRight)
      : demands.facts.every((fact) => holds(fact, round.valueOf));
    if (!isSolution) {
      if (++counts.nonlinearRounds % ROUNDS_PER_PASS === 0 && !relevance.isPure) return this.pass();
      outcome = yield* current.refiner.refine(demands, round, this.takeEffort());
    }
    counts.nonlinearLemmas += round.lemmaCount;
    if (outcome === 'lemmas') return undefined;
    if ('core' in outcome) return (counts.coveringConflicts++, outcome.core);
    if ('doubt' in outcome) host.giveUp(outcome.doubt);
    else if ('model' in outcome) current.model = outcome.model;
    else this.adopt(linear, outcome.values);
    return undefined;
  }

  /** A lemma that is already true lets the later theories check, and has this one asked again. */
  private pass(): undefined {
    this.host.addLemma([this.host.literalOf(this.host.terms.true)]);
  }

  /** Products are left out, so that they are computed from their factors. */
  private adopt(linear: ReadonlyMap<Term, RealValue>, found: Values): void {
    this.values = new Map([...linear, ...found].filter(([leaf]) => !isProduct(leaf)));
  }

  /** The effort of the search since the last call. */
  private takeEffort(): number {
    const total = EFFORT.pivot * this.linear.statistics().pivots + EFFORT.check * this.checks;
    const effort = total - this.lastEffort + EFFORT.round + EFFORT.atom * this.relevance.atomCount;
    this.lastEffort = total;
    return effort;
  }
}
