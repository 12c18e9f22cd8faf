import { Interrupt, Series, enumerateModels } from '@dpllt/core';
import type { Expr } from './expr.js';
import type { Model } from './model.js';
import type { Problem } from './problem.js';
import type { SearchOptions } from './types.js';

/** An enumeration could not go on. The solutions so far are right, but there may be more. */
export class IncompleteError extends Error {
  override readonly name = 'IncompleteError';

  constructor(readonly reason: string) {
    super(`there may be more solutions: ${reason}`);
  }
}

/**
 * It works on a copy of the problem, so the solver is free meanwhile, and an abandoned enumeration leaves nothing
 * behind.
 */
export function enumerate(problem: Problem, over: readonly Expr[], options: SearchOptions): Generator<Model, void> {
  const chosen = problem.comparable('solutions', over);
  const assumed = problem.assumed(options.assumptions);
  const session = problem.copy(problem.assertions);
  for (const formula of assumed) session.assert(formula);
  const series = new Series(session, { timeoutMs: options.timeoutMs });
  const toModel = problem.modelMaker();
  return (function* () {
    try {
      for (const model of enumerateModels(series, chosen)) yield toModel(model);
    } catch (error) {
      throw error instanceof Interrupt ? new IncompleteError(error.message) : error;
    }
  })();
}
