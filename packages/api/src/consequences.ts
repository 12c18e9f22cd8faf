import { Interrupt, type Limits, Series, type Task, findConsequences } from '@dpllt/core';
import { explaining, snapshot } from './check.js';
import { toPlain } from './definition.js';
import type { Expr, ValueOf } from './expr.js';
import type { Problem } from './problem.js';
import type { CheckOptions, ConsequencesResult } from './types.js';

export function* deducing<E extends Expr>(
  problem: Problem,
  over: readonly E[],
  given: CheckOptions,
  limits: Limits,
): Task<ConsequencesResult<E>> {
  const startedAt = performance.now();
  const terms = problem.comparable('consequences', over);
  const assumed = problem.assumed(given.assumptions);
  const subjects = [...over];
  const options = snapshot(given);
  try {
    const outcome = yield* findConsequences(new Series(problem.session, limits), assumed, terms);
    if (outcome.status === 'unsat') return yield* explaining(problem, outcome, options, limits, startedAt);
    const forced = outcome.consequences.map(({ position, value, assumptions: used }) => ({
      expr: subjects[position],
      value: toPlain(value, terms[position].sort) as ValueOf<E>,
      because: used.map((index) => options.assumptions[index]),
    }));
    return { status: 'sat', model: problem.modelMaker()(outcome.model), forced };
  } catch (error) {
    if (error instanceof Interrupt) return { status: 'unknown', reason: error.message };
    throw error;
  }
}
