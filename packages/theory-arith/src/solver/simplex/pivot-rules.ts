import { grown } from '@dpllt/core';
import type { Side } from './bounds.js';
import { ROUGH_DELTA } from './delta.js';
import type { Simplex } from './simplex.js';

export const NO_ENTRY = -1;

/** Chooses pivots. Any choice is sound, so a rule may go by doubles; only Bland's guarantees an end. */
export interface PivotRule {
  /** How soon a row that has just changed is looked at: the highest first. */
  urgency(row: number): number;
  /** The same, once the row is known to violate a side. It must not be higher. */
  urgencyOfViolation(violated: Side): number;
  /** The index in a violated row of the variable to enter; NO_ENTRY only if all are blocked. */
  chooseEntering(violated: Side): number;
}

/** Leaves room below a rank for a variable's number, which breaks ties. */
const RANK = 2 ** 31;

/**
 * The shortest row leaves and the shortest column enters, which makes for cheap pivots and short cores. Under Bland's
 * rule sizes do not count, and the least variables are taken.
 */
export class SparseRule implements PivotRule {
  private readonly rank: number;

  constructor(
    private readonly simplex: Simplex,
    followsBland: boolean,
  ) {
    this.rank = followsBland ? 0 : RANK;
  }

  urgency(row: number): number {
    return -(this.simplex.tableau.size[row] * this.rank + row);
  }

  urgencyOfViolation(violated: Side): number {
    return this.urgency(violated >> 1);
  }

  chooseEntering(violated: Side): number {
    const { simplex } = this;
    const { start, size, other } = simplex.tableau;
    const first = start[violated >> 1];
    let best = NO_ENTRY;
    let bestCost = Infinity;
    for (let slot = first, end = first + size[violated >> 1]; slot < end; slot++) {
      if (simplex.isAtBound(simplex.helpingSide(violated, slot))) continue;
      const cost = size[other[slot]] * this.rank + other[slot];
      if (cost >= bestCost) continue;
      bestCost = cost;
      best = slot - first;
    }
    return best;
  }
}

/**
 * The dual simplex method, for checks in which the sparse rule wanders. It makes up an objective for which the present
 * point is optimal: each move away from it has a cost. Pivots that keep all costs non-negative drive that objective
 * up, so they do not come back to where they were. The row that is furthest from its bound leaves (steepest edge;
 * Forrest and Goldfarb), and variables that cannot close the gap just flip to their other bound (Fourer's long step).
 */
export class DualRule implements PivotRule {
  /** By side: what a unit move of a non-basic variable towards it costs. */
  private costs = new Float64Array(0);
  /** By variable: the objective that its costs belong to. They are made up when first needed. */
  private objectives = new Int32Array(0);
  private objective = 0;
  /** By index in the row in hand: the cost of moving the row by a unit with that variable; infinite once it has flipped. */
  private prices = new Float64Array(0);

  constructor(private readonly simplex: Simplex) {}

  /** Starts on a new objective. */
  restart(): this {
    const { length } = this.simplex.tableau.size;
    if (this.objectives.length < length) {
      this.costs = grown(this.costs, 2 * length);
      this.objectives = grown(this.objectives, length);
      this.prices = grown(this.prices, length);
    }
    this.objective++;
    return this;
  }

  urgency(): number {
    return Infinity;
  }

  urgencyOfViolation(violated: Side): number {
    const { lengths } = this.simplex;
    const { start, size, other, coefficient, denominator } = this.simplex.tableau;
    const row = violated >> 1;
    let squares = lengths[row] ** 2;
    for (let slot = start[row], end = slot + size[row]; slot < end; slot++) {
      squares += ((coefficient[slot] / denominator[row]) * lengths[other[slot]]) ** 2;
    }
    return finite(this.distance(violated) / Math.sqrt(squares));
  }

  chooseEntering(violated: Side): number {
    const { simplex, costs, prices } = this;
    const { start, size, other, coefficient, denominator } = simplex.tableau;
    const row = violated >> 1;
    const first = start[row];
    let open = 0;
    for (let index = 0; index < size[row]; index++) {
      const side = simplex.helpingSide(violated, first + index);
      this.makeUpCosts(other[first + index]);
      prices[index] = Infinity;
      if (simplex.isAtBound(side)) continue;
      prices[index] = finite((costs[side] * denominator[row]) / Math.abs(coefficient[first + index]));
      open++;
    }
    if (open === 0) return NO_ENTRY;
    let entering = this.cheapest(size[row]);
    for (let gap = this.distance(violated); --open > 0; entering = this.cheapest(size[row])) {
      const side = simplex.helpingSide(violated, first + entering);
      gap -= (this.distance(side) * Math.abs(coefficient[first + entering])) / denominator[row];
      if (!(gap > 0) || !simplex.bounds.has(side)) break;
      prices[entering] = Infinity;
      costs[side ^ 1] = -costs[side];
      simplex.move(side >> 1, simplex.bounds.at(side)!);
    }
    for (let slot = first; slot < first + size[row]; slot++) {
      const side = simplex.helpingSide(violated, slot);
      const change = (prices[entering] * Math.abs(coefficient[slot])) / denominator[row];
      costs[side] -= change;
      costs[side ^ 1] += change;
    }
    this.objectives[row] = this.objective;
    costs[violated ^ 1] = prices[entering];
    return entering;
  }

  /** Long columns make dear pivots. The fraction breaks ties. */
  private makeUpCosts(variable: number): void {
    if (this.objectives[variable] === this.objective) return;
    this.objectives[variable] = this.objective;
    const { tableau, lengths } = this.simplex;
    const cost = (tableau.size[variable] + ((variable * Math.SQRT2) % 1)) / lengths[variable];
    this.costs[2 * variable] = this.costs[2 * variable + 1] = cost;
  }

  private cheapest(count: number): number {
    const { prices } = this;
    let best = 0;
    for (let index = 1; index < count; index++) if (prices[index] < prices[best]) best = index;
    return best;
  }

  /** How far a variable is from a bound; infinite if there is none. */
  private distance(side: Side): number {
    const { simplex } = this;
    const bound = simplex.bounds.at(side);
    if (!bound) return Infinity;
    const deltas = bound.roughDelta - simplex.approximate(side >> 1, true);
    return Math.abs(bound.roughReal - simplex.approximate(side >> 1) + ROUGH_DELTA * deltas);
  }
}

/** Exact numbers can be beyond doubles. */
function finite(rough: number): number {
  return Number.isFinite(rough) ? rough : 0;
}
