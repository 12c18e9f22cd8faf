import type { Job } from './messages.js';

/** Looked up at run time, so that a bundler for browsers sees no import of it. */
function nodeThreads(): typeof import('node:worker_threads') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads');
}

/** Not in the form that bundlers look for, or every program would get the worker's file, with threads or without. */
function workerUrl(base = import.meta.url): URL {
  return new URL('./worker.js', base);
}

let createWebWorker = (): Worker => new Worker(workerUrl(), { type: 'module' });
let hasWarned = false;

export function startWebWorkersWith(create: () => Worker): void {
  createWebWorker = create;
}

function warnOfMissingWorker(): void {
  if (!hasWarned) console.warn("dpllt: a worker did not start. In a bundled application, add: import 'dpllt/threads'");
  hasWarned = true;
}

/**
 * Gives a job to a new worker, and returns the function that ends it. A worker that cannot start, or that fails, never
 * replies: the caller's own search goes on, so only time is lost.
 */
export function startWorker(job: Job, onReply: (reply: unknown) => void): () => void {
  const threads = nodeThreads();
  try {
    if (threads) {
      // The caller's own flags, such as --input-type or a loader, are not for the worker.
      const worker = new threads.Worker(workerUrl(), { execArgv: [] });
      worker.on('message', onReply).on('error', () => undefined);
      worker.postMessage(job);
      return () => void worker.terminate();
    }
    const worker = createWebWorker();
    worker.onmessage = ({ data }) => onReply(data);
    worker.onerror = (event) => {
      event.preventDefault();
      // A file that cannot be loaded gives a bare event.
      if (!event.message) warnOfMissingWorker();
    };
    worker.postMessage(job);
    return () => worker.terminate();
  } catch {
    if (!threads) warnOfMissingWorker();
    return () => undefined;
  }
}

/** In a worker: waits for the job, and sends the reply if there is one. */
export function serve(work: (job: Job) => unknown): void {
  const port = nodeThreads()?.parentPort ?? globalThis;
  (port as EventTarget).addEventListener(
    'message',
    (event) => {
      const reply = work((event as MessageEvent<Job>).data);
      if (reply !== undefined) port.postMessage(reply);
    },
    { once: true },
  );
}
