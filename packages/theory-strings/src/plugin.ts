import type { Plugin } from '@dpllt/core';
import { stringSignature } from './language/index.js';
import { rewriteStrings } from './simplify.js';
import { StringTheory } from './solver/theory.js';

export const stringsPlugin: Plugin = {
  ...stringSignature,
  isTransparent: true,
  rewrite: rewriteStrings,
  create: (host) => new StringTheory(host),
};
