import type { Job } from './messages.js';

/** Looked up at run time, so that a bundler for browsers sees no import of it. */
function nodeThreads(): typeof import('node:worker_threads') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads');
}

/**
 * Gives a job to a new worker, and returns the function that ends it. A worker that cannot start, or that fails, never
 * replies: the caller's own search goes on, so only time is lost.
 */
export function startWorker(job: Job, onReply: (reply: unknown) => void): () => void {
  try {
    const threads = nodeThreads();
    if (threads) {
      // The caller's own flags, such as --input-type or a loader, are not for the worker.
      const worker = new threads.Worker(new URL('./worker.js', import.meta.url), { execArgv: [] });
      worker.on('message', onReply).on('error', () => undefined);
      worker.postMessage(job);
      return () => void worker.terminate();
    }
    // Bundlers know this very form, and give the worker a file of its own.
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => onReply(data);
    worker.onerror = (event) => event.preventDefault();
    worker.postMessage(job);
    return () => worker.terminate();
  } catch {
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
