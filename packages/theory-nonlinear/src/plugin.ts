import type { Plugin } from '@dpllt/core';

export const nonlinearPlugin: Plugin = {
  name: 'nonlinear',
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
