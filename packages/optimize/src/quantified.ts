import { EXISTS, Interrupt, type Task, type Term, Unsupported, fold } from '@dpllt/core';
import type { Search } from './search.js';

/** Elimination can explode, and the search can often do without it. */
const MAX_STEPS = 50_000;

/** The problem's formulas with their quantifiers eliminated. Undefined if that fails, or the objective has one. */
export function* withoutQuantifiers({ formulas, series, terms }: Search, objective: Term): Task<Term[] | undefined> {
  const memo = new Map<Term, boolean>();
  const isQuantified = (root: Term): boolean =>
    fold(root, ({ operator }, below) => operator === EXISTS || below.includes(true), memo);
  if (isQuantified(objective)) return undefined;
  const plugin = series.session.plugins.find(({ eliminateQuantifiers }) => eliminateQuantifiers);
  try {
    const results: Term[] = [];
    for (const formula of formulas) {
      if (!isQuantified(formula)) results.push(formula);
      else if (!plugin) return undefined;
      else
        results.push(
          yield* plugin.eliminateQuantifiers!(formula, terms, { ...series.remaining(), maxSteps: MAX_STEPS }),
        );
    }
    return results;
  } catch (error) {
    // If it is the series that has run out of time, its next check will say so.
    if (error instanceof Interrupt || error instanceof Unsupported) return undefined;
    throw error;
  }
}
