import { type Literal, grown, negate } from '@dpllt/core';
import type { Thresholds } from './thresholds.js';
import type { Premises, Side, Trail } from './trail.js';

/** The start of the trail, up to the first free decision, with assumptions that imply all of it. */
export interface Root {
  readonly size: number;
  readonly assumptions: readonly Literal[];
}

/**
 * Turns entries of the trail into reasons that the SAT core understands. A bound that has a literal is cited by it; any
 * other is replaced by its own premises, until only literals are left.
 */
export class Explainer implements Premises {
  /** If set, all that holds at the root is blamed on its assumptions together, which keeps learned clauses short. */
  root: Root | undefined = undefined;
  freeSize = 0;

  private literals: Literal[] = [];
  /** Only literals from before this entry may be cited. */
  private position = 0;
  private citesRoot = false;
  /** Pairs of an entry and the bound that is needed of it. */
  private readonly pending: number[] = [];
  /** By entry: equals `stamp` if it has been cited, and then with what bound. */
  private stamps = new Float64Array(0);
  private cited = new Float64Array(0);
  private stamp = 0;

  constructor(
    private readonly trail: Trail,
    private readonly thresholds: Thresholds,
  ) {}

  /** Why a literal was propagated. */
  reasonFor(literal: Literal): Literal[] {
    const entry = this.trail.entryOf(literal);
    return this.gather(entry, () => this.trail.causes[entry]!.explain(this, entry, 0));
  }

  /** The core for the trail's last entry, which has failed. */
  conflict(): Literal[] {
    const { trail } = this;
    const entry = trail.size - 1;
    const subject = trail.subjects[entry];
    return this.gather(entry, () => {
      if (subject >= 0) {
        this.bound(subject, trail.bounds[entry]);
        this.bound(subject ^ 1, trail.least[subject ^ 1]);
      } else {
        trail.causes[entry]!.explain(this, entry, 0);
        this.literal(negate(~subject));
      }
    });
  }

  /** The literals behind whatever `cite` cites, as of an entry. */
  gather(position: number, cite: (premises: Premises) => void): Literal[] {
    const { trail, pending, root } = this;
    if (this.stamps.length < trail.size) {
      this.stamps = grown(this.stamps, 2 * trail.size);
      this.cited = grown(this.cited, 2 * trail.size);
    }
    this.stamp++;
    this.literals = [];
    this.position = position;
    this.citesRoot = false;
    this.freeSize = root && root.size <= position ? root.size : Math.min(trail.permanentSize, trail.size);
    cite(this);
    while (pending.length > 0) {
      const least = pending.pop()!;
      const entry = pending.pop()!;
      trail.causes[entry]!.explain(this, entry, least);
    }
    if (this.citesRoot) this.literals.push(...root!.assumptions);
    return this.literals;
  }

  bound(side: Side, least: number): void {
    const { trail, stamps, cited } = this;
    const entry = trail.entryFor(side, least);
    trail.work += 5;
    if (this.isFree(entry) || (stamps[entry] === this.stamp && cited[entry] >= least)) return;
    // The second time, the whole bound is explained, so that there is no third.
    cited[entry] = stamps[entry] === this.stamp ? trail.bounds[entry] : least;
    stamps[entry] = this.stamp;
    const most = trail.causes[entry] ? trail.bounds[entry] : Infinity;
    const literal = this.thresholds.weakestTrue(side, cited[entry], most, this.position);
    if (literal >= 0) this.literal(literal);
    else this.pending.push(entry, cited[entry]);
  }

  literal(literal: Literal): void {
    const entry = this.trail.entryOf(literal);
    if (this.isFree(entry) || this.stamps[entry] === this.stamp) return;
    this.stamps[entry] = this.stamp;
    this.literals.push(literal);
  }

  private isFree(entry: number): boolean {
    if (entry >= this.freeSize) return false;
    this.citesRoot ||= entry >= this.trail.permanentSize;
    return true;
  }
}
