import { ClauseSimplifier, type Plugin } from '@dpllt/core';
import { bitVectorSignature } from './language/index.js';
import { ordering } from './ordering.js';
import { aimAtWords } from './search/aim.js';
import { invert } from './simplify/invert.js';
import { preprocess } from './simplify/preprocess.js';
import { rewriteBitVectors } from './simplify/rewrite.js';
import { areApart, solveEquality } from './simplify/solve.js';
import { BitVectorTheory } from './solver/theory.js';

export const bvPlugin: Plugin = {
  ...bitVectorSignature,
  isTransparent: true,

  rewrite: rewriteBitVectors,
  solve: solveEquality,
  areApart,
  invert,
  aim: aimAtWords,
  preprocess,

  create: (host) => new BitVectorTheory(host),
  sat: { simplifier: ClauseSimplifier },
  ordering,
};
