import type { Decided, Rational, Series, Task, Term } from '@dpllt/core';
import { Objective, suitsObjective } from '@dpllt/theory-lia';
import type { Cost } from './cost.js';
import type { Search } from './search.js';
import type { CoreSearch } from './soft.js';

/** The effort of the first turn, and how much longer each is than the one before. */
const FIRST_TURN = 2e7;
const GROWTH = 1.4;
/** The turn of the search by cores, as a share of the other: while its bound is the better one, and while it is not. */
const CORE_SHARE = { ahead: 1.5, behind: 0.15 };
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
 * Minimises with the objective inside the search: each check assumes that the cost is below the best so far, and keeps its
 * clauses, its relaxation and its cuts for the next. Returns whether the best model is then optimal. If not, the problem
 * does not suit the method, or the objective may have no least value.
 */
export function* pursueInside(search: Search, cost: Cost, cores: CoreSearch | undefined): Task<boolean> {
  const { terms, series } = search;
  if (!suitsObjective(search.formulas, cost.term, terms)) return false;
  const objective = new Objective();
  const guidance = terms.apply(objective, [cost.term]);
  let [models, hasStartedAfresh] = [0, false];
  let floor: Rational | undefined;
  for (let length = FIRST_TURN; ; length *= GROWTH) {
    const limit = search.effort + length;
    do {
      objective.isHeard = false;
      const answer = yield* search.solve([guidance, cost.below(cost.current)], limit);
      if (Array.isArray(answer)) return true;
      if (answer) search.improve(answer);
      if (objective.lowerBound) {
        floor = objective.lowerBound.compare(cost.current) < 0 ? objective.lowerBound : cost.current;
        cost.report(floor);
      }
      if (objective.isOpenEnded || (answer && !floor && ++models > MAX_BOTTOMLESS_MODELS)) return false;
      if (objective.isHeard) continue;
      // The solver at work was chosen before there was an objective; or it has been outgrown.
      if (hasStartedAfresh) return false;
      hasStartedAfresh = true;
      series.session.startAfresh();
    } while (search.effort < limit);
    if (!cores) continue;
    const isAhead = length === FIRST_TURN || !floor || cores.bound.compare(floor) >= 0;
    if (
      yield* cores.advance(
        search.effort + length * (length === FIRST_TURN ? 0.5 : isAhead ? CORE_SHARE.ahead : CORE_SHARE.behind),
      )
    )
      return true;
  }
}
