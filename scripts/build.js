// Bundles the subpaths, the command line and the worker into dist/. They share chunks, and so one copy of the core.
// With --package it adds what only an installed package needs, which takes much longer.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildStart } from '../packages/cli/build-start.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const source = 'packages/solver/src';
const subpaths = Object.fromEntries(
  readdirSync(`${source}/entries`).map((file) => [file.replace('.ts', ''), `${source}/entries/${file}`]),
);
const programs = { cli: 'packages/cli/src/main.ts', worker: `${source}/worker.ts` };

/**
 * A user's bundler drops a chunk that the program does not use, but keeps much of one that it does. esbuild starts a
 * new chunk wherever the set of entries that reach a file changes, so these are entries for the cuts' sake alone.
 */
const CUTS = [
  'packages/core/src/numbers/rational.ts',
  'packages/core/src/theory/undo.ts',
  `${source}/run-script.ts`,
  `${source}/theories.ts`,
  `${source}/unbundled.ts`,
  ...readdirSync('packages').flatMap((name) =>
    ['index.ts', 'api.ts', 'api/index.ts', 'plugin.ts'].map((file) => `packages/${name}/src/${file}`),
  ),
].filter(existsSync);

const options = {
  absWorkingDir: process.cwd(),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'es2022',
  logLevel: 'warning',
};
const cuts = Object.fromEntries(CUTS.map((file, i) => [`cuts/${i}`, file]));

for (const folder of ['dist', '.cache/bytecode']) rmSync(folder, { recursive: true, force: true });
await Promise.all([
  build({ ...options, outdir: 'dist', entryPoints: { ...subpaths, ...cuts, ...programs } }),
  buildStart('packages/cli/src/start.ts', {
    ...options,
    alias: {
      '@dpllt/theory-nonlinear/theories': `./${source}/lazy.ts`,
      '@dpllt/theory-quantifiers/methods': `./${source}/lazy.ts`,
    },
  }),
]);
rmSync('dist/cuts', { recursive: true });

// The first run saves the bytecode of what it loads, and an unknown name makes it load every theory.
spawnSync(process.execPath, ['bin/dpllt.js'], { input: '(assert unknown)' });

if (process.argv.includes('--package')) {
  const { addCommonJs, addDeclarations, addLicences } = await import('./package-extras.js');
  await addCommonJs();
  await addDeclarations(subpaths);
  addLicences(['@eslint-community/regexpp', 'immutable', 'tinyqueue']);
}
