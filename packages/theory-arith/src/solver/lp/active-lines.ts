import { grown } from '@dpllt/core';

export const NONE = -1;

/**
 * The rows, or the columns, that an elimination has still to work on. Line `k` has `length[k]` entries from `start[k]`,
 * and moves to the end of the pool when it outgrows its room. Lines of one length are linked, to find short ones fast.
 */
export class ActiveLines {
  start = new Int32Array(0);
  length = new Int32Array(0);
  index = new Int32Array(256);
  value = new Float64Array(256);
  /** By length: the first line in the list. */
  first = new Int32Array(1);
  next = new Int32Array(0);
  private previous = new Int32Array(0);
  private room = new Int32Array(0);
  private used = 0;

  /** Starts over with `count` empty lines, none of them linked. */
  reset(count: number): void {
    if (count > this.start.length) {
      this.start = new Int32Array(2 * count);
      this.length = new Int32Array(2 * count);
      this.room = new Int32Array(2 * count);
      this.next = new Int32Array(2 * count);
      this.previous = new Int32Array(2 * count);
      this.first = new Int32Array(2 * count + 1);
    }
    this.length.fill(0, 0, count);
    this.room.fill(0, 0, count);
    this.first.fill(NONE, 0, count + 1);
    this.used = 0;
  }

  /** A line's length may change only while it is unlinked. */
  append(line: number, index: number, value: number): void {
    if (this.length[line] === this.room[line]) this.relocate(line);
    const entry = this.start[line] + this.length[line]++;
    this.index[entry] = index;
    this.value[entry] = value;
  }

  /** The entry with that index, which must be there. */
  find(line: number, index: number): number {
    let entry = this.start[line];
    while (this.index[entry] !== index) entry++;
    return entry;
  }

  /** Removes an entry, and returns its value. */
  take(line: number, index: number): number {
    const entry = this.find(line, index);
    const last = this.start[line] + --this.length[line];
    const taken = this.value[entry];
    this.index[entry] = this.index[last];
    this.value[entry] = this.value[last];
    return taken;
  }

  largest(line: number): number {
    let most = 0;
    for (let entry = this.start[line], end = entry + this.length[line]; entry < end; entry++) {
      most = Math.max(most, Math.abs(this.value[entry]));
    }
    return most;
  }

  link(line: number): void {
    const after = this.first[this.length[line]];
    this.first[this.length[line]] = line;
    this.previous[line] = NONE;
    this.next[line] = after;
    if (after !== NONE) this.previous[after] = line;
  }

  unlink(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before === NONE) this.first[this.length[line]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }

  private relocate(line: number): void {
    const length = this.length[line];
    const from = this.start[line];
    const to = this.used;
    this.used += this.room[line] = 2 * length + 6;
    if (this.used > this.index.length) {
      this.index = grown(this.index, 2 * this.used);
      this.value = grown(this.value, 2 * this.used);
    }
    const { index, value } = this;
    for (let offset = 0; offset < length; offset++) {
      index[to + offset] = index[from + offset];
      value[to + offset] = value[from + offset];
    }
    this.start[line] = to;
  }
}
