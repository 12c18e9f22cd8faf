import type { Budget, Integer } from '@dpllt/core';
import { NONE } from './active-lines.js';
import { DualSimplex, type LpStatus } from './dual-simplex.js';
import { type LinearForm, type Row, approximate } from './row.js';
import { chooseScales, powerOfTwo } from './scaling.js';
import { DUAL_TOLERANCE, STILL } from './vertex.js';

export interface LpLimits {
  /** Polled between pivots. An interrupted solve goes on where it was when it is called again. */
  readonly budget?: Budget;
  /** Stop once the objective is known to be above this. */
  readonly cutoff?: number;
  readonly maxIterations?: number;
}

/**
 * A linear program to minimise, with exact rows and an approximate solution. Each solve starts from the last basis.
 * Nothing that it reports is certain: `explain` turns its multipliers into a constraint that is.
 *
 * Multipliers are given by row. A positive one uses the row's lower side, and a negative one its upper side.
 */
export class LinearProgram {
  rows: Row[] = [];
  goal: LinearForm = { columns: [], coefficients: [] };

  private readonly simplex = new DualSimplex();
  private readonly vertex = this.simplex.vertex;
  /** By column. The variable of a row is its slack, which is minus its sum. */
  private readonly variableOf: number[] = [];
  /** By variable: its value in the vertex, over its true value. */
  private readonly scale: number[] = [];
  private costScale = 1;
  private unscaled: number[] = [];
  private readonly unused: number[] = [];
  private isLoaded = false;

  get columnCount(): number {
    return this.variableOf.length;
  }

  /** The pivots so far. */
  get iterations(): number {
    return this.simplex.iterations;
  }

  /** The entries visited so far, each of which takes a few nanoseconds. */
  get work(): number {
    return this.vertex.work;
  }

  /** The optimum; or after `cutoff` and `stopped`, a lower bound on it. */
  get objective(): number {
    return this.vertex.objective / this.costScale;
  }

  /** After `infeasible`: by how much the combination of rows that `ray` gives is violated. */
  get violation(): number {
    return this.simplex.row.shortfall;
  }

  addColumn(lower: number, upper: number): number {
    return this.variableOf.push(this.addVariable(lower, upper)) - 1;
  }

  addRow(row: Row): number {
    const { vertex } = this;
    const slack = this.addVariable(-approximate(row.upper), -approximate(row.lower));
    vertex.basic[vertex.height] = slack;
    vertex.rowOf[slack] = vertex.height;
    vertex.slackOf.push(slack);
    return this.rows.push(row) - 1;
  }

  /** Removes the unwanted rows whose slacks are basic. Returns the new number of each row, or -1. */
  removeRows(isUnwanted: (row: number) => boolean): Int32Array {
    const { vertex } = this;
    let count = 0;
    const renumbered = Int32Array.from(this.rows, (_, row) => (this.isRowBasic(row) && isUnwanted(row) ? -1 : count++));
    if (count === this.rows.length) return renumbered;
    vertex.slackOf.forEach((slack, row) => {
      if (renumbered[row] >= 0) return;
      this.reset(slack, 0, 0);
      this.unused.push(slack);
    });
    vertex.basic.set(vertex.basic.subarray(0, vertex.height).filter((variable) => vertex.rowOf[variable] !== NONE));
    vertex.slackOf = vertex.slackOf.filter((_, row) => renumbered[row] >= 0);
    this.rows = this.rows.filter((_, row) => renumbered[row] >= 0);
    this.isLoaded = false;
    return renumbered;
  }

  /** `lower` must not be above `upper`. */
  setBounds(column: number, lower: number, upper: number): void {
    this.bound(this.variableOf[column], lower, upper);
  }

  setRowBounds(row: number, lower: Integer, upper: Integer): void {
    const old = this.rows[row];
    if (old.lower === lower && old.upper === upper) return;
    this.rows[row] = { columns: old.columns, coefficients: old.coefficients, lower, upper };
    this.bound(this.vertex.slackOf[row], -approximate(upper), -approximate(lower));
  }

  setObjective(columns: readonly number[], coefficients: readonly Integer[]): void {
    this.goal = { columns, coefficients };
    this.isLoaded = false;
  }

  solve({ budget, cutoff = Infinity, maxIterations = 1000 + 20 * this.vertex.size }: LpLimits = {}): LpStatus {
    this.load();
    return this.simplex.solve(cutoff * this.costScale, maxIterations, budget);
  }

  /**
   * The bound on the objective that a few pivots reach when a column has other bounds: infinite if the program is then
   * infeasible or cut off. Call it after a solve, whose solution stays.
   */
  probe(column: number, lower: number, upper: number, { cutoff = Infinity, maxIterations = 20 }: LpLimits): number {
    if (!this.isLoaded) this.solve();
    const variable = this.variableOf[column];
    const { costScale, simplex } = this;
    const scale = this.scale[variable];
    return simplex.probe(variable, lower * scale, upper * scale, cutoff * costScale, maxIterations) / costScale;
  }

  lower(column: number): number {
    return this.read(this.vertex.lower, this.variableOf[column]);
  }

  upper(column: number): number {
    return this.read(this.vertex.upper, this.variableOf[column]);
  }

  value(column: number): number {
    return this.read(this.vertex.value, this.variableOf[column]);
  }

