import { Interrupt, type Task } from '../budget.js';
import type { Term } from '../terms/term.js';
import type { Series } from './series.js';

/**
 * Shrinks a set of formulas that contradict the session's assertions, until none can be left out. It tries to drop each
 * in turn, and keeps only what the new refutation used. If time runs out, what it has so far is still a core.
 */
export function* minimizeCore<Member extends { readonly formula: Term }>(
  series: Series<unknown>,
  members: readonly Member[],
): Task<{ core: Member[]; isMinimal: boolean }> {
  let core = [...members];
  try {
    // The first `needed` members are in every core within this one.
    for (let needed = 0; needed < core.length;) {
      const others = core.filter((_, position) => position !== needed);
      const outcome = yield* series.check(others.map(({ formula }) => formula));
      if (outcome.status === 'sat') needed++;
      else core = outcome.assumptions.map((position) => others[position]);
    }
    return { core, isMinimal: true };
  } catch (error) {
    if (error instanceof Interrupt) return { core, isMinimal: false };
    throw error;
  }
}
