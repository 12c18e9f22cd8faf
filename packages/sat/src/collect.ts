import { type ClauseRef, FLAGS, GARBAGE, HEADER_SIZE, NO_CLAUSE, SEARCH_FROM, SIZE } from './arena.js';
import type { State } from './state.js';
import { deleteClause, traceDerived } from './trace.js';

/** The variable whose reason the clause is, or -1. An implied literal is always among the first two. */
export function variableImpliedBy(state: State, clause: ClauseRef): number {
  const { words } = state.arena;
  for (let at = clause, end = clause + Math.min(2, words[clause + SIZE]); at < end; at++) {
    if (state.values[words[at]] > 0 && state.reasons[words[at] >> 1] === clause) return words[at] >> 1;
  }
  return -1;
}

/** Slides the live clauses and the reasons together, and watches them anew. Works at any level. */
export function collectGarbage(state: State): void {
  const { arena } = state;
  const { words, refs } = arena;
  let end = 0;
  let kept = 0;
  for (let i = 0; i < refs.size; i++) {
    const clause = refs.items[i];
    const moved = end + HEADER_SIZE;
    const size = words[clause + SIZE];
    const garbage = (words[clause + FLAGS] & GARBAGE) !== 0;
    if (garbage || moved !== clause) {
      const implied = variableImpliedBy(state, clause);
      if (implied >= 0) state.reasons[implied] = moved;
      else if (garbage) continue;
      for (let offset = -HEADER_SIZE; offset < size; offset++) words[moved + offset] = words[clause + offset];
    }
    refs.items[kept++] = moved;
    end = moved + size;
  }
  refs.size = kept;
  arena.end = end;
  arena.wasted = 0;
  state.watches.rebuild(arena);
}

/** Makes the units from `trail[from]` on stand by themselves, so that their reasons may be deleted. */
export function detachUnits(state: State, from: number): void {
  for (let i = from; i < state.unitCount; i++) {
    const unit = state.trail[i];
    if (state.reasons[unit >> 1] < 0) continue;
    traceDerived(state, [unit]);
    state.reasons[unit >> 1] = NO_CLAUSE;
  }
}

/** At level 0, fully propagated and with all units detached: deletes the true clauses and the false literals. */
export function removeFixedLiterals(state: State): void {
  const { arena, values } = state;
  const { words, refs } = arena;
  for (let i = 0; i < refs.size; i++) {
    const clause = refs.items[i];
    if (words[clause + FLAGS] & GARBAGE) continue;
    const end = clause + words[clause + SIZE];
    let anyTrue = false;
    let anyFalse = false;
    for (let at = clause; at < end && !anyTrue; at++) {
      anyTrue = values[words[at]] > 0;
      anyFalse ||= values[words[at]] < 0;
    }
    if (anyTrue) deleteClause(state, clause);
    else if (anyFalse) removeFalseLiterals(state, clause);
  }
  collectGarbage(state);
}

function removeFalseLiterals(state: State, clause: ClauseRef): void {
  const { arena, values, observer } = state;
  const { words } = arena;
  const before = observer && arena.literals(clause);
  let kept = clause;
  for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
    if (values[words[at]] === 0) words[kept++] = words[at];
  }
  words[clause + SIZE] = kept - clause;
  words[clause + SEARCH_FROM] = 2;
  if (!before) return;
  traceDerived(state, arena.literals(clause));
  observer.deleted?.(before);
}
