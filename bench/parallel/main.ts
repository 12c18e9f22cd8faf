import { parseArgs } from 'node:util';
import { benchCubes } from './cubes.js';
import { benchQueue } from './queue.js';
import { benchThreads } from './threads.js';

const USAGE = `usage, after npm run build: node bench/parallel/run.js BENCHMARK

  threads FOLDER...  PAR-2 of one thread and of several, on the hard files and on the easy ones
    --threads N      (default 2)
    --timeout S      seconds a file (default 10)
  queue [FILE]       200 files, then an unsatisfiable FILE as cubes, on two workers of which one is killed
  cubes FILE...      the speed-up on a queue, simulated from the processor time of each cube
    --workers A,B    (default 8,64)
`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    threads: { type: 'string', default: '2' },
    timeout: { type: 'string', default: '10' },
    workers: { type: 'string', default: '8,64' },
  },
});
const [benchmark, ...paths] = positionals;

if (benchmark === 'threads') console.log(await benchThreads(paths, Number(values.threads), Number(values.timeout)));
else if (benchmark === 'queue') console.log(await benchQueue(paths[0]));
else if (benchmark === 'cubes') console.log(benchCubes(paths, values.workers.split(',').map(Number)));
else console.error(USAGE);
