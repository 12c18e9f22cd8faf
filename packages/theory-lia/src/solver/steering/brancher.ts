import type { Literal } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';
import { type Relaxation, TOLERANCE } from '../relaxation/relaxation.js';
import { isNarrow } from './neighbourhood.js';

/** A side's cost is trusted after this many observations. Until then, it is probed. */
const RELIABLE = 2;
const MAX_PROBES = 8;
const PROBE_ITERATIONS = 25;
/** The least that a branch counts as costing, so that the other branch still tells two variables apart. */
const LEAST_COST = 1e-6;

/** Making a choice settles more than ruling one out, so the search leans that way. */
const LEAST_TO_ROUND_UP = 0.3;

interface Candidate {
  readonly column: number;
  readonly value: number;
  /** What the objective is expected to rise by, when it is rounded up and down. */
  up: number;
  down: number;
}

/**
 * Branches on the fractional variable whose two roundings promise to raise the bound most. It learns what rounding each
 * costs from earlier branches, and from a few pivots where it has seen none (Achterberg, Koch and Martin, "Branching
 * Rules Revisited").
 */
export class Brancher {
  /** By side: the total rise of the objective for each unit by which the side was raised, and the count. */
  private readonly totals: number[] = [];
  private readonly counts: number[] = [];
  private total = 1;
  private count = 1;
  /** The branch whose outcome has yet to be seen. */
  private last: { side: Side; distance: number; bound: number } | undefined = undefined;

  /** The last solve that was whole, and how far it has been followed. */
  private whole = { solves: -1, column: 0 };

  constructor(private readonly constraints: Constraints) {}

  /** Call it when the last branch has been solved, or has failed. */
  observe(relaxation: Relaxation, hasFailed: boolean): void {
    const { last } = this;
    this.last = undefined;
    if (!last) return;
    if (!hasFailed && !relaxation.isSolved) return;
    const reached = hasFailed ? relaxation.cutoff : relaxation.lp.objective;
    this.record(last.side, (reached - last.bound) / last.distance);
  }

  /** Heads for a first model: rounds up what is nearly there, and costs little. */
  dive(relaxation: Relaxation): Literal | undefined {
    const candidates = this.candidates(relaxation);
    if (candidates.length === 0) return this.follow(relaxation);
    const { costs, sides } = relaxation;
    const mean = candidates.reduce((sum, { column }) => sum + Math.abs(costs[column] ?? 0), 0) / candidates.length || 1;
    const priceOf = ({ column, value }: Candidate): number =>
      (Math.ceil(value) - value) * (1 + Math.max(0, costs[column] ?? 0) / mean);
    const { column, value } = candidates.reduce((best, other) => (priceOf(other) < priceOf(best) ? other : best));
    return this.constraints.atoms.atLeast(sides[column], Math.ceil(value) + 0);
  }

  choose(relaxation: Relaxation, mayProbe: boolean): Literal | undefined {
    const candidates = this.candidates(relaxation);
    if (candidates.length === 0) return this.follow(relaxation);
    if (mayProbe && relaxation.objective !== undefined) this.probe(relaxation, candidates);
    const { column, value, up, down } = candidates.reduce((best, other) =>
      scoreOf(other) > scoreOf(best) ? other : best,
    );
    const side = relaxation.sides[column];
    const fraction = value - Math.floor(value);
    // A branch that is known to fail goes first: the search learns the other from it.
    const isUp = up + down === Infinity ? up === Infinity : fraction >= LEAST_TO_ROUND_UP;
    this.last = {
      side: isUp ? side : side ^ 1,
      distance: isUp ? 1 - fraction : fraction,
      bound: relaxation.lp.objective,
    };
    return this.constraints.atoms.atLeast(side, Math.ceil(value) + 0) ^ Number(!isUp);
  }

  /** Takes the next value of a whole solution. The SAT core would start with formulas of which the relaxation knows nothing. */
  private follow({ lp, sides, solves }: Relaxation): Literal | undefined {
    const { atoms, network } = this.constraints;
    const { trail } = network;
    if (this.whole.solves !== solves) this.whole = { solves, column: 0 };
    for (const { whole } = this; whole.column < sides.length; whole.column++) {
      const side = sides[whole.column];
      if (!isNarrow(side, trail)) continue;
      const value = Math.round(lp.value(whole.column));
      if (value < trail.least[side] || value > trail.most(side)) continue;
      return value > trail.least[side] ? atoms.atLeast(side, value + 0) : atoms.atLeast(side ^ 1, 0 - value);
    }
    return undefined;
  }

  private candidates({ lp, sides, solves }: Relaxation): Candidate[] {
    if (this.whole.solves === solves) return [];
    const { trail } = this.constraints.network;
    const candidates: Candidate[] = [];
    for (let column = 0; column < sides.length; column++) {
      if (!lp.isBasic(column)) continue;
      const side = sides[column];
      const value = lp.value(column);
      const fraction = value - Math.floor(value);
      if (Math.min(fraction, 1 - fraction) < 10 * TOLERANCE || trail.isReal[side >> 1]) continue;
      if (value < trail.least[side] || value > trail.most(side)) continue;
      candidates.push({
        column,
        value,
        up: (1 - fraction) * this.costOf(side),
        down: fraction * this.costOf(side ^ 1),
      });
    }
    trail.work += sides.length / 4 + 5 * candidates.length;
    return candidates;
  }

  private probe({ lp, sides, cutoff }: Relaxation, candidates: readonly Candidate[]): void {
    const limits = { cutoff, maxIterations: PROBE_ITERATIONS };
    const isUnknown = ({ column }: Candidate): boolean =>
      Math.min(this.countOf(sides[column]), this.countOf(sides[column] ^ 1)) < RELIABLE;
    const unknown = candidates.filter(isUnknown).sort((a, b) => scoreOf(b) - scoreOf(a));
    for (const candidate of unknown.slice(0, MAX_PROBES)) {
      const { column, value } = candidate;
      candidate.up = lp.probe(column, Math.ceil(value), lp.upper(column), limits) - lp.objective;
      candidate.down = lp.probe(column, lp.lower(column), Math.floor(value), limits) - lp.objective;
      const gap = cutoff - lp.objective;
      this.record(sides[column], Math.min(candidate.up, gap) / (Math.ceil(value) - value));
      this.record(sides[column] ^ 1, Math.min(candidate.down, gap) / (value - Math.floor(value)));
      if (candidate.up + candidate.down === Infinity) return;
    }
  }

  private countOf(side: Side): number {
    return side < this.counts.length ? this.counts[side] : 0;
  }

  private costOf(side: Side): number {
    return this.countOf(side) > 0 ? this.totals[side] / this.counts[side] : this.total / this.count;
  }

  private record(side: Side, cost: number): void {
    if (!(cost < Infinity)) return;
    while (this.counts.length <= side) {
      this.counts.push(0);
      this.totals.push(0);
    }
    this.totals[side] += Math.max(0, cost);
    this.counts[side]++;
    this.total += Math.max(0, cost);
    this.count++;
  }
}

function scoreOf({ up, down }: Candidate): number {
  return Math.max(up, LEAST_COST) * Math.max(down, LEAST_COST);
}
