import type { LiveSearch } from './engine/live-search.js';

/** Unwinds a computation whose budget has run out. Whoever catches other errors must let this one pass. */
export class Interrupt extends Error {
  override readonly name = 'Interrupt';

  /** Without a `reason` it is only a pause: the computation will be called again. */
  constructor(readonly reason?: string) {
    super(reason ?? 'paused');
  }
}

export interface Limits {
  readonly timeoutMs?: number;
  /** A bound on the number of polls: unlike time, it stops the same run at the same place. */
  readonly maxSteps?: number;
  /** Pause about this often, so that the caller can serve an event loop. */
  readonly sliceMs?: number;
  /** Asked now and then; a reason ends the check. */
  readonly shouldAbort?: () => string | undefined;
  /** @internal Hears of each search that the check starts, unless that is observed. A subsolver's are not among them. */
  readonly onSearch?: (search: LiveSearch) => void;
}

/** Reading the clock costs as much as some tens of cheap polls. */
const WORK_PER_CLOCK_READ = 64;

/** The time that a check may take. Long computations poll it, and it stops them by throwing an `Interrupt`. */
export class Budget {
  private readonly deadline: number;
  private readonly isTimed: boolean;
  private sliceEnd = Infinity;
  private steps = 0;
  private work = 0;

  /** @internal */
  constructor(private readonly limits: Limits = {}) {
    this.deadline = limits.timeoutMs === undefined ? Infinity : performance.now() + limits.timeoutMs;
    this.isTimed = this.deadline < Infinity || limits.sliceMs !== undefined || limits.shouldAbort !== undefined;
    this.beginSlice();
  }

  /**
   * Call it where an exception leaves your state valid and keeps the work done so far: the interrupted call is made
   * again later. `work` is roughly the microseconds since the last poll.
   */
  poll(work = WORK_PER_CLOCK_READ): void {
    if (this.spend(work) > this.sliceEnd) throw new Interrupt();
  }

  /** Like `poll`, for work that would have to start over: it throws only when the check ends for good. */
  enforce(work = WORK_PER_CLOCK_READ): void {
    this.spend(work);
  }

  /** The limits for a check that runs within this one: it pauses as often, and ends when this one must. */
  nested(): Limits {
    return { sliceMs: this.limits.sliceMs, shouldAbort: () => void this.enforce() };
  }

  /** @internal */
  get onSearch(): Limits['onSearch'] {
    return this.limits.onSearch;
  }

  /** @internal */
  beginSlice(): void {
    if (this.limits.sliceMs !== undefined) this.sliceEnd = performance.now() + this.limits.sliceMs;
  }

  /** Returns the time, or 0 if it was not worth reading. */
  private spend(work: number): number {
    if (++this.steps > (this.limits.maxSteps ?? Infinity)) throw new Interrupt('step limit');
    if (!this.isTimed || (this.work += work) < WORK_PER_CLOCK_READ) return 0;
    this.work = 0;
    const now = performance.now();
    const reason = now >= this.deadline ? 'timeout' : this.limits.shouldAbort?.();
    if (reason !== undefined) throw new Interrupt(reason);
    return now;
  }
}

/** A computation that yields wherever its caller may pause it. */
export type Task<T> = Generator<void, T, void>;

/** Runs a task to its end, without pausing. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Calls `step` again after each pause, until it returns. */
export function* resuming<T>(budget: Budget, step: () => T): Task<T> {
  for (;;) {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Interrupt) || error.reason !== undefined) throw error;
    }
    yield;
    budget.beginSlice();
  }
}

/** Pauses a task here if its slice of time is over. It polls just once, so the task gets on however short the slices are. */
export function offerPause(budget: Budget): Task<void> {
  let polls = 0;
  return resuming(budget, () => {
    if (polls++ === 0) budget.poll();
  });
}
