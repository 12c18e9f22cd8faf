import { grown } from '@dpllt/sat';
import type { Term } from './term.js';

const PAGE_BITS = 6;
const PAGE_SIZE = 1 << PAGE_BITS;

/**
 * A map from the terms of one store, indexed by their ids: several times faster than a `Map`. It comes in pages, so a
 * few entries cost little however large the store is.
 */
export class TermMap<T> {
  private readonly pages: ((T | undefined)[] | undefined)[] = [];

  get({ id }: Term): T | undefined {
    const page = id >> PAGE_BITS < this.pages.length ? this.pages[id >> PAGE_BITS] : undefined;
    return page === undefined ? undefined : page[id & (PAGE_SIZE - 1)];
  }

  has(term: Term): boolean {
    return this.get(term) !== undefined;
  }

  set({ id }: Term, entry: T): void {
    const { pages } = this;
    const at = id >> PAGE_BITS;
    // A write far beyond its end would turn the array into a hash table.
    if (at > pages.length) pages.length = at;
    (pages[at] ??= new Array<T | undefined>(PAGE_SIZE))[id & (PAGE_SIZE - 1)] = entry;
  }
}

/** A set of the terms of one store, at a bit each. */
export class TermSet {
  private words = new Int32Array(8);

  has({ id }: Term): boolean {
    return id >> 5 < this.words.length && (this.words[id >> 5] & (1 << id)) !== 0;
  }

  add({ id }: Term): void {
    if (id >> 5 >= this.words.length) this.words = grown(this.words, id >> 4);
    this.words[id >> 5] |= 1 << id;
  }
}
