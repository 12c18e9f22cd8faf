import type { Decided, Rational, Series, Task, Term } from '@dpllt/core';
import { Objective, suitsObjective } from '@dpllt/theory-lia';
import type { Cost, Ending } from './cost.js';
import type { Search } from './search.js';
import type { CoreSearch } from './soft.js';

/** The effort of the first turn, and how much longer each is than the one before. */
const FIRST_TURN = 3e7;
const GROWTH = 1.5;
/** The turn of the search by cores, as a share of the other: while its bound is the better one, and while it is not. */
const CORE_SHARE = { ahead: 1.5, behind: 0.08 };
/** An objective that still has no lower bound after this many models may have none. */
const MAX_BOTTOMLESS_MODELS = 8;

/** A check that looks for a model of low cost, where the solver can. That also has it chosen with the cost in mind. */
export function firstCheck<Label>(
  series: Series<Label>,
  assumptions: readonly Term[],
  cost: Term | undefined,
): Task<Decided<Label>> {
  const { assertions, terms } = series.session;
  const isSuited = cost && suitsObjective(assertions.concat(assumptions), cost, terms);
  return series.check(isSuited ? assumptions.concat(terms.apply(new Objective(), [cost])) : assumptions);
}

/**
 * Minimises with the objective inside the search, in turns with a search by cores if there is one. Gives `unsuited` if
 * another method has to take over.
 */
export function* pursueInside(search: Search, cost: Cost, cores: CoreSearch | undefined): Task<Ending | 'unsuited'> {
  if (!suitsObjective(search.formulas, cost.term, search.terms)) return 'unsuited';
  const inside = new InsideSearch(search, cost);
  for (let length = FIRST_TURN; ; length *= GROWTH) {
    const ending = yield* inside.advance(search.effort + length);
    if (ending) return ending;
    if (!cores) continue;
    const isAhead = !inside.floor || cores.bound.compare(inside.floor) >= 0;
    if (yield* cores.advance(search.effort + length * CORE_SHARE[isAhead ? 'ahead' : 'behind']))
      return { status: 'optimal' };
  }
}

/** Each check assumes that the cost is below the best so far, and keeps its clauses, its relaxation and its cuts for the next. */
class InsideSearch {
  floor: Rational | undefined = undefined;
  private readonly objective = new Objective();
  /** A value that models come as close to as they like, from above. */
  private limit: Rational | undefined = undefined;
  private reported: Rational | undefined = undefined;
  /** By whoever heard of a bound, as when it closes the gap. */
  private thrown: { error: unknown } | undefined = undefined;
  private bottomlessModels = 0;
  private hasStartedAfresh = false;

  constructor(
    private readonly search: Search,
    private readonly cost: Cost,
  ) {
    this.objective.favoursModels = search.emphasis === 'models';
  }

  /** Goes on until the search's effort reaches a limit. */
  *advance(end: number): Task<Ending | 'unsuited' | undefined> {
    const { search, cost, objective } = this;
    const guidance = search.terms.apply(objective, [cost.term]);
    while (search.effort < end) {
      const { limit } = this;
      objective.isHeard = false;
      objective.descent = undefined;
      const demand = limit ? cost.atMost(limit) : cost.below(cost.current);
      const answer = yield* search.solve([guidance, demand], end, this.reportMeanwhile);
      if (this.thrown) throw this.thrown.error;
      if (Array.isArray(answer)) return limit ? { status: 'not-attained', bound: limit } : { status: 'optimal' };
      if (answer) search.improve(answer);
      if (!this.review(answer !== undefined)) return 'unsuited';
    }
    return undefined;
  }

  private report(): void {
    const { lowerBound } = this.objective;
    if (!lowerBound || lowerBound === this.reported) return;
    const best = this.limit ?? this.cost.current;
    this.reported = lowerBound;
    this.floor = lowerBound.compare(best) < 0 ? lowerBound : best;
    this.cost.report(this.floor);
  }

  /** During a check, through which nothing may be thrown. Returns whether to end it. */
  private readonly reportMeanwhile = (): boolean => {
    try {
      this.report();
    } catch (error) {
      this.thrown = { error };
    }
    return this.thrown !== undefined;
  };

  /** Reads what the check has left in the objective. Returns whether to go on. */
  private review(hasModel: boolean): boolean {
    const { isHeard, lowerBound, descent } = this.objective;
    if (descent === 'unbounded' || (hasModel && !lowerBound && ++this.bottomlessModels > MAX_BOTTOMLESS_MODELS))
      return false;
    if (hasModel) this.limit = descent;
    this.report();
    if (isHeard || this.hasStartedAfresh) return isHeard;
    // The solver at work was chosen before there was an objective; or it has been outgrown.
    this.search.series.session.startAfresh();
    return (this.hasStartedAfresh = true);
  }
}
