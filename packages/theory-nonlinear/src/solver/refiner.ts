import { type Core, type Host, type Model, Random, type Task } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { Meter } from '../algebra/meter.js';
import { type Values, decide } from '../exact/conjunction.js';
import { MAX_SUMMANDS } from '../language/expander.js';
import { refuteByEquations } from './equations.js';
import { GridSearch } from './grid.js';
import { refuteMultiples, refuteOrders } from './multiples.js';
import { refuteByBounds, refuteByTangents, refuteSign } from './planes.js';
import type { Product, Products } from './products.js';
import { Propagation } from './propagation.js';
import type { Demands } from './relevance.js';
import type { Round } from './round.js';
import { Share } from './share.js';

/** More lemmas of one kind in a round would mostly be about values that the first ones change. */
const LEMMAS_PER_ROUND = 40;
/** The searches wait so many rounds, since lemmas often suffice, and a certificate can check those. */
const ROUNDS_BEFORE_SEARCHES = 6;
/** Tangents at larger values only lead further out. */
const LARGEST_FACTOR = 2 ** 200;
/** The effort after which a check gives up, unless it is sure to end. */
const MAX_OPEN_EFFORT = 2e7;

/** How a round ends: with lemmas, a conflict, values for the variables, a model of everything, or a reason to give up. */
export type Outcome = 'lemmas' | { core: Core } | { values: Values } | { model: Model } | { doubt: string };

/** Chooses how to object to wrong products, during one check: by the cheapest lemmas that do, and by searches in turns. */
export class Refiner {
  /** What linearisation has taken. */
  private effort = 0;
  private rounds = 0;
  private readonly shares = {
    equations: new Share(0.3, 30_000),
    intervals: new Share(0.3, 50_000),
    coverings: new Share(1, 10_000),
    grid: new Share(1.5, 20_000),
  };
  private grid: GridSearch | undefined = undefined;
  private nextReview = MAX_OPEN_EFFORT;
  private readonly random = new Random(0);

  constructor(
    private readonly host: Host,
    private readonly products: Products,
  ) {}

  /** `effort` has been spent since the last round. */
  *refine(demands: Demands, round: Round, effort: number): Task<Outcome> {
    const { shares } = this;
    this.effort += effort;
    const isEarly = ++this.rounds <= ROUNDS_BEFORE_SEARCHES;
    const wrong = demands.products.filter((product) => round.errorOf(product) !== 0);
    for (;;) {
      const doubt = this.review(demands);
      if (doubt) return { doubt };
      const found = isEarly ? undefined : yield* this.search(demands, round);
      if (found) return found;
      yield* this.deduce(demands, round);
      if (round.lemmaCount === 0) this.linearise(wrong, demands, round);
      if (round.lemmaCount > 0) return 'lemmas';
      if (isEarly) return yield* this.refine(demands, round, 0);
      // No lemma helps, so it is the searches' turn again.
      this.effort = Math.min(shares.coverings.dueAt, this.grid?.isOver ? Infinity : shares.grid.dueAt) + 1;
      yield;
    }
  }

  private *deduce({ facts, products }: Demands, round: Round): Task<void> {
    const { equations, intervals } = this.shares;
    const { budget } = this.host;
    if (equations.dueAt <= this.effort) {
      yield* equations.attempt(budget, (meter) => {
        refuteByEquations(facts, this.products, round, meter);
        return round.lemmaCount > 0;
      });
    }
    if (intervals.dueAt <= this.effort && round.lemmaCount === 0) {
      yield* intervals.attempt(budget, (meter) => {
        new Propagation(facts, products, meter).refute(round, LEMMAS_PER_ROUND);
        return round.lemmaCount > 0;
      });
    }
  }

  private linearise(wrong: readonly Product[], { facts, products }: Demands, round: Round): void {
    for (const product of wrong) refuteSign(product, round);
    if (round.lemmaCount > 0) return;
    const loose = wrong.filter((product) => !refuteByBounds(product, round));
    if (loose.length === 0) return;
    refuteMultiples(loose, facts, this.products, round, round.lemmaCount + LEMMAS_PER_ROUND);
    refuteOrders(products, round, round.lemmaCount + LEMMAS_PER_ROUND);
    // Those lemmas are finitely many, but they may be very many.
    if (round.lemmaCount > 0 && this.rounds % 4 !== 0) return;
    const first = this.random.below(loose.length);
    const isModest = ({ left, right }: Product): boolean =>
      [left, right].every(({ sum }) => Math.abs(round.evaluate(sum).toNumber()) < LARGEST_FACTOR);
    const limit = round.lemmaCount + LEMMAS_PER_ROUND;
    for (const product of [...loose.slice(first), ...loose.slice(0, first)]) {
      if (round.lemmaCount < limit && isModest(product)) refuteByTangents(product, round);
    }
  }

  private *search(demands: Demands, round: Round): Task<Outcome | undefined> {
    const { coverings, grid } = this.shares;
    const { host } = this;
    let outcome: Outcome | undefined;
    if (coverings.dueAt <= this.effort) {
      const isExpanded = this.isExpanded(demands);
      yield* coverings.attempt(host.budget, function* (meter) {
        const verdict = yield* decide(demands.facts, round.valueOf, meter);
        outcome = verdict && ('core' in verdict || isExpanded) ? verdict : undefined;
        return outcome !== undefined;
      });
    }
    if (outcome || grid.dueAt > this.effort) return outcome;
    const search = (this.grid ??= new GridSearch(host));
    if (search.isOver) return undefined;
    yield* grid.attempt(host.budget, function* (meter) {
      const model = yield* search.advance(meter);
      outcome = model && { model };
      return model !== undefined;
    });
    return outcome;
  }

  /** Whether the facts' polynomials show every product. */
  private isExpanded({ products }: Demands): boolean {
    return !products.some((product) => this.products.isOpaque(product));
  }

  /** After long work: why to give up, unless the integers in products are bounded, so that the search must end. */
  private review(demands: Demands): string | undefined {
    const total = Object.values(this.shares).reduce((sum, { spent }) => sum + spent, this.effort);
    if (total < this.nextReview) return undefined;
    this.nextReview = 1.5 * total;
    const { facts, products } = demands;
    const known = new Propagation(facts, products, new Meter(Infinity, this.host.budget));
    const factors = products.flatMap(({ left, right }) => [
      ...left.sum.coefficients.keys(),
      ...right.sum.coefficients.keys(),
    ]);
    const open = factors.find((leaf) => leaf.sort === INT && known.intervalOf(leaf).includes(undefined));
    if (open) return `non-linear integer arithmetic is undecidable, and the search ends here: ${open} has no bounds`;
    if (this.isExpanded(demands) || factors.every(({ sort }) => sort === INT)) return undefined;
    return `a product of Reals multiplies out to more than ${MAX_SUMMANDS} summands`;
  }
}
