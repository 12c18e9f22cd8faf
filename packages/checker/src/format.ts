// What the writer of a certificate and its checker must agree on. docs/certificates.md describes the format.
import { AND, DISTINCT, EQ, ITE, OR, Operator, type Term } from '@dpllt/core';
import { ADD, DIV, DIVIDE, LE, MOD, MUL, TO_INT, TO_REAL } from '@dpllt/theory-arith';
import { SELECT, STORE, isArraySort } from '@dpllt/theory-arrays';

export const HEADER = 'dpllt-certificate 1';

/** An index at which two arrays differ, if there is one. Being a function of them, it needs no check for freshness. */
export const DIFF: Operator = new Operator('diff', {
  sortOf: (args) =>
    args.length === 2 && args[0] === args[1] && isArraySort(args[0]) ? args[0].parameters[0] : undefined,
});

/** What an array with infinitely many indices holds at all but finitely many, if there is such an element. */
export const DEFAULT: Operator = new Operator('default', {
  sortOf: (args) => (args.length === 1 && isArraySort(args[0]) ? args[0].parameters[1] : undefined),
});

/** The symbols that are written without quotes. */
export const BUILT_IN: ReadonlyMap<string, Operator> = new Map(
  [AND, OR, EQ, DISTINCT, ITE, ADD, MUL, LE, DIVIDE, DIV, MOD, TO_REAL, TO_INT, SELECT, STORE, DIFF, DEFAULT].map(
    (operator) => [operator.name, operator],
  ),
);

/** The name of any other symbol, or of a value of a plugin's sort. */
export function nameOf({ operator, sort, value }: Term): string {
  return value === undefined ? String(operator) : sort.format(value);
}

/** Tells apart symbols that share a name and the sorts of their arguments. */
export function qualifiedNameOf(term: Term): string {
  return `(as ${nameOf(term)} ${term.sort})`;
}
