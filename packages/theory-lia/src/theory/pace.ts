/** When a costly technique runs: after a wait that halves each time it helps, and doubles each time it does not. */
export class Pace {
  private waited = 0;

  constructor(
    private wait: number,
    private readonly leastWait = wait,
  ) {}

  /** Counts one opportunity. */
  isDue(): boolean {
    return this.waited++ >= this.wait;
  }

  record(hasHelped: boolean): void {
    this.wait = hasHelped ? Math.max(this.leastWait, this.wait >> 1) : 2 * this.wait + 1;
    this.waited = 0;
  }
}
