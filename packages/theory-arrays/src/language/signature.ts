import type { Plugin } from '@dpllt/core';
import { ARRAY_NOTATION, SELECT, STORE } from './operators.js';
import { ARRAY } from './values.js';

/** The language of arrays, without a solver for it. */
export const arraysSignature: Omit<Plugin, 'create'> = {
  name: 'arrays',
  sorts: [ARRAY],
  operators: [SELECT, STORE],
  notation: ARRAY_NOTATION,
};
