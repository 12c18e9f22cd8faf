import { type Cause, type Premises, type Side, type Trail } from './trail.js';

/** Σ weight · side ≤ limit, with positive weights, as the cause of the bounds that it gives. */
export class Inequality implements Cause {
  /** How often it has been asked why. */
  explanations = 0;

  constructor(
    protected readonly trail: Trail,
    readonly sides: readonly Side[],
    readonly weights: readonly number[],
    readonly limit: number,
  ) {}

  /**
   * Lets no term grow by more than the slack, which is the limit less the least value of the sum, and not negative.
   * Returns the most by which one can still grow.
   */
  protected restrain(slack: number, count: number): number {
    const { trail, sides, weights } = this;
    const { least } = trail;
    let reach = 0;
    for (let i = 0; i < count; i++) {
      const side = sides[i];
      let growth = -weights[i] * (least[side] + least[side ^ 1]);
      if (growth > slack) {
        this.cap(i, least[side], slack);
        growth = -weights[i] * (least[side] + least[side ^ 1]);
      }
      if (growth > reach) reach = growth;
    }
    trail.work += count >> 1;
    return reach;
  }

  /** Keeps a term within `slack` of the value that it has at `from`. Returns false on a conflict. */
  protected cap(index: number, from: number, slack: number): boolean {
    const side = this.sides[index];
    const room = slack / this.weights[index];
    return this.trail.tighten(
      side ^ 1,
      -from - (this.trail.isReal[side >> 1] ? Math.ceil(room) : Math.floor(room)),
      this,
    );
  }

  explain(premises: Premises, entry: number, least: number): void {
    this.refute(premises, entry, this.trail.subjects[entry] ^ 1, -least);
  }

  /**
   * Cites bounds from before an entry with which the sum is too large, if `capped` exceeds `most`. They usually have
   * something to spare, and that goes to leave out as many as it can.
   */
  refute(premises: Premises, entry: number, capped: Side = -1, most = 0): void {
    const { trail, sides, weights } = this;
    const { latest, least } = trail;
    const { freeSize } = premises;
    /** Each with what it would cost to do without it. */
    const facts: { index: number; bound: number; cost: number }[] = [];
    let spare = -this.limit - 1;
    for (let i = 0; i < sides.length; i++) {
      const side = sides[i];
      if (side === capped) {
        spare += weights[i] * most + (trail.isReal[side >> 1] ? 1 : weights[i]);
      } else if (latest[side] < freeSize) {
        spare += weights[i] * least[side];
        if (latest[side] >= trail.permanentSize) premises.bound(side, least[side]);
      } else {
        const bound = trail.leastAt(side, entry);
        spare += weights[i] * bound;
        facts.push({ index: i, bound, cost: weights[i] * (bound - trail.leastAt(side, Math.min(entry, freeSize))) });
      }
    }
    trail.work += sides.length;
    this.explanations++;
    if (spare > 0) facts.sort((a, b) => a.cost - b.cost || a.index - b.index);
    for (const { index, bound, cost } of facts) {
      const given = Math.floor(Math.min(spare, cost) / weights[index]);
      spare -= given * weights[index];
      premises.bound(sides[index], bound - given);
    }
  }
}
