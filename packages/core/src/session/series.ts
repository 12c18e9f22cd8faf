import { Budget, Interrupt, type Limits, type Task } from '../budget.js';
import type { Term } from '../terms/term.js';
import type { Session } from './session.js';
import type { Outcome } from './strategy.js';

export type Decided<Label> = Exclude<Outcome<Label>, { status: 'unknown' }>;

const TOO_MANY_CONFLICTS = 'conflict limit';

/** Checks of one session that share one time limit. An unknown answer is thrown, as an `Interrupt` with its reason. */
export class Series<Label> {
  /** For the work between the checks. */
  readonly budget: Budget;
  private readonly deadline: number;

  constructor(
    readonly session: Session<Label>,
    private readonly limits: Limits,
  ) {
    this.budget = new Budget(limits);
    this.deadline = performance.now() + (limits.timeoutMs ?? Infinity);
  }

  /** The limits for work that starts now. */
  remaining(): Limits {
    return { ...this.limits, timeoutMs: this.deadline === Infinity ? undefined : this.deadline - performance.now() };
  }

  *check(assumptions: readonly Term[], shouldAbort = this.limits.shouldAbort): Task<Decided<Label>> {
    // Each of many short checks may end before it pauses, or even reads the clock.
    yield;
    this.budget.enforce();
    const outcome = yield* this.session.checking(assumptions, { ...this.remaining(), shouldAbort }, 'step');
    if (outcome.status === 'unknown') throw new Interrupt(outcome.reason);
    return outcome;
  }

  /** A check that is given up after so many conflicts. */
  *attempt(assumptions: readonly Term[], conflicts: number): Task<Decided<Label> | undefined> {
    const spent = (): number => this.session.statistics().conflicts ?? 0;
    const limit = spent() + conflicts;
    try {
      return yield* this.check(assumptions, () => (spent() > limit ? TOO_MANY_CONFLICTS : this.limits.shouldAbort?.()));
    } catch (error) {
      if (error instanceof Interrupt && error.reason === TOO_MANY_CONFLICTS) return undefined;
      throw error;
    }
  }
}
