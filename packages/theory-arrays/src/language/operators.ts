import {
  type Notation,
  type NotationContext,
  Operator,
  type Sort,
  SortError,
  type Term,
  type TermStore,
  expectArity,
} from '@dpllt/core';
import { ArrayValue, isArraySort } from './values.js';

/** Whether the sorts are an array's, then its index's, then (if there are three) its element's. */
function fits(args: readonly Sort[], count: number): boolean {
  const [array, ...rest] = args;
  return args.length === count && isArraySort(array) && rest.every((sort, i) => sort === array.parameters[i]);
}

export const SELECT: Operator = new Operator('select', {
  sortOf: (args) => (fits(args, 2) ? args[0].parameters[1] : undefined),
  evaluate: ([array, index]) => (array as ArrayValue).get(index),
  isParametric: true,
});

export const STORE: Operator = new Operator('store', {
  sortOf: (args) => (fits(args, 3) ? args[0] : undefined),
  evaluate: ([array, index, element]) => (array as ArrayValue).with(index, element),
  isParametric: true,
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
      isParametric: true,
      text: `(as const ${sort})`,
      layout: () => ['((as const ', sort, ') ', 0, ')'],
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

/** The way into an array of arrays: each index, and the array that it is an index of. */
interface Path {
  readonly indices: Term[];
  readonly levels: Term[];
}

function descend(name: string, array: Term, written: readonly Term[], { terms, coerce }: NotationContext): Path {
  const path: Path = { indices: [], levels: [array] };
  for (const index of written) {
    const level = path.levels.at(-1)!;
    if (!isArraySort(level.sort)) {
      const fault = level === array ? `takes an array, not ${array.sort}` : `has too many indices for ${array.sort}`;
      throw new SortError(`${name} ${fault}`);
    }
    path.indices.push(coerce(index, level.sort.parameters[0]));
    if (path.indices.length < written.length) path.levels.push(select(terms, level, path.indices.at(-1)!));
  }
  return path;
}

/** The array that holds `element` everywhere, through as many levels of arrays as it takes. */
function filled(sort: Sort, element: Term, context: NotationContext): Term {
  const operator = constOperator(sort);
  const inner = sort.parameters[1];
  const fitted = context.coerce(element, inner);
  return context.terms.apply(operator, [
    fitted.sort !== inner && isArraySort(inner) ? filled(inner, element, context) : fitted,
  ]);
}

export const ARRAY_NOTATION: Readonly<Record<string, Notation>> = {
  select: (args, context) => {
    expectArity('select', args, 2, Infinity);
    const { indices, levels } = descend('select', args[0], args.slice(1), context);
    return select(context.terms, levels.at(-1)!, indices.at(-1)!);
  },
  store: (args, context) => {
    expectArity('store', args, 3, Infinity);
    const { indices, levels } = descend('store', args[0], args.slice(1, -1), context);
    const element = context.coerce(args.at(-1)!, levels.at(-1)!.sort.parameters[1]);
    return levels.reduceRight((inner, level, i) => store(context.terms, level, indices[i], inner), element);
  },
  const: (args, context) => {
    if (!context.sort) throw new SortError('const needs its sort, as in ((as const (Array Int Int)) 0)');
    expectArity('const', args, 1);
    return filled(context.sort, args[0], context);
  },
};
