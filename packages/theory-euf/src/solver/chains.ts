import { grown } from '@dpllt/core';

/** No entry, no node, no literal. */
export const NONE = -1;

/**
 * A hash table of integers that loses its entries in the reverse order of their arrival, which is all that
 * backtracking needs. The caller compares items; the table knows only their hashes.
 *
 * An entry is an offset into `entries`, where it has three words: hash, item, and the next older entry of its bucket.
 */
export class HashChains {
  private buckets = new Int32Array(8).fill(NONE);
  private entries = new Int32Array(3 * 4);
  private end = 0;

  add(hash: number, item: number): void {
    if (this.end === this.entries.length) this.grow();
    this.entries[this.end] = hash;
    this.entries[this.end + 1] = item;
    this.link(this.end);
    this.end += 3;
  }

  removeNewest(): void {
    const { buckets, entries } = this;
    this.end -= 3;
    buckets[entries[this.end] & (buckets.length - 1)] = entries[this.end + 2];
  }

  /** The newest entry with this hash. */
  first(hash: number): number {
    return this.seek(this.buckets[hash & (this.buckets.length - 1)], hash);
  }

  /** The next older entry with the same hash. */
  next(entry: number): number {
    return this.seek(this.entries[entry + 2], this.entries[entry]);
  }

  item(entry: number): number {
    return this.entries[entry + 1];
  }

  private seek(start: number, hash: number): number {
    const { entries } = this;
    let entry = start;
    while (entry !== NONE && entries[entry] !== hash) entry = entries[entry + 2];
    return entry;
  }

  private link(entry: number): void {
    const { buckets, entries } = this;
    const bucket = entries[entry] & (buckets.length - 1);
    entries[entry + 2] = buckets[bucket];
    buckets[bucket] = entry;
  }

  private grow(): void {
    this.entries = grown(this.entries, 4 * this.entries.length);
    this.buckets = new Int32Array(4 * this.buckets.length).fill(NONE);
    for (let entry = 0; entry < this.end; entry += 3) this.link(entry);
  }
}

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The same hash for both orders. */
export function hashOfPair(a: number, b: number): number {
  return a < b ? mix(mix(0, a), b) : mix(mix(0, b), a);
}
