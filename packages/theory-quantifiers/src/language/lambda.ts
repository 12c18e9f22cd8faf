import {
  BoundVariable,
  type Grammar,
  type Notation,
  Operator,
  type Reading,
  SortError,
  expectArity,
} from '@dpllt/core';
import { ARRAY, SELECT, isArraySort } from '@dpllt/theory-arrays/language';

/** The array that holds, at each index, the body's value for that index. */
export const LAMBDA: Operator = new Operator('lambda', {
  sortOf: (args) => (args.length === 2 ? ARRAY.of(args[0], args[1]) : undefined),
  evaluate: () => undefined,
  isBinder: true,
});

export const BINDERS: NonNullable<Grammar['binders']> = {
  *lambda(reader): Reading {
    const variables = reader.variables();
    if (variables.length !== 1) throw new SortError('an array has one index, so lambda takes one variable');
    return reader.terms.apply(LAMBDA, [variables[0][1], yield variables]);
  },
};

/** `((_ map f) a b)` is the array of f(a[k], b[k]). */
export const map: Notation = (arrays, { terms, indices, functions }) => {
  expectArity('map', arrays, 1, Infinity);
  if (indices.length !== 1 || !functions) throw new SortError('map takes a function, as in ((_ map f) a b)');
  const indexSort = arrays[0].sort.parameters[0];
  if (!arrays.every(({ sort }) => isArraySort(sort) && sort.parameters[0] === indexSort)) {
    throw new SortError(`map takes arrays with one sort of index, not (${arrays.map(({ sort }) => sort).join(' ')})`);
  }
  const index = terms.apply(new BoundVariable('k', indexSort));
  const elements = arrays.map((array) => terms.apply(SELECT, [array, index]));
  return terms.apply(LAMBDA, [index, functions.apply(indices[0], elements)]);
};

/** `(_ as-array f)` is the array of f(k). */
export const asArray: Notation = (args, { terms, indices, functions }) => {
  expectArity('as-array', args, 0);
  const signature = functions?.signatures(indices[0] ?? '').find(({ domain }) => domain.length === 1);
  if (!signature || indices.length > 1)
    throw new SortError('as-array takes a function of one argument, as in (_ as-array f)');
  const index = terms.apply(new BoundVariable('k', signature.domain[0]));
  return terms.apply(LAMBDA, [index, functions!.apply(indices[0], [index])]);
};

/** Z3 takes the bare name of a defined function for its array. */
export const functionAsTerm: Grammar['functionAsTerm'] = (name, context) =>
  context.functions!.signatures(name)[0].domain.length === 1 ? asArray([], { ...context, indices: [name] }) : undefined;
