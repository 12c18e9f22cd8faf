import { grown } from '@dpllt/core';
import { NONE } from './active-lines.js';
import { NOISE } from './eta-file.js';
import { Factors } from './factors.js';
import { Lines } from './lines.js';

/** How far a value may lie outside its bounds. */
export const PRIMAL_TOLERANCE = 1e-7;
/** How far a reduced cost may have the wrong sign. */
export const DUAL_TOLERANCE = 1e-8;

/** Which way a variable can move from where it is. Basic and fixed variables are `STILL`. */
export const STILL = 0;
export const UP = 1;
export const DOWN = -1;
export const EITHER = 2;

/**
 * The program "minimise c x, where A x = 0 and lower ≤ x ≤ upper", with a basis and its primal and dual solutions.
 * Each row has a slack, a variable whose column is a unit vector. All numbers here are scaled.
 *
 * A variable outside the basis stands at the bound that its reduced cost favours. So `objective` is a lower bound on
 * the optimum, and is the optimum once the basic variables are within their bounds too.
 */
export class Vertex {
  size = 0;
  readonly byRow = new Lines();
  readonly byColumn = new Lines();
  slackOf: number[] = [];
  readonly factors = new Factors();

  // By variable.
  lower = new Float64Array(16);
  upper = new Float64Array(16);
  cost = new Float64Array(16);
  /** What has been added to the cost for the time being, to break ties or to hide a wrong sign. */
  shift = new Float64Array(16);
  value = new Float64Array(16);
  reduced = new Float64Array(16);
  /** For a basic variable, the squared length of its row of B⁻¹. */
  weight = new Float64Array(16);
  /** For a basic variable its row, else NONE. */
  rowOf = new Int32Array(16);
  freedom = new Int8Array(16);

  /** By row. */
  basic = new Int32Array(16);
  objective = 0;
  isShifted = false;
  /** Entries visited so far: a clock that reads the same in each run. */
  work = 0;
  /** By row: what moves outside the basis have added to A x. Zero once `absorb` has run. */
  private residual = new Float64Array(16);

  get height(): number {
    return this.slackOf.length;
  }

  /** Makes room for the variables up to `size`, and for as many rows. */
  resize(size: number): void {
    this.size = size;
    if (size <= this.value.length) return;
    for (const name of ['lower', 'upper', 'cost', 'shift', 'value', 'reduced', 'weight', 'residual'] as const) {
      this[name] = grown(this[name], 2 * size);
    }
    this.rowOf = grown(this.rowOf, 2 * size);
    this.basic = grown(this.basic, 2 * size);
    this.freedom = grown(this.freedom, 2 * size);
  }

  /** Factorises the basis, and computes both solutions from it, which clears the errors that have built up. */
  refresh(): void {
    const { basic, rowOf, height, value } = this;
    this.factors.factorise(this.byColumn, basic, height, this.slackOf);
    this.work += this.factors.cost + this.byColumn.size;
    rowOf.fill(NONE, 0, this.size);
    for (let row = 0; row < height; row++) {
      rowOf[basic[row]] = row;
      this.freedom[basic[row]] = STILL;
      value[basic[row]] = 0;
    }
    for (let variable = 0; variable < this.size; variable++) {
      if (value[variable] !== 0) this.byColumn.addTo(this.residual, variable, value[variable]);
    }
    this.absorb();
    this.price();
  }

  /** Computes the reduced costs. */
  price(): void {
    const { basic, cost, shift, reduced, height, residual: duals } = this;
    for (let row = 0; row < height; row++) duals[row] = cost[basic[row]] + shift[basic[row]];
    this.factors.solveTransposed(duals);
    for (let variable = 0; variable < this.size; variable++) reduced[variable] = cost[variable] + shift[variable];
    for (let row = 0; row < height; row++) {
      if (Math.abs(duals[row]) > NOISE) this.byRow.addTo(reduced, row, -duals[row]);
      duals[row] = 0;
    }
    for (let row = 0; row < height; row++) reduced[basic[row]] = 0;
    this.work += this.factors.size + (this.byRow.size >> 1);
  }

  /**
   * Puts each variable outside the basis at the bound that its reduced cost favours. Returns false if one lacks that
   * bound; with `mayShift` its cost is shifted instead.
   */
  settle(mayShift: boolean): boolean {
    const { lower, upper, value, reduced, rowOf, freedom } = this;
    let isDualFeasible = true;
    for (let variable = 0; variable < this.size; variable++) {
      if (rowOf[variable] !== NONE) continue;
      const low = lower[variable];
      const high = upper[variable];
      const slope = reduced[variable];
      let isHigh = slope < -DUAL_TOLERANCE || (slope <= DUAL_TOLERANCE && value[variable] >= high);
      if (isHigh ? high === Infinity : low === -Infinity) {
        isHigh = high < Infinity;
        if (Math.abs(slope) > DUAL_TOLERANCE) {
          if (mayShift) this.shiftCost(variable, -slope);
          else isDualFeasible = false;
        }
      }
      const isFree = !isHigh && low === -Infinity;
      freedom[variable] = isFree ? EITHER : low === high ? STILL : isHigh ? DOWN : UP;
      const target = isFree ? 0 : isHigh ? high : low;
      if (target !== value[variable]) this.move(variable, target);
    }
    this.absorb();
    let objective = 0;
    for (let variable = 0; variable < this.size; variable++) objective += reduced[variable] * value[variable];
    this.objective = objective;
    return isDualFeasible;
  }

  /** Moves a variable that is outside the basis. The basic ones follow in `absorb`. */
  move(variable: number, target: number): void {
    const step = target - this.value[variable];
    this.byColumn.addTo(this.residual, variable, step);
    this.objective += step * this.reduced[variable];
    this.value[variable] = target;
  }

  absorb(): void {
    const { residual, value, basic, height } = this;
    this.factors.solve(residual);
    for (let row = 0; row < height; row++) {
      value[basic[row]] -= residual[row];
      residual[row] = 0;
    }
  }

  /** Changes the cost of a variable that is outside the basis. */
  shiftCost(variable: number, amount: number): void {
    this.shift[variable] += amount;
    this.reduced[variable] += amount;
    this.objective += amount * this.value[variable];
    this.isShifted = true;
  }

  /** Goes back to the true costs. */
  unshift(): void {
    this.shift.fill(0, 0, this.size);
    this.isShifted = false;
    this.price();
  }

  /** Becomes a copy of the basis and the solutions of another vertex. The program and the factors are not copied. */
  copy(source: Vertex): void {
    this.resize(source.size);
    for (const name of ['shift', 'value', 'reduced', 'weight', 'rowOf', 'freedom', 'basic'] as const) {
      this[name].set(source[name].subarray(0, source.size));
    }
    this.objective = source.objective;
    this.isShifted = source.isShifted;
  }
}
