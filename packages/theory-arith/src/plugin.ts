import type { Plugin } from '@dpllt/core';
import { aimArithmetic } from './aim.js';
import { preprocessArithmetic } from './simplify/preprocess.js';
import { rewriteArithmetic } from './simplify/rewrite.js';
import { solveArithmetic } from './simplify/solve.js';
import { atMost } from './language/builders.js';
import { isNumeric } from './language/operators.js';
import { LinearSum, isLeaf } from './language/linear.js';
import { arithmeticSignature } from './language/signature.js';
import { SimplexTheory } from './solver/simplex-theory.js';

/**
 * Linear arithmetic: its language, its simplification, and a theory for the reals. Integers need a theory on top.
 * A bundler takes a spread for a side effect: without the annotation, the checker's bundle would keep the simplex.
 */
export const arithmeticPlugin = /* @__PURE__ */ ((): Plugin => ({
  ...arithmeticSignature,
  isTransparent: true,
  rewrite: rewriteArithmetic,
  areApart(a, b) {
    if (isLeaf(a) && isLeaf(b)) return false;
    const { coefficients, constant } = LinearSum.difference(a, b);
    return coefficients.size === 0 && !constant.isZero();
  },
  atMost: (term, bound, terms) =>
    isNumeric(term.sort) ? atMost(term, terms.value(bound, term.sort), terms) : undefined,
  aim: aimArithmetic,
  solve: solveArithmetic,
  preprocess: preprocessArithmetic,
  create: (host) => new SimplexTheory(host),
}))();
