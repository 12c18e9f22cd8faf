import { type ClauseRef, NO_CLAUSE, REMOVABLE } from './arena.js';
import type { Literal } from './literal.js';
import { markUsed } from './reduce.js';
import type { EliminatedClauses } from './simplify/eliminated.js';
import { ELIMINATED } from './roles.js';
import type { State } from './state.js';
import { IntStack } from './storage.js';
import { refute, traceLearned, tracePropagations } from './trace.js';

/** The glue that stands for "never drop this clause". */
const PERMANENT = -1;

/** Clauses that wait for a safe point. From `head` on, each is its size, its glue and its literals. */
export class ClauseQueue {
  private readonly words = new IntStack();
  private head = 0;

  constructor(
    private readonly state: State,
    private readonly eliminated: EliminatedClauses,
  ) {}

  get isEmpty(): boolean {
    return this.words.size === 0;
  }

  push(literals: readonly Literal[], removable: boolean, glue = literals.length): void {
    const { words } = this;
    words.push(literals.length);
    words.push(removable ? glue : PERMANENT);
    for (let i = 0; i < literals.length; i++) words.push(literals[i]);
  }

  /** Undoes the variable's elimination, if need be. */
  revive(variable: number): void {
    if (this.state.roles[variable] === ELIMINATED) this.eliminated.restore(variable, this);
  }

  /** Adds the waiting clauses to the formula, up to the first that is a conflict at the level that it leaves. */
  integrate(): ClauseRef {
    const { state, words } = this;
    let conflict = NO_CLAUSE;
    while (this.head < words.size && conflict === NO_CLAUSE) {
      const size = words.items[this.head];
      const glue = words.items[this.head + 1];
      const start = this.head + 2;
      this.head = start + size;
      if (state.refuted || !normalize(state, words.items, start, this.head)) continue;
      for (let i = 0; i < state.clause.size; i++) this.revive(state.clause.items[i] >> 1);
      if (state.clause.size < size && state.clause.size > 0) traceLearned(state);
      conflict = install(state, glue);
    }
    if (this.head === words.size) this.head = words.size = 0;
    return conflict;
  }
}

/** Fills `state.clause`, leaving out repeats and what is false at level 0. Returns false if it is true for good. */
export function normalize(state: State, literals: Int32Array, start: number, end: number): boolean {
  const { clause, seen, values, levels } = state;
  let needed = true;
  clause.size = 0;
  for (let at = start; at < end && needed; at++) {
    const literal = literals[at];
    if (values[literal] !== 0 && levels[literal >> 1] === 0) needed = values[literal] < 0;
    else if (seen[literal ^ 1]) needed = false;
    else if (!seen[literal]) {
      seen[literal] = 1;
      clause.push(literal);
    }
  }
  for (let i = 0; i < clause.size; i++) seen[clause.items[i]] = 0;
  return needed;
}

/**
 * Adds `state.clause` under any assignment. If it would have propagated or failed at an earlier level, the search goes
 * back there. Returns the clause if it is a conflict.
 */
export function install(state: State, glue: number): ClauseRef {
  const { clause, arena, values, levels } = state;
  if (clause.size === 0) {
    refute(state);
    return NO_CLAUSE;
  }
  if (clause.size === 1) {
    state.backtrack(0, 'backjump');
    state.assign(clause.items[0], NO_CLAUSE);
    return NO_CLAUSE;
  }
  const first = selectWatch(state, 0);
  const second = selectWatch(state, 1);
  const added = arena.add(clause, glue === PERMANENT ? 0 : REMOVABLE);
  if (glue !== PERMANENT) {
    arena.setGlue(added, glue);
    markUsed(arena, added);
  }
  state.watches.attach(arena, added);
  if (values[second] >= 0 || values[first] > 0) return NO_CLAUSE;
  state.backtrack(levels[second >> 1], 'backjump');
  if (values[first] < 0) return added;
  state.assign(first, added);
  tracePropagations(state, state.trailSize - 1);
  return NO_CLAUSE;
}

/** Swaps into `position` a literal from there on that is not false, or else the one that became false last. */
function selectWatch(state: State, position: number): Literal {
  const { values, levels } = state;
  const { items, size } = state.clause;
  let best = position;
  for (let i = position + 1; i < size && values[items[best]] < 0; i++) {
    if (values[items[i]] >= 0 || levels[items[i] >> 1] > levels[items[best] >> 1]) best = i;
  }
  const watch = items[best];
  items[best] = items[position];
  items[position] = watch;
  return watch;
}
