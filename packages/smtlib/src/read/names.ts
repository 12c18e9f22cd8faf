import { type Notation, type Term, quoteSymbol } from '@dpllt/core';
import { excerpt } from '../errors.js';
import type { Definition, SortDefinition } from './scope.js';

const FIRST_CAPACITY = 64;

/** A symbol's spelling together with all that it means just now, so that one look-up resolves it. */
export class Name {
  /** Its meaning under the innermost `let`, quantifier or parameter list; it hides the others. */
  bound: Term | undefined = undefined;
  definition: Definition | undefined = undefined;
  sort: SortDefinition | undefined = undefined;
  /** Why its declaration was refused. */
  refusal: string | undefined = undefined;
  /** Its meaning in the language. */
  notation: Notation | undefined = undefined;
  /** Without bars, it starts a term that is no application. */
  isTermKeyword = false;

  constructor(
    readonly text: string,
    readonly hash: number,
    public nextInBucket: Name | undefined,
  ) {}

  /** The name for a message. */
  toString(): string {
    return quoteSymbol(excerpt(this.text));
  }
}

export function extendHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

/**
 * Finds the one `Name` for a stretch of text without making a string of it.
 * A chained hash table: the buckets are a power of two in number, and no fewer than the names.
 */
export class NameTable {
  private buckets = emptyBuckets(FIRST_CAPACITY);
  private count = 0;
  private nextSweep = FIRST_CAPACITY;

  /** `introduce` gives a new name its meaning in the language. */
  constructor(private readonly introduce: (name: Name) => void) {}

  of(text: string): Name {
    let hash = 0;
    for (let at = 0; at < text.length; at++) hash = extendHash(hash, text.charCodeAt(at));
    return this.at(text, 0, text.length, hash);
  }

  /** `hash` is `extendHash` over the characters from `start` to `end`, starting from 0. */
  at(source: string, start: number, end: number, hash: number): Name {
    // Folded to a small integer, which the engine stores without a box.
    const key = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const bucket = key & (this.buckets.length - 1);
    for (let name = this.buckets[bucket]; name !== undefined; name = name.nextInBucket) {
      if (name.hash === key && spells(source, start, end, name.text)) return name;
    }
    const text = source.slice(start, end);
    const name = new Name(text, key, this.buckets[bucket]);
    this.introduce(name);
    this.buckets[bucket] = name;
    if (++this.count > this.buckets.length) this.refill(this.all(), 4 * this.buckets.length);
    return name;
  }

  all(): Name[] {
    const names: Name[] = [];
    for (const first of this.buckets) for (let name = first; name; name = name.nextInBucket) names.push(name);
    return names;
  }

  /** Between commands: now and then forgets the names that mean nothing, so that a long dialogue stays small. */
  sweep(): void {
    if (this.count < this.nextSweep) return;
    const kept = this.all().filter((name) => name.definition ?? name.sort ?? name.refusal);
    this.nextSweep = 2 * kept.length + FIRST_CAPACITY;
    this.refill(kept, 2 ** Math.ceil(Math.log2(this.nextSweep)));
  }

  private refill(names: readonly Name[], capacity: number): void {
    this.buckets = emptyBuckets(capacity);
    this.count = names.length;
    for (const name of names) {
      const bucket = name.hash & (capacity - 1);
      name.nextInBucket = this.buckets[bucket];
      this.buckets[bucket] = name;
    }
  }
}

function emptyBuckets(capacity: number): (Name | undefined)[] {
  return new Array<Name | undefined>(capacity).fill(undefined);
}

function spells(source: string, start: number, end: number, text: string): boolean {
  if (text.length !== end - start) return false;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) !== source.charCodeAt(start + i)) return false;
  return true;
}
