import type { Plugin } from '@dpllt/core';
import { ARRAY_NOTATION, SELECT, STORE } from './language/operators.js';
import { rewriteArrays } from './simplify.js';
import { ArrayTheory } from './solver/theory.js';
import { ARRAY } from './language/values.js';

/** The language of arrays, without a solver for it. */
export const arraysSignature: Omit<Plugin, 'create'> = {
  name: 'arrays',
  sorts: [ARRAY],
  operators: [SELECT, STORE],
  notation: ARRAY_NOTATION,
};

export const arraysPlugin: Plugin = {
  ...arraysSignature,
  isTransparent: true,
  rewrite: rewriteArrays,
  create: (host) => new ArrayTheory(host),
};
