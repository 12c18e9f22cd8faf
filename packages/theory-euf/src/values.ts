import { AbstractValue, type Sort, type Term, type Value } from '@dpllt/core';

/** Values for terms of uninterpreted sorts, from the representative of each. One that is a value keeps it. */
export function valuesOfClasses(representatives: ReadonlyMap<Term, Term>): Map<Term, Value> {
  const nextIndex = new Map<Sort, number>();
  for (const { sort, value } of representatives.keys()) {
    if (value instanceof AbstractValue) nextIndex.set(sort, Math.max(nextIndex.get(sort) ?? 0, value.index + 1));
  }
  const values = new Map<Term, Value>();
  for (const [term, representative] of representatives) {
    let value = representative.value ?? values.get(representative);
    if (value === undefined) {
      const index = nextIndex.get(term.sort) ?? 0;
      nextIndex.set(term.sort, index + 1);
      values.set(representative, (value = new AbstractValue(term.sort, index)));
    }
    values.set(term, value);
  }
  return values;
}
