import { Budget, EXISTS, type Model, type Term, type Value } from '@dpllt/core';
import type { SessionFactory } from '../elimination/context.js';
import { decideLinear } from '../elimination/decide.js';
import { isLinear } from '../elimination/purify.js';
import { Checker } from './checker.js';
import { Oracle } from './oracle.js';

/** Nobody limits a question about a finished model, and it may be undecidable. */
const EFFORT = 20_000;

/** The value of a quantified formula or a lambda in a model; undefined if that cannot be found. */
export function decideQuantified(
  binder: Term,
  model: Model,
  createSession: SessionFactory,
  budget?: Budget,
): Value | undefined {
  if (binder.operator === EXISTS && isLinear(binder)) return decideLinear(binder, model, createSession, budget);
  const unpaused = new Budget({ shouldAbort: () => void budget?.enforce() });
  return new Checker(model, new Oracle(createSession), unpaused, EFFORT).valueOfBinder(binder);
}
