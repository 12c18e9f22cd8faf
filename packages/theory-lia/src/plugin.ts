import { type Plugin, offerPause } from '@dpllt/core';
import { arithmeticPlugin } from '@dpllt/theory-arith';
import { searchLocally } from './local/search.js';
import { encodeFiniteProblem } from './preprocess/finite.js';
import { boundsOnChoices } from './preprocess/hull.js';
import { recoverItes } from './preprocess/ites.js';
import { surveyOf } from './preprocess/survey.js';
import { IntegerTheory } from './theory/integer-theory.js';

/** All of linear arithmetic: the plugin for the reals, with a theory that also sees to the integers. */
export const integerPlugin: Plugin = {
  ...arithmeticPlugin,
  *preprocess(batch) {
    const survey = batch.isWhole ? surveyOf(batch.assertions) : undefined;
    yield* offerPause(batch.budget);
    if (survey && ((yield* encodeFiniteProblem(batch, survey)) || (yield* searchLocally(batch, survey)))) return;
    yield* recoverItes(batch);
    yield* arithmeticPlugin.preprocess!(batch);
    const bounds = boundsOnChoices(batch.assertions, batch.terms);
    if (bounds.length > 0) batch.assertions = batch.assertions.concat(bounds);
  },
  create: (host) => new IntegerTheory(host),
};
