import { resultOf } from '@dpllt/parallel/batch';
import { Office, QueueError, checkerAt, runOnQueue, startWorker } from '@dpllt/parallel/cluster';
import type { Extension } from '@dpllt/smtlib';
import { BATCH_FLAGS, runBatch } from './batch.js';
import { type Flags, countOf, expectOnly, millisecondsOf } from './flags.js';
import { readScript } from './formats.js';
import type { Supervisor } from './supervisor.js';
import { EXIT, Failure, usageError, writeDiagnostic } from './system.js';
import { loadTheories } from './theories.js';

const JOB_FLAGS = ['queue', 'model', 'cores', 'timeout', 'steps', 'seed', 'theory', 'lang'] as const;

function warnerFor(flags: Flags): (message: string) => void {
  return (message) => void (flags.quiet || writeDiagnostic(`dpllt: ${message}\n`));
}

/** A queue that cannot be used is a wrong call, as a file is that cannot be opened. */
function asUsageError(error: unknown): never {
  throw error instanceof QueueError || error instanceof RangeError ? usageError(error.message) : error;
}

function openOffice(flags: Flags): Promise<Office> {
  return Office.open(flags.queue!, { onWarning: warnerFor(flags) }).catch(asUsageError);
}

/** `dpllt work`: does the queue's jobs until it is told to stop. */
export async function runWorker(operands: readonly string[], flags: Flags): Promise<number> {
  if (!flags.queue || operands.length > 0) throw usageError('usage: dpllt work --queue redis://HOST:PORT');
  expectOnly(flags, ['queue', 'jobs', 'lease', 'theory', 'quiet'], 'dpllt work, whose jobs bring their own limits');
  const say = warnerFor(flags);
  const worker = await startWorker(flags.queue, {
    jobs: countOf(flags, 'jobs', 1),
    leaseMs: millisecondsOf(flags, 'lease'),
    modules: (await loadTheories(flags.theory)).flatMap(({ module }) => module ?? []),
    onWarning: say,
    onJob: say,
  }).catch(asUsageError);
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  say(`working for ${worker.address}`);
  await stopped;
  await worker.close();
  return EXIT.success;
}

/** Runs each file as one job. */
export async function runQueuedBatch(files: readonly string[], flags: Flags): Promise<number> {
  expectOnly(flags, [...JOB_FLAGS, ...BATCH_FLAGS], 'a batch on a queue');
  const settings = {
    timeoutMs: millisecondsOf(flags, 'timeout'),
    maxSteps: countOf(flags, 'steps', 1),
    seed: countOf(flags, 'seed'),
    models: flags.model,
    cores: flags.cores,
  };
  const theories = (await loadTheories(flags.theory)).map(({ name }) => name);
  const office = await openOffice(flags);
  return runBatch(files, flags, (watch) => {
    const scripts = files.map((file, position) => async () => {
      try {
        return await readScript(file, flags, 'a queue');
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        watch.onResult(resultOf('', { error: error.message }), position);
      }
    });
    return runOnQueue(office, { scripts, theories, settings, ...watch });
  }).finally(() => office.close());
}

/** What has the queue's workers answer a script's checks. The connection ends with the process. */
export async function queueChecker(flags: Flags, supervisor: Supervisor): Promise<Extension['check']> {
  expectOnly(flags, [...JOB_FLAGS, 'check-models', 'deadline', 'memory', 'proof', 'stats', 'quiet'], 'a queue');
  return checkerAt(await openOffice(flags), {
    waitFor: (promise) => (supervisor.awaited = promise),
    onProgress({ open, refuted, share }) {
      supervisor.standing = `cubes: ${open} open, ${refuted} refuted, ${(100 * share).toFixed(0)}% of all`;
    },
  });
}
