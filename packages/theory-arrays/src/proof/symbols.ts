import { Operator } from '@dpllt/core';
import { isArraySort, sizeOf } from '../language/values.js';

/** An index at which two arrays differ, if there is one. Being a function of them, it needs no check for freshness. */
export const DIFF: Operator = new Operator('diff', {
  sortOf: (args) =>
    args.length === 2 && args[0] === args[1] && isArraySort(args[0]) ? args[0].parameters[0] : undefined,
});

/** What an array with infinitely many indices holds at all but finitely many, if there is such an element. */
export const DEFAULT: Operator = new Operator('default', {
  sortOf: (args) => (args.length === 1 && isArraySort(args[0]) ? args[0].parameters[1] : undefined),
});

/** An index that is none of the arguments, which are too few to exhaust their sort. */
export const SPARE: Operator = new Operator('@spare', {
  sortOf: (args) =>
    args.length > 0 && args.every((sort) => sort === args[0] && args.length < (sizeOf(sort) ?? 0))
      ? args[0]
      : undefined,
});
