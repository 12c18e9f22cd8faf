// All that a `Solver` knows of threads, so that a bundle without `dpllt/threads` does not have to carry them.
import { type SolverOptions, describe } from '@dpllt/api';
import type { Limits, Outcome, Session, Task, Term } from '@dpllt/core';
import type { Optimiser } from '@dpllt/optimize/optimize';
import { MAX_THREADS, type Team } from './team.js';

/** A team's ways to search. */
export interface Teamwork {
  check<Label>(session: Session<Label>, assumptions: readonly Term[], limits: Limits): Task<Outcome<Label>>;
  readonly optimiser: Optimiser;
}

let gather: ((team: Team) => Teamwork) | undefined;
let hasWarned = false;

export function gatherTeamsWith(given: (team: Team) => Teamwork): void {
  gather = given;
}

/** Undefined if the caller is to search alone. */
export function teamworkFor({ theories = [], seed = 0 }: SolverOptions, threads = 1): Teamwork | undefined {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${describe(threads)}`);
  }
  if (threads === 1) return undefined;
  const local = theories.find(({ module }) => module === undefined);
  if (local) throw new RangeError(`for several threads, the plugin '${local.name}' needs module: import.meta.url`);
  if (!gather) warnOfMissingWorker();
  return gather?.({ threads, seed });
}

export function warnOfMissingWorker(): void {
  if (!hasWarned) console.warn("dpllt: a worker did not start. In a bundled application, add: import 'dpllt/threads'");
  hasWarned = true;
}
