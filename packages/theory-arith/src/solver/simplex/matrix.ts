import { grown } from '@dpllt/core';

const NO_BLOCK = -1;
const LEAST_CAPACITY = 4;

/**
 * A sparse matrix whose rows and columns point into each other. Both are indexed by variables, and a variable never
 * has a row and a column at once, so each variable has one *line*, which is one or the other.
 *
 * A line's entries are the slots `start[line] .. start[line] + size[line]` of one arena, in no order. `other[slot]` is
 * the line that crosses there, and `mirror[slot]` the entry's index in that line. Only rows use `coefficient[slot]`.
 * Capacities are powers of two, and outgrown blocks wait in one free list per capacity, chained through `other`.
 * Linking may move lines and replace the arena's arrays.
 */
export class SparseMatrix {
  start = new Int32Array(0);
  size = new Int32Array(0);
  other = new Int32Array(0);
  mirror = new Int32Array(0);
  coefficient = new Float64Array(0);
  private capacity = new Int32Array(0);
  private used = 0;
  private readonly freeBlocks: number[] = new Array<number>(32).fill(NO_BLOCK);

  reserve(lineCount: number): void {
    this.start = grown(this.start, lineCount);
    this.size = grown(this.size, lineCount);
    this.capacity = grown(this.capacity, lineCount);
  }

  /** The variables in a line, as a view that lasts until the matrix changes. */
  crossings(line: number): Int32Array {
    return this.other.subarray(this.start[line], this.start[line] + this.size[line]);
  }

  /** Appends an entry to a row, and returns its slot. */
  link(row: number, column: number): number {
    const { size, capacity, start } = this;
    if (size[row] === capacity[row]) this.enlarge(row);
    if (size[column] === capacity[column]) this.enlarge(column);
    const inRow = size[row]++;
    const inColumn = size[column]++;
    const rowSlot = start[row] + inRow;
    const columnSlot = start[column] + inColumn;
    const { other, mirror } = this;
    other[rowSlot] = column;
    mirror[rowSlot] = inColumn;
    other[columnSlot] = row;
    mirror[columnSlot] = inRow;
    return rowSlot;
  }

  /** Removes an entry of a row. The row's last entry takes its place. */
  unlink(row: number, index: number): void {
    const slot = this.start[row] + index;
    this.remove(this.other[slot], this.mirror[slot]);
    this.remove(row, index);
    this.coefficient[slot] = this.coefficient[this.start[row] + this.size[row]];
  }

  clearRow(row: number): void {
    const { other, mirror } = this;
    const first = this.start[row];
    for (let slot = first + this.size[row] - 1; slot >= first; slot--) this.remove(other[slot], mirror[slot]);
    this.size[row] = 0;
  }

  private remove(line: number, index: number): void {
    const { start, other, mirror } = this;
    const last = --this.size[line];
    if (index === last) return;
    const first = start[line];
    const crossing = other[first + last];
    const position = mirror[first + last];
    other[first + index] = crossing;
    mirror[first + index] = position;
    mirror[start[crossing] + position] = index;
  }

  private enlarge(line: number): void {
    const from = this.start[line];
    const count = this.capacity[line];
    this.capacity[line] = Math.max(LEAST_CAPACITY, 2 * count);
    const to = (this.start[line] = this.allocate(this.capacity[line]));
    if (count === 0) return;
    const { other, mirror, coefficient, freeBlocks } = this;
    for (let i = 0; i < count; i++) {
      other[to + i] = other[from + i];
      mirror[to + i] = mirror[from + i];
      coefficient[to + i] = coefficient[from + i];
    }
    other[from] = freeBlocks[Math.clz32(count)];
    freeBlocks[Math.clz32(count)] = from;
  }

  private allocate(capacity: number): number {
    const free = this.freeBlocks[Math.clz32(capacity)];
    if (free !== NO_BLOCK) {
      this.freeBlocks[Math.clz32(capacity)] = this.other[free];
      return free;
    }
    this.used += capacity;
    if (this.used > this.other.length) {
      const length = Math.max(64, 2 * this.used);
      this.other = grown(this.other, length);
      this.mirror = grown(this.mirror, length);
      this.coefficient = grown(this.coefficient, length);
    }
    return this.used - capacity;
  }
}
