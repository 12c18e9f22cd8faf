// Bundles the subpaths, the command line and the worker into dist/. They share chunks, and so one copy of the core.
// With --package it adds what only an installed package needs, which takes much longer.
import { readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { saveBytecode } from '../bin/compiled.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const source = 'packages/solver/src';
const subpaths = Object.fromEntries(
  readdirSync(`${source}/entries`).map((file) => [file.replace('.ts', ''), `${source}/entries/${file}`]),
);

const options = {
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'es2022',
  logLevel: 'warning',
};
const cli = 'packages/cli/src/main.ts';

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...options, entryPoints: { ...subpaths, cli, worker: 'packages/parallel/src/worker.ts' } }),
  // The command line once more, without what only the library needs: it starts sooner.
  build({
    ...options,
    entryPoints: { 'cli-alone': cli },
    external: ['*/certificates.js'],
    splitting: false,
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 120,
    define: { 'import.meta.url': 'moduleUrl' },
  }),
]);
saveBytecode();

if (process.argv.includes('--package')) {
  const { addCommonJs, addDeclarations, addLicences } = await import('./package-extras.js');
  await addCommonJs();
  await addDeclarations(subpaths);
  addLicences(['immutable', 'tinyqueue']);
}
