// The simulation needs parts that the package does not export, so these benchmarks are bundled from the source.
import { buildSync } from 'esbuild';

const outfile = '.cache/bench-parallel.mjs';
buildSync({ entryPoints: ['bench/parallel/main.ts'], outfile, bundle: true, platform: 'node', format: 'esm' });
await import(new URL(`../../${outfile}`, import.meta.url));
