import type { Term } from './term.js';

/** A map from the terms of one store, as an array indexed by their ids: several times faster than a `Map`. */
export class TermMap<T> {
  private readonly entries: (T | undefined)[] = [];

  get(term: Term): T | undefined {
    return term.id < this.entries.length ? this.entries[term.id] : undefined;
  }

  has(term: Term): boolean {
    return this.get(term) !== undefined;
  }

  set(term: Term, entry: T): void {
    // A write far beyond its end would turn the array into a hash table.
    if (term.id >= this.entries.length) this.entries.length = term.id + (term.id >> 1) + 16;
    this.entries[term.id] = entry;
  }
}
