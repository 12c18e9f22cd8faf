import { type Arena, type ClauseRef, FLAGS, GARBAGE, SIZE } from './arena.js';
import type { Literal } from './literal.js';
import { grown } from './storage.js';

/** The fields of a list's record, which begins at `LIST_SIZE * literal`. All are offsets into the pool. */
export const START = 0;
export const END = 1;
const LIMIT = 2;
export const LIST_SIZE = 3;

/**
 * For each literal, the clauses to visit when it becomes false. All lists share one pool; a full list moves to its end.
 *
 * A watch is two words: a blocker, then the clause. The blocker is another literal of the clause, and while it is
 * true the clause need not be read. A binary clause is stored as `~clause`: its blocker says all there is to know.
 */
export class Watches {
  lists = new Int32Array(0);
  pool = new Int32Array(16);
  private poolEnd = 0;

  reserve(literalCount: number): void {
    this.lists = grown(this.lists, LIST_SIZE * literalCount);
  }

  /** May replace `pool`. Other lists keep their offsets. */
  add(literal: Literal, blocker: Literal, clause: number): void {
    const { lists } = this;
    const list = LIST_SIZE * literal;
    if (lists[list + END] === lists[list + LIMIT]) this.enlarge(list);
    const end = lists[list + END];
    this.pool[end] = blocker;
    this.pool[end + 1] = clause;
    lists[list + END] = end + 2;
  }

  attach(arena: Arena, clause: ClauseRef): void {
    const { words } = arena;
    const tagged = words[clause + SIZE] === 2 ? ~clause : clause;
    this.add(words[clause], words[clause + 1], tagged);
    this.add(words[clause + 1], words[clause], tagged);
  }

  /** Lays all lists out afresh for the live clauses. Binary clauses come first, since they give the best reasons. */
  rebuild(arena: Arena): void {
    const { lists } = this;
    const { words } = arena;
    const { items, size } = arena.refs;
    lists.fill(0);
    for (let i = 0; i < size; i++) {
      if (words[items[i] + FLAGS] & GARBAGE) continue;
      lists[LIST_SIZE * words[items[i]] + LIMIT] += 2;
      lists[LIST_SIZE * words[items[i] + 1] + LIMIT] += 2;
    }
    let end = 0;
    for (let list = 0; list < lists.length; list += LIST_SIZE) {
      const needed = lists[list + LIMIT];
      lists[list + START] = lists[list + END] = end;
      if (needed > 0) end += needed + 2 * (needed >> 2) + 4;
      lists[list + LIMIT] = end;
    }
    this.poolEnd = end;
    if (end > this.pool.length) this.pool = new Int32Array(2 * end);
    this.attachAll(arena, true);
    this.attachAll(arena, false);
  }

  private attachAll(arena: Arena, binary: boolean): void {
    const { words } = arena;
    const { items, size } = arena.refs;
    for (let i = 0; i < size; i++) {
      const clause = items[i];
      if ((words[clause + SIZE] === 2) === binary && !(words[clause + FLAGS] & GARBAGE)) this.attach(arena, clause);
    }
  }

  private enlarge(list: number): void {
    const { lists } = this;
    const from = lists[list + START];
    const length = lists[list + END] - from;
    const to = this.poolEnd;
    this.poolEnd += Math.max(8, 2 * length);
    if (this.poolEnd > this.pool.length) this.pool = grown(this.pool, Math.max(256, 2 * this.poolEnd));
    const { pool } = this;
    for (let i = 0; i < length; i++) pool[to + i] = pool[from + i];
    lists[list + START] = to;
    lists[list + END] = to + length;
    lists[list + LIMIT] = this.poolEnd;
  }
}
