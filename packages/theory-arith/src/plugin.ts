import type { Plugin } from '@dpllt/core';
import { preprocessArithmetic } from './simplify/preprocess.js';
import { rewriteArithmetic } from './simplify/rewrite.js';
import { solveArithmetic } from './simplify/solve.js';
import { arithmeticSignature } from './language/signature.js';
import { SimplexTheory } from './solver/simplex-theory.js';

/** Linear arithmetic: its language, its simplification, and a theory for the reals. Integers need a theory on top. */
export const arithmeticPlugin: Plugin = {
  ...arithmeticSignature,
  rewrite: rewriteArithmetic,
  solve: solveArithmetic,
  preprocess: preprocessArithmetic,
  create: (host) => new SimplexTheory(host),
};
