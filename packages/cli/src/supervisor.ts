import type { Limits, Task } from '@dpllt/core';
import { type Flags, countOf, millisecondsOf } from './flags.js';
import { EXIT, Failure, writeDiagnostic } from './system.js';

/** How often work pauses, so that a signal can be heard. */
const SLICE_MS = 50;
const FIRST_PROGRESS_MS = 1000;
const PROGRESS_INTERVAL_MS = 250;
/** Past this share of its heap Node does little but collect garbage, and soon crashes. */
const HEAP_SHARE = 0.85;
const MEGABYTE = 2 ** 20;
/** The part of the heap's limit that lasting objects cannot use. */
const YOUNG_GENERATION = 48 * MEGABYTE;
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
  private abortReason: string | undefined = undefined;
  private isListening = false;
  private isBusy = false;
  private checkStart = 0;
  private nextProgress = Infinity;
  private showsProgress = false;

  /** In a dialogue Ctrl-C stops one check; otherwise it stops all that are left. */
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
  limits(): Limits {
    if (!this.isListening) process.on('SIGINT', () => this.interrupt());
    this.isListening = true;
    if (this.isDialogue) this.abortReason = undefined;
    this.checkStart = now();
    if (!this.isQuiet) this.nextProgress = this.checkStart + FIRST_PROGRESS_MS;
    const timeoutMs = Math.min(this.timeoutMs ?? Infinity, Math.max(0, this.deadline - this.checkStart));
    return {
      timeoutMs: timeoutMs < Infinity ? timeoutMs : undefined,
      sliceMs: SLICE_MS,
      shouldAbort: () => this.abortReason,
    };
  }

  /** Runs a task, and serves the event loop at its pauses. */
  async run<T>(task: Task<T>): Promise<T> {
    this.isBusy = true;
    try {
      for (let lastPause = now(); ;) {
        const step = task.next();
        if (step.done) return step.value;
        if (now() - lastPause < SLICE_MS / 2) continue;
        await new Promise(setImmediate);
        lastPause = now();
        this.abortReason ??= this.memoryComplaint();
        if (lastPause >= this.nextProgress) this.showProgress();
      }
    } finally {
      this.isBusy = false;
      this.clearProgress();
    }
  }

  /** For work outside a check, which has no `unknown` to answer. */
  enforceMemory(): void {
    const complaint = this.memoryComplaint();
    if (complaint) throw new Failure(`the script is too large for the ${complaint}`);
  }

  /** Call it before writing anything else to the terminal. */
  clearProgress(): void {
    if (this.showsProgress) writeDiagnostic(CLEAR_LINE);
    this.showsProgress = false;
  }

  private interrupt(): void {
    if (!this.isBusy || this.abortReason === 'interrupted') process.exit(EXIT.interrupted);
    this.abortReason = 'interrupted';
  }

  private memoryComplaint(): string | undefined {
    const { rss, heapUsed } = process.memoryUsage();
    if (rss > this.memoryLimit * MEGABYTE) return `memory limit of ${this.memoryLimit} MB`;
    const heapLimit = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit - YOUNG_GENERATION;
    if (heapUsed < HEAP_SHARE * heapLimit) return undefined;
    return `memory limit of Node's heap, ${Math.round(heapLimit / MEGABYTE)} MB`;
  }

  private showProgress(): void {
    this.nextProgress = Infinity;
    if (!process.getBuiltinModule('node:tty').isatty(2)) return;
    const { conflicts = 0, decisions = 0 } = this.statistics();
    const seconds = ((now() - this.checkStart) / 1000).toFixed(0);
    writeDiagnostic(`${CLEAR_LINE}${seconds} s, ${conflicts} conflicts, ${decisions} decisions (Ctrl-C gives up)`);
    this.showsProgress = true;
    this.nextProgress = now() + PROGRESS_INTERVAL_MS;
  }
}
