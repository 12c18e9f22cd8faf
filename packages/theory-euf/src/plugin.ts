import type { Plugin } from '@dpllt/core';
import { addImpliedEqualities } from './implied.js';
import { breakSymmetries } from './symmetry.js';
import { EufTheory } from './theory.js';

export const eufPlugin: Plugin = {
  name: 'euf',
  ownsUninterpretedSorts: true,
  create: (host) => new EufTheory(host),
  *preprocess(batch) {
    addImpliedEqualities(batch);
    yield* breakSymmetries(batch);
  },
};
