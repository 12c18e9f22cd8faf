import type { Literal } from './literal.js';
import { copyRange, grown, IntStack } from './storage.js';

/** The offset of a clause's first literal in the arena. Collecting garbage changes it. */
export type ClauseRef = number;

export const NO_CLAUSE = -1;

/** The words of a clause's header, counted from its first literal. */
export const SIZE = -1;
/** The position at which the last search for a new watch succeeded (Gent, 2013). */
export const SEARCH_FROM = -2;
/** The flags below, and above them the glue: the number of decision levels that the clause has spanned at best. */
export const FLAGS = -3;
export const HEADER_SIZE = 3;

/** The clause follows from the others, so reduction may drop it. */
export const REMOVABLE = 1;
/** The clause is no part of the formula. It stays in the arena while it is a literal's reason. */
export const GARBAGE = 2;
/** Two bits that count the reductions which the clause survives without taking part in another conflict. */
export const GRACE_UNIT = 4;
export const GRACE_MASK = 12;
/** Simplification has had its turn with the clause. */
export const SUBSUMPTION_TRIED = 16;
export const VIVIFIED = 32;
const GLUE_SHIFT = 8;
const FLAG_MASK = (1 << GLUE_SHIFT) - 1;
const MAX_GLUE = 1 << 20;

/**
 * All clauses, back to back in one array: a header, then the literals.
 * `refs` lists them in order of address. The first two literals of a clause are the watched ones.
 */
export class Arena {
  words = new Int32Array(16);
  end = 0;
  readonly refs = new IntStack();
  /** The words that garbage takes up. */
  wasted = 0;

  /** Copies the literals into a new clause. May replace `words`. */
  add(literals: IntStack, flags: number): ClauseRef {
    const { items, size } = literals;
    const clause = this.end + HEADER_SIZE;
    this.end = clause + size;
    if (this.end > this.words.length) this.words = grown(this.words, Math.max(256, 2 * this.end));
    const words = this.words;
    words[clause + SIZE] = size;
    words[clause + SEARCH_FROM] = 2;
    words[clause + FLAGS] = flags;
    for (let i = 0; i < size; i++) words[clause + i] = items[i];
    this.refs.push(clause);
    return clause;
  }

  size(clause: ClauseRef): number {
    return this.words[clause + SIZE];
  }

  /** Whether the clause has any of these flags. */
  has(clause: ClauseRef, flags: number): boolean {
    return (this.words[clause + FLAGS] & flags) !== 0;
  }

  glue(clause: ClauseRef): number {
    return this.words[clause + FLAGS] >> GLUE_SHIFT;
  }

  setGlue(clause: ClauseRef, glue: number): void {
    this.words[clause + FLAGS] = (this.words[clause + FLAGS] & FLAG_MASK) | (Math.min(glue, MAX_GLUE) << GLUE_SHIFT);
  }

  literals(clause: ClauseRef): Literal[] {
    return copyRange(this.words, clause, clause + this.size(clause));
  }

  discard(clause: ClauseRef): void {
    this.words[clause + FLAGS] |= GARBAGE;
    this.wasted += HEADER_SIZE + this.size(clause);
  }
}
