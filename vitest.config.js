import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^@dpllt\/([\w-]+)(\/.+)?$/, replacement: `${packages}/$1/src$2` },
      { find: /^dpllt$/, replacement: `${packages}/solver/src/entries/main.ts` },
      { find: /^dpllt\/(\w+)$/, replacement: `${packages}/solver/src/entries/$1.ts` },
    ],
  },
  test: {
    include:
      mode === 'browser-tests'
        ? ['packages/*/test/*.browser.ts']
        : ['packages/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    // A browser's processes do not always see events in the same order.
    retry: mode === 'browser-tests' ? 1 : 0,
    isolate: false,
  },
}));
