import type { Job as QueueJob, Worker } from 'bullmq';
import type { Job, Mail } from '../messages.js';
import { Thread } from '../threads.js';
import { KEEP_SECONDS, type Order, type Result, atomsKey, recordKey } from './orders.js';
import { type ConnectionOptions, type Link, QUEUE_NAME, briefly, openLink } from './redis.js';

/** How often a worker asks whether its job is still wanted. */
const POLL_MS = 200;
const LEASE_MS = 10_000;
const LEAST_LEASE_MS = 500;
/** A job that has outlived so many workers is what kills them. */
const MAX_LOST_WORKERS = 3;

export interface WorkerOptions extends ConnectionOptions {
  /** How many jobs it does at once, each on a thread. By default, as many as there are cores. */
  readonly jobs?: number;
  /** A worker that has been silent for this long counts as dead, and its jobs run again. By default, 10 s. */
  readonly leaseMs?: number;
  /** The URLs of modules that export plugins. A job can name a plugin, but never bring one. */
  readonly modules?: readonly string[];
  /** Called after each job, with a line for a log. */
  readonly onJob?: (line: string) => void;
}

export interface QueueWorker {
  /** The queue's URL, without its user and password. */
  readonly address: string;
  /** Hands its jobs back to the queue, and disconnects. */
  close(): Promise<void>;
}

/** Takes jobs from the queue until it is closed. They run on threads, so that this one is free to renew their leases. */
export async function startWorker(url: string, options: WorkerOptions = {}): Promise<QueueWorker> {
  const os = globalThis.process?.getBuiltinModule?.('node:os');
  const { jobs = os?.availableParallelism(), leaseMs = LEASE_MS, modules = [], onJob } = options;
  if (!Number.isInteger(jobs) || jobs < 1) throw new RangeError(`jobs must be a whole number above 0, not ${jobs}`);
  if (!(leaseMs >= LEAST_LEASE_MS)) throw new RangeError(`a lease takes ${LEAST_LEASE_MS} ms or more, not ${leaseMs}`);
  const link = await openLink(url, options);
  const { Worker, WaitingError } = link.bullmq;
  const closing = new AbortController();
  const name = `${os.hostname()}:${process.pid}`;

  const handle = async (job: QueueJob<Order, Result>, token?: string): Promise<Result> => {
    const startedAt = performance.now();
    const seconds = (): number => Math.round(performance.now() - startedAt) / 1000;
    const log = (what: string): void => onJob?.(`${job.name} ${job.id!.slice(0, 8)}: ${what}, ${seconds()} s`);
    try {
      const done = await perform(job, link, modules, closing.signal);
      log(done.verdict?.status ?? 'done');
      return { ...done, seconds: seconds(), worker: name };
    } catch (error) {
      log(link.describe(error));
      // The message is stored in Redis, and the cause may hold the password.
      // eslint-disable-next-line preserve-caught-error
      if (!closing.signal.aborted) throw new Error(link.describe(error));
      await job.moveToWait(token);
      throw new WaitingError();
    }
  };
  const worker: Worker<Order, Result> = new Worker(QUEUE_NAME, handle, {
    connection: link.redis,
    concurrency: jobs,
    lockDuration: Math.ceil(leaseMs),
    lockRenewTime: leaseMs / 4,
    stalledInterval: Math.ceil(leaseMs / 2),
    maxStalledCount: MAX_LOST_WORKERS,
    runRetryDelay: POLL_MS,
  });
  worker.on('error', (error) => {
    // The link has said that Redis is away, once.
    if (link.redis.status === 'ready' && !closing.signal.aborted) link.warn(link.describe(error));
  });
  return {
    address: link.address,
    async close() {
      const closed = worker.close();
      closing.abort();
      await briefly(closed);
      link.redis.disconnect();
    },
  };
}

/** Rejects unless the job has a result that is worth keeping. */
async function perform(
  queued: QueueJob<Order, Result>,
  { redis }: Link,
  modules: readonly string[],
  signal: AbortSignal,
): Promise<Pick<Result, 'output' | 'verdict'>> {
  const { record, theories, settings, cube } = queued.data;
  const [key, id] = [recordKey(record), queued.id!];
  const [script, isWanted] = await redis.hmget(key, 'text', id);
  if (script === null || !isWanted) throw new Error('the job was withdrawn');
  const common = { problem: { script, theories }, settings, number: 0, threads: 1, modules };
  const job: Job = cube ? { kind: 'cube', cube, ...common } : { kind: 'script', ...common };

  let thread: Thread | undefined;
  let timer: ReturnType<typeof setInterval> | undefined;
  const propose = async (atoms: readonly string[]): Promise<void> => {
    await redis.set(atomsKey(id), JSON.stringify(atoms), 'EX', KEEP_SECONDS.record, 'NX');
    await queued.updateProgress('may be split');
  };
  try {
    return await new Promise((resolve, reject) => {
      const fail = (reason: string): void => reject(new Error(reason));
      const receive = (mail: Mail): void => {
        if (mail.kind === 'atoms') propose(mail.atoms).catch(reject);
        else if (mail.kind === 'output') resolve({ output: mail.output });
        else if (mail.kind === 'failure') fail(mail.reason);
        else if (mail.kind === 'verdict' && mail.verdict.status === 'unknown') fail(mail.verdict.reason);
        else if (mail.kind === 'verdict') resolve({ verdict: mail.verdict });
      };
      thread = Thread.hire(job, receive);
      timer = setInterval(() => {
        if (signal.aborted) fail('handed back');
        else if (redis.status === 'ready')
          redis.hexists(key, id).then(
            (is) => is || fail('the job was withdrawn'),
            () => undefined,
          );
      }, POLL_MS);
    });
  } finally {
    clearInterval(timer);
    thread?.release();
  }
}
