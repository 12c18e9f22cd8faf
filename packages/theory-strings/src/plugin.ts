import type { Plugin } from '@dpllt/core';

export const stringsPlugin: Plugin = {
  name: 'strings',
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
