import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchCertificates } from './certificates.js';
import { writePlanning } from './planning/write.js';
import { benchProblems } from './problems.js';
import { benchScaling } from './scaling.js';
import { DPLLT, peers } from './solvers.js';

const USAGE = `usage: npm run bench -- [FOLDER...] [options]

  FOLDER         run every .smt2 and .cnf file below it; writes a table and a cactus plot
  --certificates with folders: the share of their unsat files that get a fully checked certificate
  --planning     generated optimisation problems, each with an LP-format twin for CBC and HiGHS
  --seed N       for --planning (default 1)
  --scaling      generated families at one size and at ten times that
  --incremental  many checks, queries about a large base, enumeration, and problems under push and names
  --embedding    size, start-up, small queries, a long session
  --peers A,B    only these peers, or "none" (default: z3-solver, highs and every native solver that is installed)
  --threads N    also run dpllt with N threads
  --timeout S    seconds a file (default 10, and 30 for certificates)
  --jobs N       files at once (default 1)
  --out FOLDER   where the results go (default .cache/bench)`;

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    certificates: { type: 'boolean' },
    planning: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
    scaling: { type: 'boolean' },
    incremental: { type: 'boolean' },
    embedding: { type: 'boolean' },
    peers: { type: 'string' },
    threads: { type: 'string' },
    timeout: { type: 'string' },
    jobs: { type: 'string', default: '1' },
    out: { type: 'string', default: '.cache/bench' },
    help: { type: 'boolean', short: 'h' },
  },
});

const threaded = {
  ...DPLLT,
  name: `dpllt, ${values.threads} threads`,
  command: [...DPLLT.command, `--threads=${values.threads}`],
};
const chosenPeers = peers().filter(({ name }) => values.peers?.split(',').includes(name) ?? true);
const contenders = [DPLLT, ...(values.threads ? [threaded] : []), ...chosenPeers];
const timeoutSeconds = Number(values.timeout ?? (values.certificates ? 30 : 10));

if (values.planning && !values.help) {
  folders.push(join(values.out, 'planning'));
  writePlanning(folders.at(-1)!, Number(values.seed));
}
if (values.help || !(folders.length > 0 || values.scaling || values.incremental || values.embedding)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}
if (values.certificates) {
  console.log(benchCertificates(folders, timeoutSeconds, values.out));
} else if (folders.length > 0) {
  console.log(
    await benchProblems(folders, { contenders, timeoutSeconds, jobs: Number(values.jobs), outFolder: values.out }),
  );
}
if (values.scaling) console.log(await benchScaling(contenders, timeoutSeconds, values.out));
if (values.incremental) {
  const { benchIncremental } = await import('./incremental/index.js');
  console.log(await benchIncremental(contenders, timeoutSeconds, values.out));
}
if (values.embedding) console.log(await (await import('./embedding.js')).benchEmbedding(values.out));

// z3-solver's worker threads would keep the process alive.
process.exit();
