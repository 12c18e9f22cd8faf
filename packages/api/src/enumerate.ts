import {
  BOOL,
  type Model as Interpretation,
  Interrupt,
  Series,
  type Term,
  type TermStore,
  finish,
  valueKey,
} from '@dpllt/core';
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
      for (let outcome; (outcome = finish(series.check([]))).status === 'sat';) {
        session.assert(session.terms.not(description(chosen, outcome.model, session.terms)));
        yield toModel(outcome.model);
      }
    } catch (error) {
      throw error instanceof Interrupt ? new IncompleteError(error.message) : error;
    }
  })();
}

/**
 * The formula that the terms are as in the model. Members of a declared sort differ only in which of them are equal.
 */
function description(chosen: readonly Term[], model: Interpretation, terms: TermStore): Term {
  const facts: Term[] = [];
  const representatives = new Map<unknown, Term>();
  for (const term of chosen) {
    const value = model.evaluate(term);
    if (term.sort === BOOL) facts.push(value ? term : terms.not(term));
    else if (term.sort.domain) facts.push(terms.eq(term, terms.value(value, term.sort)));
    else if (representatives.has(valueKey(value))) facts.push(terms.eq(term, representatives.get(valueKey(value))!));
    else {
      const others = [...representatives.values()].filter(({ sort }) => sort === term.sort);
      for (const other of others) facts.push(terms.not(terms.eq(term, other)));
      representatives.set(valueKey(value), term);
    }
  }
  return terms.and(facts);
}
