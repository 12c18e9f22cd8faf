import type { Limits, Task } from '@dpllt/core';
import { type Flags, countOf, millisecondsOf } from './flags.js';
import { memoryComplaint } from './memory.js';
import { EXIT, Failure, exitWith, writeDiagnostic } from './system.js';

/** How often work pauses, so that a signal can be heard. */
const SLICE_MS = 50;
/** A command that has gone this long without a pause cannot be told of Ctrl-C. */
const DEAF_MS = 4 * SLICE_MS;
/** In this time a program allocates ten megabytes or so. */
const MEMORY_INTERVAL_MS = 10;
const FIRST_PROGRESS_MS = 1000;
const PROGRESS_INTERVAL_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** Milliseconds since the process started. */
const now = (): number => 1000 * process.uptime();

/** Watches over long work: the limits on time and memory, Ctrl-C, and the progress line on a terminal. */
export class Supervisor {
  /** The counters for the progress line. */
  statistics: () => Record<string, number> = () => ({});

  private readonly timeoutMs: number | undefined;
  private readonly deadline: number;
  private readonly memoryLimit: number;
  private readonly isQuiet: boolean;
  private isListening = false;
  private isBusy = false;
  private isInterrupted = false;
  /** The limit on memory that the work in progress has reached. */
  private shortage: string | undefined = undefined;
  private hasRefusedForMemory = false;
  private nextMemoryLook = now() + MEMORY_INTERVAL_MS;
  private lastPause = 0;
  private workStart = 0;
  private nextProgress = Infinity;
  private showsProgress = false;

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
    if (!this.isListening) process.on('SIGINT', this.interrupt);
    this.isListening = true;
    const limits = this.begin(this.timeoutMs, () => this.abortReason());
    if (!this.isQuiet) this.nextProgress = this.workStart + FIRST_PROGRESS_MS;
    return limits;
  }

  /** Call it at the start of any other command that may take long. */
  commandLimits(): Limits {
    this.nextProgress = Infinity;
    return this.begin(undefined, () => {
      if (now() > this.lastPause + DEAF_MS) this.stopListening();
      const reason = this.abortReason();
      if (this.shortage === undefined) return reason;
      // The first refusal has freed nothing. An exception would only be one more error reply.
      if (this.hasRefusedForMemory) exitWith(tooLarge(this.shortage));
      this.hasRefusedForMemory = true;
      return reason;
    });
  }

  /** From now until the next check, Ctrl-C ends the program at once. */
  stopListening(): void {
    if (this.isListening) process.off('SIGINT', this.interrupt);
    this.isListening = false;
  }

  /** Runs a task, and serves the event loop at its pauses. */
  async run<T>(task: Task<T>): Promise<T> {
    this.isBusy = true;
    try {
      for (this.lastPause = now(); ;) {
        const step = task.next();
        if (step.done) return step.value;
        if (now() - this.lastPause < SLICE_MS / 2) continue;
        await new Promise(setImmediate);
        this.lastPause = now();
        if (this.lastPause >= this.nextProgress) this.showProgress();
      }
    } finally {
      this.isBusy = false;
      this.clearProgress();
    }
  }

  /** For the sum of many short commands, none of which looks at the limits. */
  enforceMemory(): void {
    const complaint = memoryComplaint(this.memoryLimit);
    if (complaint) throw tooLarge(complaint);
  }

  /** Call it before writing anything else to the terminal. */
  clearProgress(): void {
    if (this.showsProgress) writeDiagnostic(CLEAR_LINE);
    this.showsProgress = false;
  }

  private begin(allowedMs = Infinity, shouldAbort: () => string | undefined): Limits {
    if (this.isDialogue) this.isInterrupted = false;
    this.shortage = undefined;
    this.workStart = now();
    const timeoutMs = Math.min(allowedMs, Math.max(0, this.deadline - this.workStart));
    return { timeoutMs: timeoutMs < Infinity ? timeoutMs : undefined, sliceMs: SLICE_MS, shouldAbort };
  }

  private abortReason(): string | undefined {
    if (this.isInterrupted) return 'interrupted';
    if (this.shortage === undefined && now() >= this.nextMemoryLook) {
      this.shortage = memoryComplaint(this.memoryLimit);
      this.hasRefusedForMemory &&= this.shortage !== undefined;
      this.nextMemoryLook = now() + MEMORY_INTERVAL_MS;
    }
    return this.shortage;
  }

  private readonly interrupt = (): void => {
    if (!this.isBusy || this.isInterrupted) process.exit(EXIT.interrupted);
    this.isInterrupted = true;
  };

  private showProgress(): void {
    this.nextProgress = Infinity;
    if (!process.getBuiltinModule('node:tty').isatty(2)) return;
    const { conflicts = 0, decisions = 0 } = this.statistics();
    const seconds = ((now() - this.workStart) / 1000).toFixed(0);
    writeDiagnostic(`${CLEAR_LINE}${seconds} s, ${conflicts} conflicts, ${decisions} decisions (Ctrl-C gives up)`);
    this.showsProgress = true;
    this.nextProgress = now() + PROGRESS_INTERVAL_MS;
  }
}

function tooLarge(limit: string): Failure {
  return new Failure(`the script is too large for the ${limit}`);
}
