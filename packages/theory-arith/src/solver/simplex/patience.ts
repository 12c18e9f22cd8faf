/**
 * When a check sends the scout: once its pivots have cost more than a limit. The limit is high at first, as the scout
 * discards a basis that later checks could have used. It drops when the scout has helped, and climbs back while checks
 * do without it. It grows fast when the scout fails, so every check comes to an end.
 */
export class Patience {
  private limit: number;
  /** The tableau's work when the check began, or the scout was last sent. */
  private mark = 0;

  /** After scouting, variables may stand anywhere within their bounds: `isAllowed` must be false where that harms. */
  constructor(
    private readonly isAllowed: () => boolean,
    private readonly most = 5_000_000,
    private readonly least = most / 100,
  ) {
    this.limit = most;
  }

  isSpent(work: number): boolean {
    return work - this.mark > this.limit && this.isAllowed();
  }

  noteScouting(work: number, hasHelped: boolean): void {
    this.mark = work;
    this.limit = hasHelped ? this.least : 4 * this.limit;
  }

  noteEndOfCheck(work: number): void {
    if (work > this.mark) this.limit = Math.min(this.most, 1.2 * this.limit);
    this.mark = work;
  }
}
