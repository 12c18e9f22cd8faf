import type { Plugin } from '@dpllt/core';
import { ARRAY_NOTATION, SELECT, STORE } from './operators.js';
import { rewriteArrays } from './rewrite.js';
import { ArrayTheory } from './theory.js';
import { ARRAY } from './values.js';

export const arraysPlugin: Plugin = {
  name: 'arrays',
  sorts: [ARRAY],
  operators: [SELECT, STORE],
  notation: ARRAY_NOTATION,
  rewrite: rewriteArrays,
  create: (host) => new ArrayTheory(host),
};
