import {
  Interrupt,
  type Limits,
  type Model,
  type Outcome,
  Rational,
  type Session,
  type Task,
  type Term,
  Undetermined,
} from '@dpllt/core';
import { scale } from '@dpllt/theory-arith';
import { type NoOptimum, findLeast } from './least.js';
import { Search } from './search.js';
import { Series } from '@dpllt/core';
import { type SoftConstraint, penaltyOf, satisfyMost } from './soft.js';

export type Goal =
  | { readonly kind: 'minimize' | 'maximize'; readonly term: Term }
  | { readonly kind: 'soft'; readonly constraints: readonly SoftConstraint[] };

/** The goals before position `reached` are at their optima in the model. */
export type Optimum<Label> =
  | Extract<Outcome<Label>, { status: 'unsat' }>
  | (({ readonly status: 'optimal' } | NoOptimum) & { readonly model: Model; readonly reached: number })
  | {
      readonly status: 'unknown';
      readonly reason: string;
      readonly model: Model | undefined;
      readonly reached: number;
    };

/** What a goal is worth in a model. */
export function worthOf(goal: Goal, model: Model): Rational {
  return goal.kind === 'soft' ? penaltyOf(goal.constraints, model) : (model.evaluate(goal.term) as Rational);
}

/**
 * Optimises each goal among the models that are best for those before it. The session's assertions stay as they are.
 */
export function* optimize<Label>(
  session: Session<Label>,
  goals: readonly Goal[],
  assumptions: readonly Term[],
  limits: Limits,
  onModel?: (model: Model) => void,
): Task<Optimum<Label>> {
  const series = new Series(session, limits);
  let search: Search | undefined;
  let reached = 0;
  session.push();
  try {
    // An assertion in the scope tells the session that more will follow, so that it does not simplify for one check
    // only.
    session.assert(session.terms.true);
    const first = yield* series.check(assumptions);
    if (first.status === 'unsat') return first;
    search = new Search(series, assumptions, first.model, onModel);
    onModel?.(first.model);
    for (const goal of goals) {
      const failure = yield* pursue(goal, search);
      if (failure) return { ...failure, model: search.best, reached };
      reached++;
    }
    return { status: 'optimal', model: search.best, reached };
  } catch (error) {
    if (!(error instanceof Interrupt || error instanceof Undetermined)) throw error;
    return { status: 'unknown', reason: error.message, model: search?.best, reached };
  } finally {
    session.pop();
  }
}

function* pursue(goal: Goal, search: Search): Task<NoOptimum | void> {
  if (goal.kind === 'soft') return yield* satisfyMost(search, goal.constraints);
  if (goal.kind === 'minimize') return yield* findLeast(search, goal.term);
  const failure = yield* findLeast(search, scale(Rational.MINUS_ONE, goal.term, search.terms));
  return failure?.status === 'not-attained' ? { status: 'not-attained', bound: failure.bound.neg() } : failure;
}
