import type { Task } from '@dpllt/core';
import type { Problem } from './messages.js';
import { startWorker } from './threads.js';

export const MAX_THREADS = 64;

/** A worker takes about this long to start, so a problem that is solved sooner never pays for one. */
const HEAD_START_MS = 50;

export interface Team {
  /** Counting the caller's own. */
  readonly threads: number;
  readonly seed: number;
}

/** The problem for the workers, and how to read a reply. One that reads as undefined does not count. */
export interface Brief<Answer, Reply> {
  readonly problem: Problem;
  read(reply: Reply): Answer | undefined;
}

/**
 * Runs the caller's own search against workers, and returns the first answer. Replies arrive only if the event loop
 * turns while the task is paused. The limits are the own search's: however it ends, the workers end too.
 */
export function* race<Answer, Reply>(
  own: Task<Answer>,
  { threads, seed }: Team,
  brief: () => Brief<Answer, Reply>,
): Task<Answer> {
  const startAt = performance.now() + HEAD_START_MS;
  const replies: Reply[] = [];
  const stops: (() => void)[] = [];
  let sent: Brief<Answer, Reply> | undefined;
  try {
    for (;;) {
      const step = own.next();
      if (step.done) return step.value;
      if (!sent && threads > 1 && performance.now() >= startAt) {
        sent = brief();
        for (let number = 1; number < threads; number++) {
          stops.push(startWorker({ problem: sent.problem, seed, number }, (reply) => replies.push(reply as Reply)));
        }
      }
      yield;
      for (const reply of replies.splice(0)) {
        const answer = sent!.read(reply);
        if (answer !== undefined) return answer;
      }
    }
  } finally {
    for (const stop of stops) stop();
  }
}
