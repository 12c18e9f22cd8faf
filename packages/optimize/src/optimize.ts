import {
  Interrupt,
  type Model,
  type Outcome,
  type Rational,
  type Series,
  type Task,
  type Term,
  Undetermined,
} from '@dpllt/core';
import { REAL } from '@dpllt/theory-arith';
import { type Goal, costOf, criterionOf, oriented, worthOf } from './criterion.js';
import { FractionSeries } from './curved.js';
import { followHints } from './hint.js';
import { firstCheck } from './inside.js';
import type { NoOptimum } from './least.js';
import type { Standing } from './progress.js';
import { Search } from './search.js';

/** The reason for `unknown` when the search stopped because it was close enough. */
export const WITHIN_GAP = 'within the gap';

export interface Request {
  readonly assumptions: readonly Term[];
  /** Formulas that the first model should satisfy, as far as it can. */
  readonly hints?: readonly Term[];
  /** A model of the assertions and assumptions, to start from. */
  readonly start?: Model;
  /** A goal is left once its value and its bound differ by no more than this part of the value. */
  readonly gap?: Rational;
  /** Threads that share a problem are numbered from 0, and each should prefer another method. */
  readonly variant?: number;
  /** Hears of the first model and each better one. Here a standing's `objective` is a position among the goals. */
  readonly onModel?: (model: Model, standing: Standing) => void;
  /** Hears of each better model and each better bound. */
  readonly onStanding?: (standing: Standing) => void;
}

/** The goals before position `reached` are at their optima in the model. A `bound` is on the worth of the next. */
export type Found =
  | (({ readonly status: 'optimal' } | NoOptimum) & { readonly model: Model; readonly reached: number })
  | {
      readonly status: 'unknown';
      readonly reason: string;
      readonly model: Model | undefined;
      readonly reached: number;
      readonly bound?: Rational;
    };

export type Optimum<Label> = Extract<Outcome<Label>, { status: 'unsat' }> | Found;

/** Optimises each of one or more goals among the models that are best for those before it. */
export function optimize<Label>(series: Series<Label>, goals: readonly Goal[], request: Request): Task<Optimum<Label>> {
  return new Run(series, goals, request).perform();
}

/** `optimize`, or what does the same on several threads. */
export type Optimiser = typeof optimize;

class CloseEnough extends Error {}

/** One pass over a list of goals, in a scope of its own: the session's assertions stay as they are. */
export class Run<Label> {
  protected readonly series: Series<Label>;
  private best: Model | undefined;
  private position = 0;
  /** On the cost of the goal at `position`. */
  private floor: Rational | undefined;
  /** The first goal that was left before its optimum was proven. */
  private shortfall: { reached: number; bound: Rational | undefined } | undefined;

  constructor(
    series: Series<Label>,
    protected readonly goals: readonly Goal[],
    private readonly request: Request,
  ) {
    const reals = goals.flatMap((goal) => (goal.kind !== 'soft' && goal.term.sort === REAL ? goal.term : []));
    this.series = reals.length > 0 ? new FractionSeries(series, reals) : series;
    this.best = request.start;
  }

  *perform(): Task<Optimum<Label>> {
    const { session } = this.series;
    session.push();
    try {
      // An assertion in the scope tells the session that more will follow, so that it does not simplify for one check
      // only.
      session.assert(session.terms.true);
      return yield* this.pursueAll();
    } catch (error) {
      if (!(error instanceof Interrupt || error instanceof Undetermined)) throw error;
      return this.unknown(error.message);
    } finally {
      session.pop();
    }
  }

  /** Before the goal at `position` is pursued, a subclass may narrow the problem. It returns an answer to end the run. */
  protected prepare?(position: number, search: Search, assumptions: readonly Term[]): Task<Optimum<Label> | void>;

  private *pursueAll(): Task<Optimum<Label>> {
    const { series, request, goals } = this;
    const assumptions = request.assumptions.map((formula) => series.session.vet(formula));
    this.best ??= yield* followHints(series, assumptions, request.hints ?? []);
    if (!this.best) {
      const first = yield* firstCheck(series, assumptions, criterionOf(goals[0], series.session).term?.());
      if (first.status === 'unsat') return first;
      this.best = first.model;
    }
    request.onModel?.(this.best, this.standing());
    const search = new Search(
      series,
      assumptions,
      this.best,
      (model) => {
        this.best = model;
        request.onModel?.(model, this.standing());
        this.review();
      },
      request.variant,
    );
    for (; this.position < goals.length; this.position++) {
      const answer = this.prepare && (yield* this.prepare(this.position, search, assumptions));
      if (answer) return answer;
      const failure = yield* this.pursue(goals[this.position], search);
      if (failure)
        return this.shortfall ? this.unknown(WITHIN_GAP) : { ...failure, model: search.best, reached: this.position };
      this.floor = undefined;
    }
    return this.shortfall ? this.unknown(WITHIN_GAP) : { status: 'optimal', model: search.best, reached: goals.length };
  }

  private *pursue(goal: Goal, search: Search): Task<NoOptimum | void> {
    const criterion = criterionOf(goal, this.series.session);
    const raiseFloor = (cost: Rational): void => {
      if (this.floor && cost.compare(this.floor) <= 0) return;
      this.floor = cost;
      this.review();
    };
    try {
      this.review();
      const failure = yield* criterion.minimise(search, raiseFloor);
      if (!failure) return raiseFloor(costOf(goal, search.best));
      return failure.status === 'unbounded' ? failure : { ...failure, bound: oriented(goal, failure.bound) };
    } catch (error) {
      if (!(error instanceof CloseEnough)) throw error;
      this.shortfall ??= this.progress();
      search.require(criterion.atMost(costOf(goal, search.best)));
    }
  }

  /** Reports the standing, and leaves the goal if that is good enough. */
  private review(): void {
    const { gap, onStanding } = this.request;
    if (!gap && !onStanding) return;
    const standing = this.standing();
    onStanding?.(standing);
    const distance = standing.bound?.sub(standing.value).abs();
    if (gap && distance?.sign() && distance.compare(gap.mul(standing.value.abs())) <= 0) throw new CloseEnough();
  }

  private standing(): Standing {
    const goal = this.goals[this.position];
    const direction = goal.kind === 'maximize' ? goal.kind : 'minimize';
    return { objective: this.position, direction, value: worthOf(goal, this.best!), bound: this.progress().bound };
  }

  private progress(): { reached: number; bound: Rational | undefined } {
    return { reached: this.position, bound: this.floor && oriented(this.goals[this.position], this.floor) };
  }

  private unknown(reason: string): Found {
    return { status: 'unknown', reason, model: this.best, ...(this.shortfall ?? this.progress()) };
  }
}
