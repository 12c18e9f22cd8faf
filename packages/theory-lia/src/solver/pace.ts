/** When a costly technique runs: after a wait that shrinks each time it helps, and doubles each time it does not. */
export class Pace {
  private wait: number;
  private waited = 0;

  constructor(
    private readonly leastWait: number,
    private readonly leastWaitAfterFailure = 1,
  ) {
    this.wait = leastWait;
  }

  /** Counts one opportunity. */
  isDue(): boolean {
    return this.waited++ >= this.wait;
  }

  record(hasHelped: boolean): void {
    this.wait = hasHelped
      ? Math.max(this.leastWait, this.wait >> 2)
      : Math.max(this.leastWaitAfterFailure, 2 * this.wait);
    this.waited = 0;
  }
}
