import { ActiveLines, NONE } from './active-lines.js';
import { Lines } from './lines.js';

/** A pivot must be this large beside the rest of its column, which bounds the growth of errors. */
const THRESHOLD = 0.1;
const SMALLEST_PIVOT = 1e-10;
/** How many lines that offer a pivot are compared. */
const SEARCH_WIDTH = 4;

/**
 * Sparse Gaussian elimination of a basis. Each pivot is chosen to cause little fill, by Markowitz's rule. The columns
 * of the basis are called slots here; values are kept by slot, and the rows know only which slots they meet.
 */
export class Elimination {
  /** The number of pivots. It is below the number of rows if the basis is singular. */
  rank = 0;
  /** By step: the pivot's row. */
  order = new Int32Array(0);
  /** By step: the pivot's value. */
  diagonal = new Float64Array(0);
  /** By slot: the row of its pivot, or NONE. */
  rowOf = new Int32Array(0);
  /** By step: the multiples of the pivot's row that were taken from later rows. */
  readonly lower = new Lines();
  /** By step: the rest of the pivot's row, by slot. */
  readonly upper = new Lines();
  work = 0;

  private readonly slots = new ActiveLines();
  private readonly rows = new ActiveLines();
  /** By row: its multiplier in this step. Zero between steps. */
  private multiplier = new Float64Array(0);
  private isMet = new Uint8Array(0);
  private bestRow = NONE;
  private bestSlot = NONE;
  private bestFill = 0;

  /** Eliminates the square matrix whose slot `k` is the line `basic[k]` of `columns`. */
  run(columns: Lines, basic: Int32Array, size: number): void {
    this.reset(size);
    const { slots, rows } = this;
    for (let slot = 0; slot < size; slot++) {
      for (let entry = columns.start[basic[slot]]; entry < columns.start[basic[slot] + 1]; entry++) {
        slots.append(slot, columns.index[entry], columns.value[entry]);
        rows.append(columns.index[entry], slot, 0);
      }
      slots.link(slot);
      this.work += 4 * slots.length[slot];
    }
    for (let row = 0; row < size; row++) rows.link(row);
    while (this.rank < size && this.choosePivot(size)) this.eliminate(this.bestRow, this.bestSlot);
  }

  private reset(size: number): void {
    if (size > this.order.length) {
      this.order = new Int32Array(2 * size);
      this.diagonal = new Float64Array(2 * size);
      this.rowOf = new Int32Array(2 * size);
      this.multiplier = new Float64Array(2 * size);
      this.isMet = new Uint8Array(2 * size);
    }
    this.rank = 0;
    this.work = 20 * size;
    this.rowOf.fill(NONE, 0, size);
    this.lower.truncate(0);
    this.upper.truncate(0);
    this.slots.reset(size);
    this.rows.reset(size);
  }

  /** Looks at the shortest lines first. Returns false if no entry will do. */
  private choosePivot(size: number): boolean {
    const { slots, rows } = this;
    this.bestFill = Infinity;
    let searched = 0;
    for (let length = 1; length <= size - this.rank; length++) {
      const leastFill = (length - 1) * (length - 1);
      for (let slot = slots.first[length]; slot !== NONE; slot = slots.next[slot]) {
        const largest = slots.largest(slot);
        for (let entry = slots.start[slot]; entry < slots.start[slot] + length; entry++) {
          this.consider(slots.index[entry], slot, slots.value[entry], largest);
        }
        if (this.bestFill <= leastFill || (this.bestFill < Infinity && ++searched >= SEARCH_WIDTH)) return true;
      }
      for (let row = rows.first[length]; row !== NONE; row = rows.next[row]) {
        for (let entry = rows.start[row]; entry < rows.start[row] + length; entry++) {
          const slot = rows.index[entry];
          this.consider(row, slot, slots.value[slots.find(slot, row)], slots.largest(slot));
        }
        if (this.bestFill <= leastFill || (this.bestFill < Infinity && ++searched >= SEARCH_WIDTH)) return true;
      }
    }
    return this.bestFill < Infinity;
  }

  private consider(row: number, slot: number, value: number, largest: number): void {
    const fill = (this.rows.length[row] - 1) * (this.slots.length[slot] - 1);
    if (fill >= this.bestFill || !(Math.abs(value) >= Math.max(THRESHOLD * largest, SMALLEST_PIVOT))) return;
    this.bestFill = fill;
    this.bestRow = row;
    this.bestSlot = slot;
  }

  private eliminate(pivotRow: number, pivotSlot: number): void {
    const { slots, rows, lower, upper, multiplier } = this;
    slots.unlink(pivotSlot);
    rows.unlink(pivotRow);
    const pivot = slots.take(pivotSlot, pivotRow);
    rows.take(pivotRow, pivotSlot);

    const first = lower.size;
    for (let entry = slots.start[pivotSlot], end = entry + slots.length[pivotSlot]; entry < end; entry++) {
      const row = slots.index[entry];
      rows.unlink(row);
      rows.take(row, pivotSlot);
      lower.push(row, (multiplier[row] = slots.value[entry] / pivot));
    }
    for (let offset = 0; offset < rows.length[pivotRow]; offset++) {
      const slot = rows.index[rows.start[pivotRow] + offset];
      slots.unlink(slot);
      const value = slots.take(slot, pivotRow);
      upper.push(slot, value);
      if (lower.size > first) this.subtract(slot, value, first);
      slots.link(slot);
    }
    for (let entry = first; entry < lower.size; entry++) {
      multiplier[lower.index[entry]] = 0;
      rows.link(lower.index[entry]);
    }
    lower.endLine();
    upper.endLine();
    this.rowOf[pivotSlot] = this.order[this.rank] = pivotRow;
    this.diagonal[this.rank++] = pivot;
  }

  /** Takes `factor` times this step's multipliers, which are in `lower` from `first`, from a slot. */
  private subtract(slot: number, factor: number, first: number): void {
    const { slots, lower, multiplier, isMet } = this;
    const { index, value } = slots;
    for (let entry = slots.start[slot], end = entry + slots.length[slot]; entry < end; entry++) {
      const row = index[entry];
      if (multiplier[row] === 0) continue;
      value[entry] -= factor * multiplier[row];
      isMet[row] = 1;
    }
    for (let entry = first; entry < lower.size; entry++) {
      const row = lower.index[entry];
      if (isMet[row] === 0 && multiplier[row] !== 0) {
        slots.append(slot, row, -factor * multiplier[row]);
        this.rows.append(row, slot, 0);
      }
      isMet[row] = 0;
    }
    this.work += 3 * slots.length[slot];
  }
}
