import { type Notation, Operator, type Sort, SortError, type Term, type TermStore, expectArity } from '@dpllt/core';
import { ArrayValue, isArraySort } from './values.js';

/** Whether the sorts are an array's, then its index's, then (if there are three) its element's. */
function fits(args: readonly Sort[], count: number): boolean {
  const [array, ...rest] = args;
  return args.length === count && isArraySort(array) && rest.every((sort, i) => sort === array.parameters[i]);
}

export const SELECT: Operator = new Operator('select', {
  sortOf: (args) => (fits(args, 2) ? args[0].parameters[1] : undefined),
  evaluate: ([array, index]) => (array as ArrayValue).get(index),
});

export const STORE: Operator = new Operator('store', {
  sortOf: (args) => (fits(args, 3) ? args[0] : undefined),
  evaluate: ([array, index, element]) => (array as ArrayValue).with(index, element),
});

/** The argument does not tell the index sort, so each array sort has a `const` of its own. */
const constOperators = new WeakMap<Sort, Operator>();

export function constOperator(sort: Sort): Operator {
  if (!isArraySort(sort)) throw new SortError(`const makes an array, not ${sort}`);
  let operator = constOperators.get(sort);
  if (!operator) {
    operator = new Operator('const', {
      domain: [sort.parameters[1]],
      range: sort,
      evaluate: ([element]) => new ArrayValue(sort, element),
      text: `(as const ${sort})`,
    });
    constOperators.set(sort, operator);
  }
  return operator;
}

export function isConstArray({ operator, sort }: Term): boolean {
  return operator === constOperators.get(sort);
}

export function select(terms: TermStore, array: Term, index: Term): Term {
  return terms.apply(SELECT, [array, index]);
}

export function store(terms: TermStore, array: Term, index: Term, element: Term): Term {
  return terms.apply(STORE, [array, index, element]);
}

/** The array of the given sort that holds `element` everywhere. */
export function constArray(terms: TermStore, sort: Sort, element: Term): Term {
  return terms.apply(constOperator(sort), [element]);
}

/** A value written out as stores into a constant array. */
export function spellOut(terms: TermStore, { sort, otherwise, entries }: ArrayValue): Term {
  const [indexSort, elementSort] = sort.parameters;
  return entries.reduce(
    (array, { index, element }) =>
      store(terms, array, terms.value(index, indexSort), terms.value(element, elementSort)),
    constArray(terms, sort, terms.value(otherwise, elementSort)),
  );
}

function access(operator: Operator, arity: number): Notation {
  return (args, { terms, coerce }) => {
    expectArity(operator.name, args, arity);
    const { sort } = args[0];
    if (!isArraySort(sort)) throw new SortError(`${operator} takes an array, not ${sort}`);
    return terms.apply(
      operator,
      args.map((argument, i) => (i === 0 ? argument : coerce(argument, sort.parameters[i - 1]))),
    );
  };
}

export const ARRAY_NOTATION: Readonly<Record<string, Notation>> = {
  select: access(SELECT, 2),
  store: access(STORE, 3),
  const: (args, { terms, sort, coerce }) => {
    if (!sort) throw new SortError('const needs its sort, as in ((as const (Array Int Int)) 0)');
    expectArity('const', args, 1);
    return terms.apply(constOperator(sort), [coerce(args[0], sort.parameters[1])]);
  },
};
