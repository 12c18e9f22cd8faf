import { AbstractValue, Rational, type Sort, type Term, type Value, valueKey } from '@dpllt/core';

/** Values for terms of uninterpreted sorts or numbers, from the representative of each. One that is a value keeps it. */
export function valuesOfClasses(representatives: ReadonlyMap<Term, Term>): Map<Term, Value> {
  const taken = new Set<unknown>();
  for (const { value } of representatives.keys()) if (value !== undefined) taken.add(valueKey(value));
  const nextIndex = new Map<Sort, number>();
  const freshValue = (sort: Sort): Value => {
    for (let index = nextIndex.get(sort) ?? 0; ; index++) {
      const value = sort.domain ? Rational.of(index) : new AbstractValue(sort, index);
      if (taken.size > 0 && taken.has(valueKey(value))) continue;
      nextIndex.set(sort, index + 1);
      return value;
    }
  };
  const values = new Map<Term, Value>();
  for (const [term, representative] of representatives) {
    const value = representative.value ?? values.get(representative) ?? freshValue(term.sort);
    values.set(representative, value).set(term, value);
  }
  return values;
}
