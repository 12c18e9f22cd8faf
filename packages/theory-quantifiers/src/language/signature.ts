import type { Plugin } from '@dpllt/core';
import { ATTRIBUTES } from './annotations.js';
import { BINDERS, asArray, functionAsTerm, map } from './lambda.js';
import { RECURSION_COMMANDS } from './recursion.js';

/** The language that goes with quantifiers, without a solver for it. `forall` and `exists` are the core's. */
export const quantifierSignature: Omit<Plugin, 'create'> = {
  name: 'quantifiers',
  notation: { map, 'as-array': asArray },
  grammar: { attributes: ATTRIBUTES, binders: BINDERS, commands: RECURSION_COMMANDS, functionAsTerm },
};
