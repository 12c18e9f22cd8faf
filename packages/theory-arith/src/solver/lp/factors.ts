import { NONE } from './active-lines.js';
import { EtaFile, NOISE } from './eta-file.js';
import { Lines } from './lines.js';
import { Elimination } from './markowitz.js';

const MAX_UPDATES = 100;

/**
 * A basis B as the product L U E₁ … Eₖ: two triangles from an elimination, and an eta matrix for each pivot since.
 * The triangles are kept by rows as well as by columns, so that solving in either direction skips zeros.
 */
export class Factors {
  readonly updates = new EtaFile();
  /** About what the last factorisation cost, in entries visited. */
  cost = 0;

  private readonly lower = new EtaFile();
  private readonly upper = new EtaFile();
  private readonly lowerTransposed = new EtaFile();
  private readonly upperTransposed = new EtaFile();
  private readonly elimination = new Elimination();
  private readonly scratch = new Lines();
  /** The entries of the updates that solving has read since the factorisation. */
  private overhead = 0;

  /** About what a solve costs. */
  get size(): number {
    return (this.lower.size + this.upper.size + this.updates.size) >> 1;
  }

  /** Whether the updates have cost more than factorising again would. */
  get isStale(): boolean {
    return this.updates.count >= MAX_UPDATES || this.overhead > 2 * this.cost;
  }

  /**
   * Factorises the columns `basic[0..size)`, and reorders them so that each stands at the row of its pivot. Columns that
   * depend on others give way to the unit columns in `slackOf`.
   */
  factorise(columns: Lines, basic: Int32Array, size: number, slackOf: readonly number[]): void {
    const { elimination } = this;
    elimination.run(columns, basic, size);
    const { rowOf, lower, upper } = elimination;
    const given = basic.slice(0, size);
    basic.fill(NONE, 0, size);
    for (let slot = 0; slot < size; slot++) if (rowOf[slot] !== NONE) basic[rowOf[slot]] = given[slot];
    for (let row = 0, step = elimination.rank; row < size; row++) {
      if (basic[row] !== NONE) continue;
      basic[row] = slackOf[row];
      elimination.order[step] = row;
      elimination.diagonal[step++] = 1;
      lower.endLine();
      upper.endLine();
    }
    for (let entry = 0; entry < upper.size; entry++) {
      const row = rowOf[upper.index[entry]];
      upper.index[entry] = Math.max(row, 0);
      if (row === NONE) upper.value[entry] = 0;
    }
    this.store(lower, undefined, this.lower, this.lowerTransposed);
    this.store(upper, elimination.diagonal, this.upperTransposed, this.upper);
    this.updates.truncate(0);
    this.cost = elimination.work + 10 * (lower.size + upper.size);
    this.overhead = 0;
  }

  /** Replaces the vector v by B⁻¹ v. */
  solve(vector: Float64Array): void {
    this.lower.solve(vector);
    this.upper.solve(vector);
    this.updates.solve(vector);
  }

  /** Replaces the vector v by v B⁻¹. */
  solveTransposed(vector: Float64Array): void {
    this.updates.solveTransposed(vector);
    this.upperTransposed.solve(vector);
    this.lowerTransposed.solve(vector);
    this.overhead += this.updates.size;
  }

  /** Puts a column a into the basis at `row`, given B⁻¹ a. */
  update(row: number, solved: Float64Array, size: number): void {
    const { updates } = this;
    for (let other = 0; other < size; other++) {
      if (Math.abs(solved[other]) > NOISE && other !== row) updates.push(other, solved[other]);
    }
    updates.endEta(row, solved[row]);
  }

  /** Writes a triangle, given by step, as one file in the order of the steps and its transpose as one in reverse. */
  private store(triangle: Lines, diagonal: Float64Array | undefined, forward: EtaFile, backward: EtaFile): void {
    const { scratch } = this;
    const { order } = this.elimination;
    forward.truncate(0);
    for (let step = 0; step < triangle.count; step++) {
      for (let entry = triangle.start[step]; entry < triangle.start[step + 1]; entry++) {
        if (Math.abs(triangle.value[entry]) > NOISE) forward.push(triangle.index[entry], triangle.value[entry]);
      }
      forward.endEta(order[step], diagonal ? diagonal[step] : 1);
    }
    scratch.transpose(triangle, triangle.count);
    backward.truncate(0);
    for (let step = triangle.count - 1; step >= 0; step--) {
      for (let entry = scratch.start[order[step]]; entry < scratch.start[order[step] + 1]; entry++) {
        if (Math.abs(scratch.value[entry]) > NOISE) backward.push(order[scratch.index[entry]], scratch.value[entry]);
      }
      backward.endEta(order[step], diagonal ? diagonal[step] : 1);
    }
  }
}
