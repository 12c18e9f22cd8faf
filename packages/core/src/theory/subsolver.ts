import type { Limits, Task } from '../budget.js';
import type { Model } from '../model/model.js';
import type { Term } from '../terms/term.js';

export type Outcome<Label> =
  | { readonly status: 'sat'; readonly model: Model }
  /** The labelled assertions and the assumptions (as positions in their list) that the refutation used. If
   * `isCoarse`, it did not keep track, and these are simply all of them. */
  | { readonly status: 'unsat'; readonly labels: Label[]; readonly assumptions: number[]; readonly isCoarse?: boolean }
  | { readonly status: 'unknown'; readonly reason: string };

/** A solver for a theory's own questions, with the theories of the solver that runs it. It takes terms of any store. */
export interface Subsolver {
  assert(formula: Term): void;
  push(): void;
  pop(count?: number): void;
  /** Pass `budget.nested()`, so that it pauses as often as the check around it, and ends when that must. */
  checking(assumptions: readonly Term[], limits: Limits): Task<Outcome<unknown>>;
  /** Counters over all its checks, by which to share effort out in the same way in every run. */
  statistics(): Record<string, number>;
}
