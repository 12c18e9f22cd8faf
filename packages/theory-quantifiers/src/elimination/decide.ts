import { type Budget, EXISTS, Model, type Term, TermStore, Unsupported, type Value, finish } from '@dpllt/core';
import { Context, type SessionFactory } from './context.js';
import { Game } from './game.js';
import { purify } from './purify.js';
import { unwind } from './recursion.js';

/** The truth of a quantified formula in a model; undefined unless it is one of linear arithmetic. */
export function decideLinear(
  binder: Term,
  model: Model,
  createSession: SessionFactory,
  budget?: Budget,
): Value | undefined {
  if (binder.operator !== EXISTS) return undefined;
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