  /** The value of a row's sum. */
  activity(row: number): number {
    return -this.read(this.vertex.value, this.vertex.slackOf[row]);
  }

  reducedCost(column: number): number {
    const variable = this.variableOf[column];
    return (this.vertex.reduced[variable] * this.scale[variable]) / this.costScale;
  }

  isBasic(column: number): boolean {
    return this.vertex.rowOf[this.variableOf[column]] !== NONE;
  }

  isRowBasic(row: number): boolean {
    return this.vertex.rowOf[this.vertex.slackOf[row]] !== NONE;
  }

  /** The multipliers that prove `objective` to be a lower bound. */
  duals(): Float64Array {
    const { reduced, shift } = this.vertex;
    return this.multipliers(
      (_, slack) => (shift[slack] - reduced[slack]) / this.costScale,
      DUAL_TOLERANCE / 1e3 / this.costScale,
    );
  }

  /** After `infeasible`: the multipliers that prove it. */
  ray(): Float64Array {
    const sign = Math.sign(this.simplex.excess);
    return this.multipliers((row) => sign * this.simplex.row.inverse[row], 1e-11);
  }

  /** The multipliers that give a basic column the coefficient 1, and the other basic ones 0. */
  tableauRow(column: number): Float64Array {
    this.load();
    const variable = this.variableOf[column];
    const scale = this.scale[variable];
    this.simplex.row.invert(this.vertex.rowOf[variable]);
    return this.multipliers((row) => this.simplex.row.inverse[row] / scale, 1e-11 / scale);
  }

  /** Turns multipliers of the scaled rows into those of the true rows, and drops what is noise. */
  private multipliers(scaled: (row: number, slack: number) => number, noise: number): Float64Array {
    const { slackOf } = this.vertex;
    const multipliers = new Float64Array(slackOf.length);
    for (let row = 0; row < slackOf.length; row++) {
      const multiplier = scaled(row, slackOf[row]);
      if (Math.abs(multiplier) > noise) multipliers[row] = multiplier * this.scale[slackOf[row]];
    }
    return multipliers;
  }

  private read(values: Float64Array, variable: number): number {
    return values[variable] / this.scale[variable];
  }

  private bound(variable: number, lower: number, upper: number): void {
    this.vertex.lower[variable] = lower * this.scale[variable];
    this.vertex.upper[variable] = upper * this.scale[variable];
  }

  private addVariable(lower: number, upper: number): number {
    const variable = this.unused.pop() ?? this.vertex.size;
    if (variable === this.vertex.size) this.vertex.resize(variable + 1);
    this.reset(variable, lower, upper);
    this.unscaled.push(variable);
    this.isLoaded = false;
    return variable;
  }

  private reset(variable: number, lower: number, upper: number): void {
    const { vertex } = this;
    this.scale[variable] = vertex.weight[variable] = 1;
    vertex.value[variable] = vertex.reduced[variable] = vertex.shift[variable] = 0;
    vertex.rowOf[variable] = NONE;
    vertex.freedom[variable] = STILL;
    this.bound(variable, lower, upper);
  }

  /** Brings the vertex up to date with the rows, the columns and the objective. */
  private load(): void {
    if (this.isLoaded) return;
    const { vertex, scale } = this;
    const { byRow, byColumn, slackOf } = vertex;
    byRow.truncate(0);
    this.rows.forEach(({ columns, coefficients }, row) => {
      for (let k = 0; k < columns.length; k++) {
        if (coefficients[k] !== 0) byRow.push(this.variableOf[columns[k]], approximate(coefficients[k]));
      }
      byRow.push(slackOf[row], 1);
      byRow.endLine();
    });
    const fresh = [...new Set(this.unscaled)];
    this.unscaled = [];
    if (fresh.some((variable) => vertex.rowOf[variable] === NONE)) byColumn.transpose(byRow, vertex.size);
    chooseScales(byRow, byColumn, slackOf, fresh, scale);
    for (const variable of fresh) this.bound(variable, vertex.lower[variable], vertex.upper[variable]);
    for (let row = 0; row < byRow.count; row++) {
      for (let entry = byRow.start[row]; entry < byRow.start[row + 1]; entry++) {
        byRow.value[entry] *= scale[slackOf[row]] / scale[byRow.index[entry]];
      }
    }
    byColumn.transpose(byRow, vertex.size);
    this.loadCosts();
    vertex.work += 6 * byRow.size;
    vertex.refresh();
    this.isLoaded = true;
  }

  /** Scales the costs to a geometric mean of 1. */
  private loadCosts(): void {
    const { cost, shift } = this.vertex;
    cost.fill(0);
    shift.fill(0);
    this.vertex.isShifted = false;
    let logarithms = 0;
    let count = 0;
    this.goal.columns.forEach((column, k) => {
      const variable = this.variableOf[column];
      cost[variable] = approximate(this.goal.coefficients[k]) / this.scale[variable];
      if (cost[variable] === 0) return;
      logarithms += Math.log(Math.abs(cost[variable]));
      count++;
    });
    this.costScale = count === 0 ? 1 : powerOfTwo(Math.exp(-logarithms / count));
    for (const column of this.goal.columns) cost[this.variableOf[column]] *= this.costScale;
  }
}
