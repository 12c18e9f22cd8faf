import { Interrupt, type Model, type Series, type Task, type Term, type TermStore } from '@dpllt/core';

const TURN_IS_OVER = 'the turn is over';
const EFFORT_PER_PIVOT = 1000;
/** Reading the effort costs more than reading the clock. */
const POLLS_PER_READING = 8;

/** What threads concentrate on, in turn: every method; better models; the methods that stand outside the search. */
const EMPHASES = ['all', 'models', 'outside'] as const;

/** What the optimisers share: the checks, what each of them assumes, and the best model so far. */
export class Search {
  readonly terms: TermStore;
  readonly emphasis: (typeof EMPHASES)[number];

  constructor(
    readonly series: Series<unknown>,
    private readonly assumptions: readonly Term[],
    public best: Model,
    private readonly onImprove?: (model: Model) => void,
    variant = 0,
  ) {
    this.emphasis = EMPHASES[variant % EMPHASES.length];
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

  /** The work of all checks so far, in steps of some ten nanoseconds. Unlike time, it is the same in every run. */
  get effort(): number {
    const { ticks = 0, domainWork = 0, pivots = 0 } = this.series.session.statistics();
    return ticks + domainWork + EFFORT_PER_PIVOT * pivots;
  }

  /**
   * A model in which the demands hold, or the positions of some that cannot hold together. Undefined if `effort` reaches
   * the limit first, or if `isDone` says so, which is asked now and then.
   */
  *solve(demands: readonly Term[], limit = Infinity, isDone?: () => boolean): Task<Model | number[] | undefined> {
    const { series } = this;
    const { shouldAbort } = series.remaining();
    let polls = 0;
    const isSpent = (): boolean => isDone?.() || (++polls % POLLS_PER_READING === 0 && this.effort > limit);
    const abort = limit === Infinity ? shouldAbort : () => (isSpent() ? TURN_IS_OVER : shouldAbort?.());
    try {
      const outcome = yield* series.check(this.assumptions.concat(demands), abort);
      if (outcome.status === 'sat') return outcome.model;
      const offset = this.assumptions.length;
      return outcome.assumptions.flatMap((position) => (position < offset ? [] : [position - offset]));
    } catch (error) {
      if (error instanceof Interrupt && error.reason === TURN_IS_OVER) return undefined;
      throw error;
    }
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
