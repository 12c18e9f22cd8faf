import type { Task } from '../budget.js';
import type { Model } from '../model/model.js';
import { BOOL } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import { type Value, sameValue } from '../terms/value.js';
import type { Decided, Series } from './series.js';

/** A term that has the same value in every model. */
export interface Consequence {
  /** Its position among the terms that were asked about. */
  readonly position: number;
  readonly value: Value;
  /** The formula that it has this value. */
  readonly formula: Term;
  /** The positions of assumptions that suffice to force it. */
  readonly assumptions: readonly number[];
}

export type Consequences<Label> =
  | { readonly status: 'sat'; readonly model: Model; readonly consequences: Consequence[] }
  | Extract<Decided<Label>, { status: 'unsat' }>;

/**
 * Which of the terms the assertions and assumptions force to one value. Each term is asked to differ from its value in
 * a first model, and every further model acquits all the terms that differ in it. The members of an uninterpreted sort
 * have no identity, so none of them is ever forced.
 */
export function* findConsequences<Label>(
  series: Series<Label>,
  assumptions: readonly Term[],
  subjects: readonly Term[],
): Task<Consequences<Label>> {
  const { terms } = series.session;
  const first = yield* series.check(assumptions);
  if (first.status === 'unsat') return first;
  const consequences: Consequence[] = [];
  let suspects = subjects
    .map((term, position) => ({ term, position, value: first.model.evaluate(term) }))
    .filter(({ term }) => term.sort.domain)
    .reverse();
  while (suspects.length > 0) {
    const { term, position, value } = suspects.pop()!;
    const formula = hasValue(term, value, terms);
    const outcome = yield* series.check([...assumptions, terms.not(formula)]);
    if (outcome.status === 'sat') {
      suspects = suspects.filter((other) => sameValue(outcome.model.evaluate(other.term), other.value));
    } else {
      const used = outcome.assumptions.filter((index) => index < assumptions.length);
      consequences.push({ position, value, formula, assumptions: used });
    }
  }
  return { status: 'sat', model: first.model, consequences };
}

/** The formula that a term has a value. */
export function hasValue(term: Term, value: Value, terms: TermStore): Term {
  if (term.sort === BOOL) return value ? term : terms.not(term);
  return terms.eq(term, terms.value(value, term.sort));
}
