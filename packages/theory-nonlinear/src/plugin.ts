import type { Plugin } from '@dpllt/core';
import { readRootObject } from './language/root-object.js';

/**
 * What non-linear arithmetic adds to the language: irrational numbers. Products and divisions are arithmetic's own
 * symbols, so `nonlinearTheories` is chosen by the shape of a problem, like the other solvers for arithmetic.
 */
export const nonlinearPlugin: Plugin = {
  name: 'nonlinear',
  isTransparent: true,
  grammar: { binders: { 'root-obj': readRootObject } },
  create: () => ({
    claim: () => false,
    assert() {},
    check() {},
    checkpoint() {},
    backtrack() {},
    releaseAtom() {},
    solution: () => new Map(),
  }),
};
