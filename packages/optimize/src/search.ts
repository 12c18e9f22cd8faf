import type { Model, Task, Term, TermStore } from '@dpllt/core';
import type { Series } from '@dpllt/core';

/** What the optimisers share: the checks, what each of them assumes, and the best model so far. */
export class Search {
  readonly terms: TermStore;

  constructor(
    readonly series: Series<unknown>,
    private readonly assumptions: readonly Term[],
    public best: Model,
    private readonly onImprove?: (model: Model) => void,
  ) {
    this.terms = series.session.terms;
  }

  /** All that a model must satisfy. */
  get formulas(): Term[] {
    return this.series.session.assertions.concat(this.assumptions);
  }

  /** Keeps all later models to a formula, which some best model must satisfy. */
  require(formula: Term): void {
    this.series.session.assert(formula);
  }

  improve(model: Model): void {
    this.best = model;
    this.onImprove?.(model);
  }

  /** A model in which the demands hold, or the positions of some that cannot hold together. */
  *solve(demands: readonly Term[]): Task<Model | number[]> {
    const outcome = yield* this.series.check(this.assumptions.concat(demands));
    if (outcome.status === 'sat') return outcome.model;
    const offset = this.assumptions.length;
    return outcome.assumptions.flatMap((position) => (position < offset ? [] : [position - offset]));
  }

  /**
   * Whether a model meets a demand for something better; that model is then the best. With a number of `conflicts`, the
   * answer is undefined if it takes more.
   */
  *reaches(demand: Term, conflicts = Infinity): Task<boolean | undefined> {
    const { series } = this;
    const assumptions = this.assumptions.concat(demand);
    const outcome = yield* conflicts === Infinity ? series.check(assumptions) : series.attempt(assumptions, conflicts);
    if (outcome?.status === 'sat') this.improve(outcome.model);
    return outcome && outcome.status === 'sat';
  }
}
