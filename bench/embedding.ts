import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { Solver, int, or } from 'dpllt';
import { buildSync } from 'esbuild';
import { init } from 'z3-solver';
import { DPLLT } from './solvers.js';
import { milliseconds, table } from './table.js';

const QUERIES = 1000;
const ROUNDS = 100_000;
const LAUNCHES = 21;

const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000).toLocaleString('en')} KB`;

function sizes(): string[] {
  const entryPoints = [fileURLToPath(new URL('../dist/main.js', import.meta.url))];
  const [bundle] = buildSync({
    entryPoints,
    bundle: true,
    logLevel: 'error',
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  const wasm = readFileSync(createRequire(import.meta.url).resolve('z3-solver/build/z3-built.wasm'));
  return [
    'main entry, minified and gzipped',
    kilobytes(gzipSync(bundle.contents).length),
    `z3-solver: ${kilobytes(gzipSync(wasm).length)}`,
  ];
}

/** The same queries through both APIs, each with a new solver. Loading either library is not counted. */
async function smallQueries(): Promise<string[]> {
  const answers: [string[], string[]] = [[], []];
  const ours = await milliseconds(() => {
    for (let i = 0; i < QUERIES; i++) {
      const [x, y, solver] = [int('x'), int('y'), new Solver()];
      solver.assert([x.add(y).eq(i), x.gt(y.mul(3)), or(y.ge(10), x.lt(i % 50))]);
      answers[0].push(solver.check().status);
    }
  });
  const z3 = (await init()).Context('main');
  const theirs = await milliseconds(async () => {
    for (let i = 0; i < QUERIES; i++) {
      const [x, y, solver] = [z3.Int.const('x'), z3.Int.const('y'), new z3.Solver()];
      solver.add(x.add(y).eq(i), x.gt(y.mul(3)), z3.Or(y.ge(10), x.lt(i % 50)));
      answers[1].push(await solver.check());
    }
  });
  if (answers[0].join() !== answers[1].join()) throw new Error('dpllt and z3-solver disagree on a small query');
  return [`${QUERIES.toLocaleString('en')} small queries, built and checked`, `${ours} ms`, `z3-solver: ${theirs} ms`];
}

/** The second and the last tenth of a long session: the first one includes the compiler's warm-up. */
async function longSession(): Promise<string[][]> {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const [x, solver] = [int('x'), new Solver()];
  solver.assert([x.ge(0), x.le(100)]);
  const tenths: string[] = [];
  for (let round = 0; round < ROUNDS;) {
    const time = await milliseconds(() => {
      for (const end = round + ROUNDS / 10; round < end; round++) {
        const fresh = int(`y${round}`);
        solver.push();
        solver.assert([fresh.mul(2).gt(x.add(round % 7)), fresh.lt(round % 50)]);
        solver.check();
        solver.pop();
      }
    });
    collect();
    tenths.push(`${time} ms, heap ${(process.memoryUsage().heapUsed / 1e6).toFixed(1)} MB`);
  }
  return [
    ['push, assert, check, pop: rounds 10,001 to 20,000', tenths[1], ''],
    ['the same: rounds 90,001 to 100,000', tenths[9], ''],
  ];
}

async function startUp(outFolder: string): Promise<string[]> {
  const file = join(outFolder, 'one-line.smt2');
  mkdirSync(outFolder, { recursive: true });
  writeFileSync(file, '(declare-const x Int) (assert (> x 1)) (check-sat)\n');
  const times: [number[], number[]] = [[], []];
  for (let i = 0; i < LAUNCHES; i++) {
    times[0].push(await milliseconds(() => spawnSync('node', [DPLLT.command[1], file])));
    times[1].push(await milliseconds(() => spawnSync('node', ['-e', '0'])));
  }
  const [ours, bare] = times.map((each) => each.toSorted((a, b) => a - b)[LAUNCHES >> 1]);
  return ['a one-line problem, whole process (median)', `${ours} ms`, `\`node -e 0\`: ${bare} ms`];
}

/** What it costs to embed the solver: size, start-up, small queries, and a long session. */
export async function benchEmbedding(outFolder: string): Promise<string> {
  const [launch, queries, session] = [await startUp(outFolder), await smallQueries(), await longSession()];
  return table([['measure', 'dpllt', 'peer'], sizes(), launch, queries, ...session]);
}
