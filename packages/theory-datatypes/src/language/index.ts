import type { Plugin } from '@dpllt/core';
import { COMMANDS } from './commands.js';
import { declarationOf } from './group.js';
import { readMatch } from './match.js';
import { NOTATION } from './symbols.js';
import { isDatatype } from './variant.js';

/** The language of datatypes, without a solver for it. */
export const datatypesSignature: Omit<Plugin, 'create'> = {
  name: 'datatypes',
  ownsSort: isDatatype,
  notation: NOTATION,
  grammar: { commands: COMMANDS, binders: { match: readMatch }, declarationOf },
};
