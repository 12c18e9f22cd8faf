import { EQ, ITE, type Term, type Value } from '@dpllt/core';
import { ArrayValue, SELECT, STORE, isArraySort, isConstArray } from '@dpllt/theory-arrays';
import { type Assignment, append } from '../matching/classes.js';

/**
 * Other values for the relevant arrays. The array theory fills an array with one fixed element wherever nothing reads it,
 * so instances alone never satisfy ∀i. a[i] > 0. Here arrays that stores and equalities connect are filled with what
 * their latest read gave, or their earliest. The result has to be checked.
 */
export function refillArrays({ relevant, valueOf }: Assignment, takesLatest: boolean): Map<Term, Value> {
  const neighbours = new Map<Term, Term[]>();
  const accesses = new Map<Term, Term[]>();
  const connect = (a: Term, b: Term): void => {
    append(neighbours, a, b);
    append(neighbours, b, a);
  };
  for (const term of relevant) {
    const { operator, args, sort } = term;
    if (operator === SELECT || operator === STORE) append(accesses, args[0], term);
    if (operator === STORE) connect(term, args[0]);
    else if (operator === ITE && isArraySort(sort)) connect(term, args[valueOf(args[0]) ? 1 : 2]);
    else if (operator === EQ && isArraySort(args[0].sort) && valueOf(term)) connect(args[0], args[1]);
  }
  const values = new Map<Term, Value>();
  const seen = new Set<Term>();
  for (const start of accesses.keys()) {
    if (seen.has(start)) continue;
    const component = new Set([start]);
    for (const array of component) for (const other of neighbours.get(array) ?? []) component.add(other);
    for (const array of component) seen.add(array);
    const all = [...component].flatMap((array) => accesses.get(array) ?? []);
    const reads = all.filter(({ operator }) => operator === SELECT).sort((a, b) => a.id - b.id);
    const isFixed = [...component].some((array) => isConstArray(array) || array.value !== undefined);
    if (isFixed || reads.length === 0) continue;
    const filler = valueOf(reads.at(takesLatest ? -1 : 0)!);
    const indices = all.map(({ args }) => valueOf(args[1]));
    for (const array of component) {
      if (!array.operator.isUninterpreted) continue;
      const before = valueOf(array) as ArrayValue;
      values.set(
        array,
        new ArrayValue(
          array.sort,
          filler,
          indices.map((index) => ({ index, element: before.get(index) })),
        ),
      );
    }
  }
  return values;
}
