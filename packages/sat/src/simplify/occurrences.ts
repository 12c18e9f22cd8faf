import { type ClauseRef, GARBAGE, NO_CLAUSE, REMOVABLE, SIZE, SUBSUMPTION_TRIED } from '../arena.js';
import { normalize } from '../integrate.js';
import type { Literal } from '../literal.js';
import type { State } from '../state.js';
import { IntStack } from '../storage.js';
import { deleteClause, refute, traceLearned } from '../trace.js';
import { END, LIST_SIZE, START, Watches } from '../watches.js';

/** One bit for each variable of the clause, modulo 32. A subset's signature has no bit that the superset's lacks. */
export function signatureOf(words: Int32Array, clause: ClauseRef): number {
  let signature = 0;
  for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) signature |= 1 << (words[at] >> 1);
  return signature;
}

/**
 * The permanent clauses by each of their literals, for work at level 0. The solver's watches go stale meanwhile.
 * The lists are laid out like watches, with the clause's signature in place of a blocker, and shed garbage lazily.
 */
export class Occurrences {
  readonly index = new Watches();
  /** By literal: the live clauses that contain it. */
  readonly counts: Int32Array;
  /** The clauses that have yet to be tried for subsuming others. */
  readonly untried = new IntStack();
  /** The variables that have lost a clause, perhaps more than once each. */
  readonly touched = new IntStack();
  private readonly scratch = new IntStack();
  private propagated: number;

  constructor(private readonly state: State) {
    this.index.reserve(2 * state.variableCount);
    this.counts = new Int32Array(2 * state.variableCount);
    this.propagated = state.trailSize;
  }

  /** Enters a clause of the arena, if it is live and permanent. */
  connect(clause: ClauseRef): void {
    const { arena, statistics } = this.state;
    if (arena.has(clause, GARBAGE | REMOVABLE)) return;
    const { words } = arena;
    const signature = signatureOf(words, clause);
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
      this.index.add(words[at], signature, clause);
      this.counts[words[at]]++;
    }
    if (!arena.has(clause, SUBSUMPTION_TRIED)) this.untried.push(clause);
    statistics.ticks += words[clause + SIZE];
  }

  clausesWith(literal: Literal): ClauseRef[] {
    const { arena, statistics } = this.state;
    const { lists, pool } = this.index;
    const list = LIST_SIZE * literal;
    const clauses: ClauseRef[] = [];
    let write = lists[list + START];
    for (let read = write; read < lists[list + END]; read += 2) {
      statistics.ticks++;
      if (arena.has(pool[read + 1], GARBAGE)) continue;
      pool[write++] = pool[read];
      clauses.push((pool[write++] = pool[read + 1]));
    }
    lists[list + END] = write;
    return clauses;
  }

  /** Adds a consequence of the clauses. A unit is assigned, and waits for `propagate`. */
  derive(literals: IntStack): void {
    const { state } = this;
    if (state.refuted || !normalize(state, literals.items, 0, literals.size)) return;
    if (state.clause.size === 0) return refute(state);
    traceLearned(state);
    if (state.clause.size === 1) state.assign(state.clause.items[0], NO_CLAUSE);
    else this.connect(state.arena.add(state.clause, 0));
  }

  /** Replaces the clause by a copy without the literal. */
  strengthen(clause: ClauseRef, literal: Literal): void {
    const { scratch } = this;
    const { words } = this.state.arena;
    scratch.size = 0;
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
      if (words[at] !== literal) scratch.push(words[at]);
    }
    this.derive(scratch);
    this.delete(clause);
  }

  delete(clause: ClauseRef): void {
    this.disconnect(clause);
    deleteClause(this.state, clause);
  }

  /** Accounts for a clause that is about to become garbage. */
  disconnect(clause: ClauseRef): void {
    const { words } = this.state.arena;
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
      this.counts[words[at]]--;
      this.touched.push(words[at] >> 1);
    }
  }

  /** Clears the clauses of the new units. */
  propagate(): void {
    const { state } = this;
    while (this.propagated < state.trailSize && !state.refuted) {
      const unit = state.trail[this.propagated++];
      for (const clause of this.clausesWith(unit)) this.delete(clause);
      for (const clause of this.clausesWith(unit ^ 1)) this.strengthen(clause, unit ^ 1);
    }
  }
}
