// The pool of workers. One that has done a job keeps its compiled code for the next, and never keeps a process alive.
import { warnOfMissingWorker } from './link.js';
import type { Envelope, Job, Mail } from './messages.js';

/** A worker that takes longer than this to stop is ended, and so is one that has had no job for this long. */
const STOP_MS = 2000;
const IDLE_MS = 60_000;

/** Looked up at run time, so that a bundler for browsers sees no import of it. */
export function nodeThreads(): typeof import('node:worker_threads') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads');
}

/** Not in the form that bundlers look for, or every program would get the worker's file, with threads or without. */
function workerUrl(base = import.meta.url): URL {
  return new URL('./worker.js', base);
}

let createWebWorker = (): Worker => new Worker(workerUrl(), { type: 'module' });

export function startWebWorkersWith(create: () => Worker): void {
  createWebWorker = create;
}

interface Port {
  postMessage(envelope: Envelope): void;
  terminate(): unknown;
}

function spawn(onMessage: (envelope: Envelope) => void, onFailure: (reason: string) => void): Port | undefined {
  const threads = nodeThreads();
  try {
    if (threads) {
      // The caller's own flags, such as --input-type or a loader, are not for the worker.
      const worker = new threads.Worker(workerUrl(), { execArgv: [] });
      worker.on('message', onMessage).on('error', (error) => onFailure(error.message));
      worker.on('exit', () => onFailure('the thread has ended')).unref();
      return worker;
    }
    const worker = createWebWorker();
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = (event) => {
      event.preventDefault();
      // A file that cannot be loaded gives a bare event.
      if (!event.message) warnOfMissingWorker();
      onFailure(event.message);
    };
    return worker;
  } catch (error) {
    if (!threads) warnOfMissingWorker();
    queueMicrotask(() => onFailure(String(error)));
    return undefined;
  }
}

const idle = new Set<Thread>();

export function hasWarmThread(): boolean {
  return idle.size > 0;
}

/** A worker, which does one job at a time. */
export class Thread {
  private serial = 0;
  private onMail: ((mail: Mail) => void) | undefined = undefined;
  private isDone = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private port = spawn(
    (envelope) => this.receive(envelope),
    (reason) => this.end(reason),
  );

  private constructor() {}

  /** Gives a job to a warm worker, or else a new one. Call `release` in the end, whatever has happened. */
  static hire(job: Job, onMail: (mail: Mail) => void): Thread {
    const [thread = new Thread()] = idle;
    idle.delete(thread);
    clearTimeout(thread.timer);
    [thread.onMail, thread.isDone] = [onMail, false];
    thread.port?.postMessage({ serial: ++thread.serial, content: { job } });
    return thread;
  }

  send(mail: Mail): void {
    this.port?.postMessage({ serial: this.serial, content: mail });
  }

  /** Stops the job, and returns the worker to the pool. */
  release(): void {
    this.onMail = undefined;
    if (!this.port) return;
    this.port.postMessage({ serial: this.serial, content: 'end' });
    idle.add(this);
    this.endIn(this.isDone ? IDLE_MS : STOP_MS);
  }

  private receive({ serial, content }: Envelope): void {
    if (serial !== this.serial) return;
    if (content !== 'end') return this.onMail?.(content as Mail);
    this.isDone = true;
    if (idle.has(this)) this.endIn(IDLE_MS);
  }

  private endIn(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.end('it was dismissed'), milliseconds);
    this.timer.unref?.();
  }

  private end(reason: string): void {
    const { port, onMail } = this;
    this.port = this.onMail = undefined;
    idle.delete(this);
    port?.terminate();
    onMail?.({ kind: 'failure', reason });
  }
}
