import { Inequality } from './inequality.js';
import type { Network } from './network.js';
import type { Propagator, Side, Tally } from './trail.js';

/**
 * Half of the definition of a variable as a sum: Σ weight · side ≤ total. The other half is the same on the other sides.
 * It sleeps until the total has an upper bound or someone asks for it, so an inequality costs one half only.
 */
export class HalfSum extends Inequality implements Propagator, Tally {
  isQueued = false;
  readonly isCostly = false;
  least = 0;
  unbounded = 0;
  reach = Infinity;
  /** Whether a propagator reads the total. If not, its bound goes on the trail only to imply a literal. */
  isRead = false;
  private isAwake = false;
  private readonly termCount: number;

  constructor(
    private readonly network: Network,
    sides: readonly Side[],
    weights: readonly number[],
    readonly total: Side,
  ) {
    super(network.trail, [...sides, total ^ 1], [...weights, 1], 0);
    this.termCount = sides.length;
    network.watch(total ^ 1, this);
  }

  /** Has it run from now on, whether or not the total has a bound. */
  demand(): void {
    if (!this.isAwake) this.network.introduce(this);
  }

  propagate(): boolean {
    const { trail, total } = this;
    if (!this.isAwake) this.awake();
    trail.work += 4;
    const most = trail.most(total);
    if (this.unbounded > 0) return this.unbounded > 1 || most === Infinity || this.capUnbounded(most - this.least);
    if (this.least > trail.least[total] && this.isNews(most) && !trail.tighten(total, this.least, this)) return false;
    if (most - this.least < this.reach) trail.narrow(this, this.restrain(most - this.least, this.termCount));
    return true;
  }

  private isNews(most: number): boolean {
    if (this.isRead || this.least > most) return true;
    const { thresholds } = this.network;
    const { total } = this;
    return thresholds.countUpTo(total, this.least) > thresholds.countUpTo(total, this.trail.least[total]);
  }

  private capUnbounded(slack: number): boolean {
    const index = this.sides.findIndex((side) => this.trail.least[side] === -Infinity);
    return this.cap(index, 0, slack);
  }

  private awake(): void {
    this.isAwake = true;
    for (let i = 0; i < this.termCount; i++) {
      this.trail.count(this.sides[i], this.weights[i], this);
      this.network.watch(this.sides[i], this);
    }
  }
}
