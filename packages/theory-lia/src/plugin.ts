import { type Plugin, isUnknown, offerPause } from '@dpllt/core';
import { INT, arithmeticPlugin } from '@dpllt/theory-arith';
import { searchLocally } from './solver/local/search.js';
import { encodeFiniteProblem } from './simplify/finite.js';
import { boundsOnChoices } from './simplify/hull.js';
import { recoverItes } from './simplify/ites.js';
import { surveyOf } from './simplify/survey.js';
import { IntegerTheory } from './solver/integer-theory.js';

/** The plugin for the reals, with a theory that also sees to the integers. */
export const simplexPlugin: Plugin = {
  ...arithmeticPlugin,
  *preprocess(batch) {
    yield* recoverItes(batch);
    yield* arithmeticPlugin.preprocess!(batch);
    const bounds = boundsOnChoices(batch.assertions, batch.terms);
    if (bounds.length > 0) batch.assertions = batch.assertions.concat(bounds);
  },
  create: (host) => new IntegerTheory(host),
};

/** All of linear arithmetic. Some integer problems are better solved without the simplex, and never reach it. */
export const integerPlugin: Plugin = {
  ...simplexPlugin,
  *preprocess(batch) {
    const survey = batch.isWhole ? surveyOf(batch.assertions) : undefined;
    yield* offerPause(batch.budget);
    const areIntegersFree = survey?.all.every((term) => term.sort !== INT || !isUnknown(term) || batch.isFree(term));
    const encoded =
      survey && areIntegersFree && (yield* encodeFiniteProblem(survey, simplexPlugin, batch.terms, batch.budget));
    if (encoded) {
      for (const [unknown, value] of encoded.values) batch.define(unknown, value);
      batch.assertions = encoded.assertions.concat(encoded.axioms);
    } else if (!survey || !(yield* searchLocally(batch, survey))) {
      yield* simplexPlugin.preprocess!(batch);
    }
  },
};
