import { BOOL, Operator } from '@dpllt/core';
import { isBitVec } from './sort.js';

/** A gate that the core has no connective for. */
export const MAJORITY: Operator = new Operator('@majority', {
  domain: [BOOL, BOOL, BOOL],
  range: BOOL,
  evaluate: ([a, b, c]) => (a === b ? a : c),
});

/**
 * That a costly term has the value that its arguments give it. This is true in every model, but it is news to the search,
 * for which the term's bits were unknowns.
 */
export const EXACT: Operator = new Operator('@exact', {
  sortOf: (args) => (args.length === 1 && isBitVec(args[0]) ? BOOL : undefined),
  evaluate: () => true,
});
