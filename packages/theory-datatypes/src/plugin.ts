import type { Plugin } from '@dpllt/core';

export const datatypesPlugin: Plugin = {
  name: 'datatypes',
  isTransparent: true,
  create: () => ({
    claim: () => false,
    assert() {},
    check() {},
    checkpoint() {},
    backtrack() {},
    solution: () => new Map(),
  }),
};
