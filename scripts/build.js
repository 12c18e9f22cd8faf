// Bundles the subpaths and the command line into dist/. They share chunks, and so one copy of the core.
import { readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const source = 'packages/solver/src';
const entries = readdirSync(`${source}/entries`).map((file) => [file.replace('.ts', ''), `${source}/entries/${file}`]);

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { ...Object.fromEntries(entries), cli: `${source}/cli/main.ts` },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'es2022',
  logLevel: 'warning',
});
