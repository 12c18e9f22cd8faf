import { type Budget, Random } from '@dpllt/core';
import { NONE } from './active-lines.js';
import { NOISE } from './eta-file.js';
import { PivotRow } from './pivot-row.js';
import { DOWN, DUAL_TOLERANCE, PRIMAL_TOLERANCE, STILL, UP, Vertex } from './vertex.js';

/** `cutoff`: the bound on the objective has passed the cutoff. `stopped`: out of iterations, or of precision. */
export type LpStatus = 'optimal' | 'infeasible' | 'cutoff' | 'unbounded' | 'stopped';

/** After this many pivots in a row that gain nothing, the costs are perturbed. */
const MAX_STALL = 8;
const PERTURBATION = 1e-6;
/** How often a solve goes back to the true costs before it accepts the shifted ones. */
const MAX_ROUNDS = 4;
const WORK_PER_MICROSECOND = 200;

/**
 * The dual simplex method for bounded variables, in doubles. It keeps the reduced costs feasible, and pivots out one
 * basic variable after another that breaks a bound, chosen by dual steepest edge (Forrest and Goldfarb). Changed bounds
 * and new rows leave the reduced costs as they are, which is why a few pivots mend the optimum in a search.
 */
export class DualSimplex {
  readonly vertex = new Vertex();
  readonly row = new PivotRow(this.vertex);
  iterations = 0;
  /** After `infeasible`: how far the variable of `row` is above its upper bound, or below its lower bound if negative. */
  excess = 0;

  private readonly saved = new Vertex();
  private readonly random = new Random(1);
  private column = new Float64Array(0);
  private overlap = new Float64Array(0);
  private lastIteration = 0;
  private budget: Budget | undefined;
  private polledAt = 0;
  private stall = 0;
  private round = 0;
  private isUnfinished = false;
  /** A probe must be able to take its pivots back, so it may not factorise. */
  private isProbing = false;

  solve(cutoff: number, maxIterations: number, budget?: Budget): LpStatus {
    const { vertex } = this;
    this.budget = budget;
    // Pauses come by the clock. So that they do not change the run, a solve that goes on keeps its counters.
    if (!this.isUnfinished) this.begin(maxIterations);
    this.isUnfinished = true;
    let status: LpStatus;
    for (; ; this.round++) {
      status = vertex.settle(false) ? 'optimal' : this.seekDualFeasibility();
      if (status !== 'optimal') break;
      status = this.iterate(cutoff, true);
      if (!vertex.isShifted || status === 'infeasible' || status === 'stopped' || this.round === MAX_ROUNDS) break;
      vertex.unshift();
    }
    this.isUnfinished = false;
    vertex.work += 4 * this.round * vertex.size + vertex.factors.size;
    return status;
  }

  /** The bound on the objective that some pivots reach with other bounds on a variable. It leaves no trace. */
  probe(variable: number, lower: number, upper: number, cutoff: number, maxIterations: number): number {
    const { vertex, saved } = this;
    if (vertex.factors.isStale) this.refresh();
    const updates = vertex.factors.updates.count;
    const [oldLower, oldUpper] = [vertex.lower[variable], vertex.upper[variable]];
    saved.copy(vertex);
    vertex.lower[variable] = lower;
    vertex.upper[variable] = upper;
    if (vertex.rowOf[variable] === NONE) vertex.settle(true);
    this.budget = undefined;
    this.begin(maxIterations);
    this.isProbing = true;
    const status = this.iterate(cutoff);
    this.isProbing = false;
    const bound = status === 'infeasible' || status === 'cutoff' ? Infinity : vertex.objective;
    vertex.lower[variable] = oldLower;
    vertex.upper[variable] = oldUpper;
    vertex.copy(saved);
    vertex.factors.updates.truncate(updates);
    vertex.work += 2 * vertex.size;
    return bound;
  }

  private begin(maxIterations: number): void {
    this.lastIteration = this.iterations + maxIterations;
    this.stall = 0;
    this.round = 1;
  }

  /**
   * Finds a basis whose reduced costs favour only bounds that exist: it is optimal for the program in which each bound
   * is 0 and each missing bound is ±1. If there is none, the objective has no lower bound wherever the rows can be met.
   */
  private seekDualFeasibility(): LpStatus {
    const { vertex } = this;
    const { lower, upper } = vertex;
    vertex.lower = lower.map((bound) => (bound === -Infinity ? -1 : 0));
    vertex.upper = upper.map((bound) => (bound === Infinity ? 1 : 0));
    let status: LpStatus;
    try {
      vertex.settle(false);
      status = this.iterate(Infinity);
    } finally {
      vertex.lower = lower;
      vertex.upper = upper;
    }
    if (vertex.isShifted) vertex.unshift();
    const isBounded = vertex.reduced.subarray(0, vertex.size).every((slope, variable) => {
      return Math.abs(slope) < 100 * PERTURBATION || Number.isFinite(slope > 0 ? lower[variable] : upper[variable]);
    });
    vertex.settle(true);
    if (status !== 'optimal') return 'stopped';
    if (isBounded) return 'optimal';
    status = this.iterate(Infinity);
    vertex.unshift();
    return status === 'optimal' ? 'unbounded' : status;
  }

