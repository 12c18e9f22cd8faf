import type { Plugin } from '@dpllt/core';
import { arithmeticPlugin } from '@dpllt/theory-arith';
import { searchLocally } from './solver/local/search.js';
import { encodeCounts } from './simplify/counts.js';
import { splitDigits } from './simplify/digits.js';
import { gatherDistincts } from './simplify/distincts.js';
import { joinGaps } from './simplify/gaps.js';
import { boundsOnChoices } from './simplify/hull.js';
import { recoverItes } from './simplify/ites.js';
import { IntegerTheory } from './solver/integer-theory.js';

/** The plugin for the reals, with a theory that also sees to the integers. */
export const simplexPlugin: Plugin = {
  ...arithmeticPlugin,
  *preprocess(batch) {
    batch.assertions = joinGaps(splitDigits(batch.assertions, batch.terms), batch.terms);
    batch.assertions = encodeCounts(gatherDistincts(batch.assertions, batch.terms), batch.terms);
    yield* recoverItes(batch);
    yield* arithmeticPlugin.preprocess!(batch);
    const bounds = boundsOnChoices(batch.assertions, batch.terms);
    if (bounds.length > 0) batch.assertions = batch.assertions.concat(bounds);
  },
  create: (host) => new IntegerTheory(host),
};

/** All of linear arithmetic, with a local search for the problems that suit one. */
export const integerPlugin: Plugin = {
  ...simplexPlugin,
  *preprocess(batch) {
    if (!(yield* searchLocally(batch))) yield* simplexPlugin.preprocess!(batch);
  },
};
