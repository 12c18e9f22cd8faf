import { Budget, EXISTS, Model, type Term, TermStore, Unsupported, type Value, finish } from '@dpllt/core';
import { Context, type SessionFactory } from '../elimination/context.js';
import { Game } from '../elimination/game.js';
import { isLinear, purify } from '../elimination/purify.js';
import { unwind } from '../elimination/recursion.js';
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
  if (binder.operator !== EXISTS || !isLinear(binder)) {
    const unpaused = new Budget({ shouldAbort: () => void budget?.enforce() });
    return new Checker(model, new Oracle(createSession), unpaused, EFFORT).valueOfBinder(binder);
  }
  const terms = new TermStore();
  const context = new Context(terms, createSession, budget);
  try {
    const { formula, foreign } = purify(context.rewrite(binder), terms);
    const game = new Game(formula, context);
    const point = new Model();
    for (const term of game.parameters) point.set(term.operator, [], model.evaluate(foreign.get(term) ?? term));
    return finish(unwind(game.witness(point))) !== undefined;
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
