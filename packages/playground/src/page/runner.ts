import type { Notice, Request } from '../messages.js';

/** How long the worker has to stop by itself. It cannot while it reads a huge script, say. */
const GRACE_MS = 1000;

/** Runs one script at a time in a worker. */
export class Runner {
  private isRunning = false;
  private worker: Worker | undefined;
  private graceTimer: ReturnType<typeof setTimeout> | undefined;

  /** A run ends with a 'done' notice, or with `onFailure`. */
  constructor(
    private readonly onNotice: (notice: Notice) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  run(text: string, isTraced: boolean): void {
    this.cancel();
    this.isRunning = true;
    this.send({ type: 'run', text, isTraced });
  }

  /** Ends the run without another word from it. */
  cancel(): void {
    if (this.isRunning) this.discardWorker();
  }

  /** Has the run answer `unknown`. */
  stop(): void {
    if (!this.isRunning) return;
    this.send({ type: 'stop' });
    this.graceTimer ??= setTimeout(() => this.fail('Stopped.'), GRACE_MS);
  }

  private send(request: Request): void {
    this.worker ??= this.startWorker();
    this.worker.postMessage(request);
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL('solver.js', import.meta.url), { type: 'module' });
    worker.onerror = ({ message }) => this.fail(`The solver failed: ${message ?? 'it could not be loaded'}`);
    worker.onmessage = ({ data: notice }: MessageEvent<Notice>) => {
      if (notice.type === 'done') this.settle();
      this.onNotice(notice);
    };
    return worker;
  }

  private fail(message: string): void {
    this.discardWorker();
    this.onFailure(message);
  }

  private discardWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.settle();
  }

  private settle(): void {
    clearTimeout(this.graceTimer);
    this.graceTimer = undefined;
    this.isRunning = false;
  }
}
