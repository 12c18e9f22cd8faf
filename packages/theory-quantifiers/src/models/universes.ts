import { ITE, type Sort, type Term, type Value, valueKey } from '@dpllt/core';
import { type ArrayValue, SELECT, STORE, isArraySort } from '@dpllt/theory-arrays';
import { partsOf } from '../language/sorts.js';
import type { Axiom } from '../matching/axiom.js';

/** The uninterpreted sorts of the variables in the axioms, those of inner binders too. */
export function quantifiedSorts(axioms: readonly Axiom[]): Set<Sort> {
  return new Set(axioms.flatMap(allVariablesOf).flatMap(({ sort }) => (sort.domain ? [] : [sort])));
}

function allVariablesOf({ rule, body }: Axiom): Term[] {
  return rule.variables.concat(
    [...body].flatMap(({ operator, args }) => (operator.spec.isBinder ? args.slice(0, -1) : [])),
  );
}

/**
 * The sorts that may have just the members that terms name. The values of other sorts take an uninterpreted sort for
 * infinite, so it has to stay so wherever they could tell: it may occur in a plain array or in a datatype, but in no
 * array within another value, and no quantifier may range over such values, or compare the arrays that it indexes.
 */
export function finiteSorts(axioms: readonly Axiom[], relevant: readonly Term[]): Set<Sort> {
  const finite = quantifiedSorts(axioms);
  const exclude = (sort: Sort): void => {
    if (sort.domain) for (const part of partsOf(sort)) finite.delete(part);
  };
  const bodies = axioms.flatMap(({ body }) => [...body]);
  for (const sort of new Set([...relevant, ...bodies].map((term) => term.sort))) {
    if (isArraySort(sort)) sort.parameters.forEach(exclude);
    else if (sort.parts.length > 0) [...partsOf(sort)].filter(isArraySort).forEach(exclude);
  }
  for (const { sort } of axioms.flatMap(allVariablesOf)) exclude(sort);
  for (const { operator, args } of bodies) {
    if (operator === SELECT || operator === STORE || operator === ITE) continue;
    for (const { sort } of args) if (isArraySort(sort)) finite.delete(sort.parameters[0]);
  }
  return finite;
}

/** Whether the arrays that differ do so at one of these indices. */
export function differWithin(arrays: readonly ArrayValue[], indices: readonly Value[]): boolean {
  const restrictions = arrays.map((array) =>
    [array.sort, ...indices.map((index) => valueKey(array.get(index)))].join('\0'),
  );
  return new Set(restrictions).size === new Set(arrays.map(({ text }) => text)).size;
}