  private iterate(cutoff: number, mayPause = false): LpStatus {
    const { vertex } = this;
    if (this.column.length < vertex.height) {
      this.column = new Float64Array(2 * vertex.height);
      this.overlap = new Float64Array(2 * vertex.height);
    }
    for (;;) {
      if (vertex.objective > cutoff) return 'cutoff';
      const row = this.chooseLeaving();
      if (row === NONE) return Number.isFinite(vertex.objective) ? 'optimal' : 'stopped';
      if (this.iterations >= this.lastIteration) return 'stopped';
      this.row.compute(row);
      const entering = this.row.chooseEntering(this.excess);
      if (entering === NONE) return 'infeasible';
      this.iterations++;
      if (!this.pivot(row, entering)) {
        if (this.isProbing || vertex.factors.updates.count === 0) return 'stopped';
        this.refresh();
      }
      if (vertex.factors.isStale && !this.isProbing) this.refresh();
      if (this.stall > MAX_STALL) this.perturb();
      const work = vertex.work - this.polledAt;
      this.polledAt = vertex.work;
      if (mayPause) this.budget?.poll(work / WORK_PER_MICROSECOND);
      else this.budget?.enforce(work / WORK_PER_MICROSECOND);
    }
  }

  private refresh(): void {
    this.vertex.refresh();
    this.vertex.settle(true);
  }

  /** The row whose variable is furthest outside its bounds, measured along its edge of the dual. Sets `excess`. */
  private chooseLeaving(): number {
    const { basic, value, lower, upper, weight, height } = this.vertex;
    let best = NONE;
    let bestScore = 0;
    for (let row = 0; row < height; row++) {
      const variable = basic[row];
      const here = value[variable];
      const excess = here > upper[variable] ? here - upper[variable] : Math.min(0, here - lower[variable]);
      if (excess * excess <= bestScore * weight[variable]) continue;
      if (!(Math.abs(excess) > PRIMAL_TOLERANCE + 1e-12 * Math.abs(here))) continue;
      best = row;
      bestScore = (excess * excess) / weight[variable];
      this.excess = excess;
    }
    return best;
  }

  /** Returns false, and changes nothing, if the row and the column disagree on the pivot: the factors have decayed. */
  private pivot(row: number, entering: number): boolean {
    const { vertex, column } = this;
    const { factors, value, reduced, height } = vertex;
    column.fill(0, 0, height);
    vertex.byColumn.addTo(column, entering, 1);
    factors.solve(column);
    const pivot = column[row];
    const tolerance = factors.updates.count === 0 ? 1e-3 : 1e-7;
    if (!(Math.abs(pivot - this.row.entries[entering]) <= tolerance * Math.abs(pivot))) return false;

    // The ratio test lets a reduced cost be slightly wrong, but the step must not go backwards.
    if (reduced[entering] * pivot * this.excess < 0) {
      if (Math.abs(reduced[entering]) > 1e-12) vertex.shiftCost(entering, -reduced[entering]);
      reduced[entering] = 0;
    }
    this.stall = Math.abs(reduced[entering]) <= DUAL_TOLERANCE ? this.stall + 1 : 0;
    this.row.flip();
    const leaving = vertex.basic[row];
    const target = this.excess > 0 ? vertex.upper[leaving] : vertex.lower[leaving];
    const step = (value[leaving] - target) / pivot;
    this.stepBasics(row, step);
    value[entering] += step;
    value[leaving] = target;
    vertex.objective += step * reduced[entering];

    const dualStep = reduced[entering] / pivot;
    if (dualStep !== 0) this.row.stepDuals(dualStep);
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;

    vertex.weight[entering] = this.row.weight / (pivot * pivot);
    vertex.basic[row] = entering;
    vertex.rowOf[entering] = row;
    vertex.rowOf[leaving] = NONE;
    vertex.freedom[entering] = STILL;
    vertex.freedom[leaving] = vertex.lower[leaving] === vertex.upper[leaving] ? STILL : this.excess > 0 ? DOWN : UP;
    factors.update(row, column, height);
    vertex.work += 3 * factors.size + 8 * height + 100;
    return true;
  }

  /** Updates the values and the weights of the basic variables, as the entering one moves by `step`. */
  private stepBasics(pivotRow: number, step: number): void {
    const { column, overlap } = this;
    const { basic, value, weight, factors, height } = this.vertex;
    const { inverse, weight: pivotWeight } = this.row;
    for (let row = 0; row < height; row++) overlap[row] = inverse[row];
    factors.solve(overlap);
    const reciprocal = 1 / column[pivotRow];
    for (let row = 0; row < height; row++) {
      if (Math.abs(column[row]) < NOISE) continue;
      const variable = basic[row];
      const ratio = column[row] * reciprocal;
      value[variable] -= step * column[row];
      weight[variable] = Math.max(1e-4, weight[variable] + ratio * (ratio * pivotWeight - 2 * overlap[row]));
    }
  }

  /** Makes each variable a little more content with its bound, by a random amount, so that steps stop being zero. */
  private perturb(): void {
    const { vertex } = this;
    for (let variable = 0; variable < vertex.size; variable++) {
      const way = vertex.freedom[variable];
      if ((way !== UP && way !== DOWN) || Math.abs(vertex.reduced[variable]) > PERTURBATION) continue;
      vertex.shiftCost(variable, way * PERTURBATION * (1 + this.random.fraction()));
    }
    vertex.work += vertex.size;
    this.stall = 0;
  }
}
