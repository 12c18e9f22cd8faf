import type { Model, Series, Task, Term } from '@dpllt/core';

/** A hint is meant to save time, so following it may not take long. */
const MAX_ATTEMPTS = 12;
const CONFLICTS_PER_ATTEMPT = 2000;

/** A model that satisfies the hints, without those that turn out to clash. Undefined if none is easy to find. */
export function* followHints(
  series: Series<unknown>,
  assumptions: readonly Term[],
  given: readonly Term[],
): Task<Model | undefined> {
  let hints = given.map((formula) => series.session.vet(formula));
  for (let attempt = 0; attempt < MAX_ATTEMPTS && hints.length > 0; attempt++) {
    const outcome = yield* series.attempt(assumptions.concat(hints), CONFLICTS_PER_ATTEMPT);
    if (outcome?.status !== 'unsat') return outcome?.model;
    const clashing = new Set(outcome.assumptions);
    const kept = hints.filter((_, position) => !clashing.has(assumptions.length + position));
    if (kept.length === hints.length) break;
    hints = kept;
  }
  return undefined;
}
