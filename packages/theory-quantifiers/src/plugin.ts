import {
  type Batch,
  type Budget,
  EXISTS,
  Model,
  type Plugin,
  type Task,
  type Term,
  TermStore,
  Unsupported,
  conjunctsOf,
  finish,
} from '@dpllt/core';
import { open, purify } from './language/binders.js';
import { Context, type SessionFactory } from './elimination/context.js';
import { eliminateFromTerm } from './elimination/eliminate.js';
import { Game } from './elimination/game.js';
import { unwind } from './elimination/recursion.js';
import { QuantifierTheory } from './solver/theory.js';

/** Decides quantifiers over Bool, Int and Real. It reads the values of all other theories, so it comes after them. */
export function quantifierPlugin(createSession: SessionFactory): Plugin {
  return {
    name: 'quantifiers',
    isLast: true,
    isTransparent: true,
    create: (host) => new QuantifierTheory(host, createSession),
    preprocess: skolemiseAssertions,
    eliminateQuantifiers: (formula, terms, limits) => eliminateFromTerm(formula, terms, createSession, limits),
  };
}

/** An asserted ∃x. φ becomes φ(c) at once, so that φ is simplified along with the rest. */
function* skolemiseAssertions(batch: Batch): Task<void> {
  const { terms } = batch;
  if (!batch.assertions.some(({ operator }) => operator === EXISTS)) return;
  const pending = [...batch.assertions];
  const done: Term[] = [];
  for (const formula of pending) {
    if (formula.operator !== EXISTS) {
      done.push(formula);
      continue;
    }
    for (const conjunct of conjunctsOf([open(formula, terms).body], terms)) pending.push(conjunct);
    batch.budget.enforce();
    yield;
  }
  batch.assertions = done;
}

/** The truth of a quantified formula in a model; undefined if it is beyond arithmetic. */
export function decideQuantified(
  quantified: Term,
  model: Model,
  createSession: SessionFactory,
  budget?: Budget,
): boolean | undefined {
  if (quantified.operator !== EXISTS) return undefined;
  const terms = new TermStore();
  const context = new Context(terms, createSession, budget);
  try {
    const { formula, foreign } = purify(context.rewrite(quantified), terms);
    const game = new Game(formula, context);
    const point = new Model();
    for (const term of game.parameters) point.set(term.operator, [], model.evaluate(foreign.get(term) ?? term));
    return finish(unwind(game.witness(point))) !== undefined;
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
