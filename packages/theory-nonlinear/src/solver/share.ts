import type { Budget, Task } from '@dpllt/core';
import { Exhausted, Meter } from '../algebra/meter.js';

/** An attempt that pays is charged this part of its effort. */
const REBATE = 0.2;

/**
 * Gives a costly procedure a share of the effort that linearisation takes. An attempt that runs out of its allowance
 * doubles it for the next, so a procedure that ends at all will get to its end.
 */
export class Share {
  spent = 0;
  private charged = 0;

  constructor(
    private readonly ratio: number,
    private allowance: number,
  ) {}

  /** The effort of linearisation at which its next attempt is due. */
  get dueAt(): number {
    return this.charged / this.ratio;
  }

  /** Returns whether the attempt paid, as `work` says. */
  *attempt(budget: Budget, work: (meter: Meter) => Task<boolean> | boolean): Task<boolean> {
    const meter = new Meter(this.allowance, budget);
    let hasPaid = false;
    try {
      const outcome = work(meter);
      hasPaid = typeof outcome === 'boolean' ? outcome : yield* outcome;
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
      this.allowance *= 2;
    }
    meter.spent += 100;
    this.spent += meter.spent;
    this.charged += hasPaid ? REBATE * meter.spent : meter.spent;
    return hasPaid;
  }
}
