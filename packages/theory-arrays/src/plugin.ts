import type { Plugin } from '@dpllt/core';
import { aimArrays } from './aim.js';
import { arraysSignature } from './language/signature.js';
import { rewriteArrays } from './simplify.js';
import { ArrayTheory } from './solver/theory.js';

export const arraysPlugin: Plugin = {
  ...arraysSignature,
  isTransparent: true,
  rewrite: rewriteArrays,
  aim: aimArrays,
  create: (host) => new ArrayTheory(host),
};
