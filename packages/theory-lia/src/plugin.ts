import type { Plugin } from '@dpllt/core';
import { arithmeticPlugin } from '@dpllt/theory-arith';
import { IntegerTheory } from './theory/integer-theory.js';

/** All of linear arithmetic: the plugin for the reals, with a theory that also sees to the integers. */
export const integerPlugin: Plugin = {
  ...arithmeticPlugin,
  create: (host) => new IntegerTheory(host),
};
