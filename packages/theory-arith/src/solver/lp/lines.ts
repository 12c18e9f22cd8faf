import { grown } from '@dpllt/core';

/** Sparse vectors, stored one after another: line `k` has the entries from `start[k]` up to `start[k + 1]`. */
export class Lines {
  count = 0;
  /** The number of entries, with those of the line that is being written. */
  size = 0;
  start = new Int32Array(16);
  index = new Int32Array(64);
  value = new Float64Array(64);

  /** Keeps the first `count` lines. */
  truncate(count: number): void {
    this.count = count;
    this.size = this.start[count];
  }

  push(index: number, value: number): void {
    if (this.size === this.index.length) this.reserve(this.size + 1);
    this.index[this.size] = index;
    this.value[this.size++] = value;
  }

  endLine(): void {
    if (this.count + 2 > this.start.length) this.start = grown(this.start, 2 * this.start.length);
    this.start[++this.count] = this.size;
  }

  /** Becomes the transpose of `source`, whose indices are below `count`. */
  transpose(source: Lines, count: number): void {
    this.reserve(source.size);
    if (this.start.length < count + 2) this.start = new Int32Array(2 * count + 2);
    const { start, index, value } = this;
    start.fill(0, 0, count + 2);
    for (let entry = 0; entry < source.size; entry++) start[source.index[entry] + 2]++;
    for (let line = 2; line <= count; line++) start[line] += start[line - 1];
    // `start[k + 1]` is the cursor of line k, which ends where line k + 1 starts.
    for (let line = 0; line < source.count; line++) {
      for (let entry = source.start[line]; entry < source.start[line + 1]; entry++) {
        const slot = start[source.index[entry] + 1]++;
        index[slot] = line;
        value[slot] = source.value[entry];
      }
    }
    this.truncate(count);
  }

  /** Adds a multiple of a line to a dense vector. */
  addTo(vector: Float64Array, line: number, factor: number): void {
    const { index, value } = this;
    for (let entry = this.start[line], end = this.start[line + 1]; entry < end; entry++) {
      vector[index[entry]] += factor * value[entry];
    }
  }

  private reserve(size: number): void {
    if (size <= this.index.length) return;
    this.index = grown(this.index, 2 * size);
    this.value = grown(this.value, 2 * size);
  }
}
