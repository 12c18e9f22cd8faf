import type { Limits, Task } from '@dpllt/core';
import type { Standing } from '@dpllt/solver/script';
import { type Flags, countOf, millisecondsOf } from './flags.js';
import { heapComplaint, memoryComplaint } from './memory.js';
import { ProgressLine, progressLine } from './progress.js';
import { EXIT, Failure, exitWith, flushReplies } from './system.js';

/** How often work pauses, so that a signal can be heard. */
const SLICE_MS = 50;
/** A command that has gone this long without a pause cannot be told of Ctrl-C. */
const DEAF_MS = 4 * SLICE_MS;
/** In this time a program allocates ten megabytes or so. */
const MEMORY_INTERVAL_MS = 10;
const FIRST_PROGRESS_MS = 1000;
const PROGRESS_INTERVAL_MS = 250;

/** Milliseconds since the process started. */
const now = (): number => 1000 * process.uptime();

/** Watches over long work: the limits on time and memory, Ctrl-C, and the progress line on a terminal. */
export class Supervisor {
  /** The counters for the progress line. */
  statistics: () => Record<string, number> = () => ({});
  /** Takes their place while an objective has a model, or a queue has the check. */
  standing: Standing | string | undefined = undefined;
  /** What the task is waiting for, if it has nothing to compute. */
  awaited: Promise<void> | undefined = undefined;

  private readonly timeoutMs: number | undefined;
  private readonly deadline: number;
  private readonly memoryLimit: number;
  private readonly isQuiet: boolean;
  private isListening = false;
  private isBusy = false;
  private isChecking = false;
  private hasChecked = false;
  /** How often a command has been overdue for a pause. One that can pause does so at the first time. */
  private overdueCount = 0;
  /** Ctrl-C is `heard` at a pause, and `told` once some work has been given up for it. */
  private interruption: 'heard' | 'told' | undefined = undefined;
  /** The limit on memory that the work in progress has reached. */
  private shortage: string | undefined = undefined;
  private hasRefusedForMemory = false;
  private nextMemoryLook = now() + MEMORY_INTERVAL_MS;
  private lastPause = 0;
  private workStart = 0;
  private nextProgress = Infinity;
  private readonly line = new ProgressLine();

  /** In a dialogue Ctrl-C stops one command; otherwise it stops all that are left. */
  constructor(
    flags: Flags,
    private readonly isDialogue: boolean,
  ) {
    this.timeoutMs = millisecondsOf(flags, 'timeout');
    this.deadline = millisecondsOf(flags, 'deadline') ?? Infinity;
    this.memoryLimit = countOf(flags, 'memory', 1) ?? Infinity;
    this.isQuiet = flags.quiet ?? false;
  }

  /** Call it at the start of each check. */
  checkLimits(): Limits {
    this.listen();
    this.isChecking = this.hasChecked = true;
    const limits = this.begin(this.timeoutMs, () => this.abortReason());
    if (!this.isQuiet) this.nextProgress = this.workStart + FIRST_PROGRESS_MS;
    return limits;
  }

  /** Call it at the start of any other command that may take long. */
  commandLimits(): Limits {
    return this.begin(undefined, () => {
      if (now() > this.lastPause + DEAF_MS && ++this.overdueCount > 1) this.stopListening();
      const reason = now() >= this.deadline ? 'timeout' : this.abortReason();
      if (this.shortage === undefined) return reason;
      // The first refusal has freed nothing. An exception would only be one more error reply.
      if (this.hasRefusedForMemory) exitWith(tooLarge(this.shortage));
      this.hasRefusedForMemory = true;
      return reason;
    });
  }

  /** For work that cannot pause: Ctrl-C then ends the program at once. */
  stopListening(): void {
    flushReplies();
    if (this.isListening) process.off('SIGINT', this.interrupt);
    this.isListening = false;
  }

  /** Runs a task, and serves the event loop at its pauses. */
  async run<T>(task: Task<T>): Promise<T> {
    this.isBusy = true;
    try {
      for (this.notePause(); ;) {
        const step = task.next();
        if (step.done && this.isDialogue && this.interruption === 'heard') process.exit(EXIT.interrupted);
        if (step.done) return step.value;
        if (!this.awaited && now() - this.lastPause < SLICE_MS / 2) continue;
        flushReplies();
        await (this.awaited ? this.rest(this.awaited) : new Promise(setImmediate));
        this.notePause();
        if (!this.isChecking && this.shortage === undefined) expectNo(heapComplaint());
        if (this.lastPause >= this.nextProgress) this.showProgress();
      }
    } finally {
      this.isBusy = false;
      flushReplies();
      this.line.clear();
    }
  }

  /** For the sum of many short commands, none of which looks at the limits. */
  enforceMemory(): void {
    expectNo(memoryComplaint(this.memoryLimit));
  }

  /** Call it before each reply. */
  endWork(): void {
    this.isChecking = false;
    this.nextProgress = Infinity;
    this.line.clear();
  }

  /** Waits for the promise, or until the progress line is due. */
  private async rest(promise: Promise<void>): Promise<void> {
    const due = new Promise((resolve) => this.nextProgress < Infinity && setTimeout(resolve, PROGRESS_INTERVAL_MS));
    await Promise.race([promise.then(() => (this.awaited = undefined)), due]);
  }

  private listen(): void {
    if (!this.isListening) process.on('SIGINT', this.interrupt);
    this.isListening = true;
  }

  private notePause(): void {
    this.lastPause = now();
    this.overdueCount = 0;
    if (this.hasChecked) this.listen();
  }

  private begin(allowedMs = Infinity, shouldAbort: () => string | undefined): Limits {
    if (this.isDialogue && this.interruption === 'told') this.interruption = undefined;
    this.shortage = undefined;
    this.workStart = now();
    const timeoutMs = Math.min(allowedMs, Math.max(0, this.deadline - this.workStart));
    return { timeoutMs: timeoutMs < Infinity ? timeoutMs : undefined, sliceMs: SLICE_MS, shouldAbort };
  }

  private abortReason(): string | undefined {
    if (this.interruption) {
      this.interruption = 'told';
      return 'interrupted';
    }
    if (this.shortage === undefined && now() >= this.nextMemoryLook) {
      flushReplies();
      this.shortage = memoryComplaint(this.memoryLimit);
      this.hasRefusedForMemory &&= this.shortage !== undefined;
      this.nextMemoryLook = now() + MEMORY_INTERVAL_MS;
    }
    return this.shortage;
  }

  private readonly interrupt = (): void => {
    if (!this.isBusy || this.interruption) process.exit(EXIT.interrupted);
    this.interruption = 'heard';
  };

  private showProgress(): void {
    const text = progressLine((now() - this.workStart) / 1000, this.statistics(), this.standing);
    this.nextProgress = this.line.show(text) ? now() + PROGRESS_INTERVAL_MS : Infinity;
  }
}

function expectNo(complaint: string | undefined): void {
  if (complaint) throw tooLarge(complaint);
}

function tooLarge(limit: string): Failure {
  return new Failure(`the script is too large for the ${limit}`);
}
