import { type Limits, type Plugin, type Task, Unsupported, finish } from '@dpllt/core';
import type { Assignment, Mail } from './messages.js';
import type { Team } from './team.js';
import { Thread, hasWarmThread } from './threads.js';

/**
 * The caller searches alone for this long, so that an easy problem pays nothing for threads. A new worker is of no use in
 * its first second, and takes the core on which the caller's code is still being compiled. Writing the problem down takes
 * time for each term.
 */
const HEAD_START_MS = { cold: 1000, warm: 30, perTerm: 0.01 };
/** How much longer the workers wait for a search that is not ready. */
const PATIENCE_MS = 1000;
/** The mail is seen to at most this often, and the search pauses for it at least this often. */
const ROUND_MS = 10;
const SLICE_MS = 25;

/** The workers of one race, numbered from 1. */
export interface Crew {
  readonly size: number;
  send(number: number, mail: Mail): void;
  broadcast(mail: Mail, except?: number): void;
}

/** The caller's side of a race, once that has workers. */
export interface Coordinator<Answer> {
  readonly assignment: Assignment;
  /** An answer ends the race. */
  receive(mail: Mail, from: number, crew: Crew): Answer | void;
  /** Called after each round of mail. */
  attend?(crew: Crew): Answer | void;
  close?(): void;
}

export interface Entry<Answer> {
  /** The caller's own search. */
  search(limits: Limits): Task<Answer>;
  /** Whether the search has come far enough to tell the workers more than the bare problem. */
  isReady?(): boolean;
  coordinate(): Coordinator<Answer>;
  readonly termCount?: number;
  readonly plugins?: readonly Plugin[];
}

/**
 * Runs the caller's own search along with workers, and returns the first answer. Mail arrives only if the event loop
 * turns while the task is paused. The limits are the own search's: however it ends, the workers stop too. A worker that
 * fails costs only time.
 */
export function* race<Answer>(entry: Entry<Answer>, limits: Limits, team: Team): Task<Answer> {
  const headStart = HEAD_START_MS[hasWarmThread() ? 'warm' : 'cold'] + HEAD_START_MS.perTerm * (entry.termCount ?? 0);
  let nextRound = performance.now() + headStart;
  let workers: Workers<Answer> | undefined;
  let answer: Answer | void;
  const own = entry.search({
    ...limits,
    sliceMs: limits.sliceMs && Math.min(limits.sliceMs, SLICE_MS),
    shouldAbort: () => (answer ? 'overtaken' : limits.shouldAbort?.()),
  });
  try {
    for (;;) {
      const step = own.next();
      if (step.done) return step.value;
      if (performance.now() >= nextRound + (workers || entry.isReady?.() !== false ? 0 : PATIENCE_MS)) {
        workers ??= Workers.begin(entry, team);
        answer = workers?.play();
        nextRound = workers ? performance.now() + ROUND_MS : Infinity;
      }
      if (answer!) break;
      yield;
    }
  } finally {
    workers?.end();
  }
  // It stops as at a timeout, which leaves its session in order.
  finish(own);
  return answer;
}

class Workers<Answer> implements Crew {
  private readonly inbox: [Mail, number][] = [];
  private readonly threads: Thread[];

  /** Undefined if the problem cannot be written down. */
  static begin<Answer>(entry: Entry<Answer>, team: Team): Workers<Answer> | undefined {
    try {
      return new Workers(entry.coordinate(), team, entry.plugins ?? []);
    } catch (error) {
      if (error instanceof Unsupported) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly coordinator: Coordinator<Answer>,
    { threads, seed }: Team,
    plugins: readonly Plugin[],
  ) {
    const modules = plugins.flatMap(({ module }) => module ?? []);
    this.threads = Array.from({ length: threads - 1 }, (_, i) => {
      const number = i + 1;
      const job = { ...coordinator.assignment, settings: { seed: seed + number }, number, threads, modules };
      return Thread.hire(job, (mail) => this.inbox.push([mail, number]));
    });
  }

  get size(): number {
    return this.threads.length;
  }

  send(number: number, mail: Mail): void {
    this.threads[number - 1].send(mail);
  }

  broadcast(mail: Mail, except?: number): void {
    for (let number = 1; number <= this.size; number++) if (number !== except) this.send(number, mail);
  }

  play(): Answer | void {
    for (const [mail, from] of this.inbox.splice(0)) {
      const answer = this.coordinator.receive(mail, from, this);
      if (answer) return answer;
    }
    return this.coordinator.attend?.(this);
  }

  end(): void {
    this.coordinator.close?.();
    for (const thread of this.threads) thread.release();
  }
}
