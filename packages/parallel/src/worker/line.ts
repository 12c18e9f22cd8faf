import { drive } from '@dpllt/api';
import type { Limits, Task } from '@dpllt/core';
import type { Envelope, Job, Mail } from '../messages.js';
import { nodeThreads } from '../threads.js';

const SLICE_MS = 20;

/** A job's connection to the thread that gave it. */
export class Line {
  isEnded = false;
  /** For searches that end with the job. */
  readonly limits: Limits = { sliceMs: SLICE_MS, shouldAbort: () => (this.isEnded ? 'stopped' : undefined) };

  private readonly inbox: Mail[] = [];
  private wake = (): void => undefined;

  constructor(readonly send: (mail: Mail) => void) {}

  /** The mail since the last call. */
  take(): Mail[] {
    return this.inbox.splice(0);
  }

  /** Runs a task, with pauses in which mail arrives. */
  run<T>(task: Task<T>, onPause = (): void => undefined): Promise<T> {
    return drive(task, onPause);
  }

  /** Until there is mail, or the job is ended. */
  async wait(): Promise<void> {
    if (this.inbox.length === 0 && !this.isEnded) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  deliver(content: Mail | 'end'): void {
    if (content === 'end') this.isEnded = true;
    else if (!this.isEnded) this.inbox.push(content);
    this.wake();
  }
}

/** Makes this thread do the jobs that it is sent, one after another. */
export function serve(perform: (job: Job, line: Line) => Promise<void>): void {
  const port = nodeThreads()?.parentPort ?? globalThis;
  let latest: Line | undefined;
  let queue = Promise.resolve();
  const start = (job: Job, serial: number): void => {
    const post = (content: Envelope['content']): void => port.postMessage({ serial, content });
    const line = (latest = new Line(post));
    queue = queue
      .then(() => (line.isEnded ? undefined : perform(job, line)))
      .catch((error: unknown) => post({ kind: 'failure', reason: error instanceof Error ? error.message : `${error}` }))
      .finally(() => {
        line.deliver('end');
        post('end');
      });
  };
  (port as EventTarget).addEventListener('message', (event) => {
    const { serial, content } = (event as MessageEvent<Envelope>).data;
    if (content !== 'end' && 'job' in content) start(content.job, serial);
    else latest?.deliver(content);
  });
}
