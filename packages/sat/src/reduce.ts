import { type Arena, type ClauseRef, FLAGS, GARBAGE, GRACE_MASK, GRACE_UNIT, REMOVABLE } from './arena.js';
import { collectGarbage, variableImpliedBy } from './collect.js';
import type { State } from './state.js';
import { deleteClause } from './trace.js';

/** Clauses with this little glue are kept for good (Audemard and Simon, 2009). */
export const CORE_GLUE = 2;
/** Up to this glue, taking part in a conflict saves a clause from two reductions instead of one (Oh, 2015). */
export const MIDDLE_GLUE = 6;
const DROPPED_SHARE = 0.75;

export function markUsed(arena: Arena, clause: ClauseRef): void {
  const grace = arena.glue(clause) <= MIDDLE_GLUE ? 2 * GRACE_UNIT : GRACE_UNIT;
  arena.words[clause + FLAGS] = (arena.words[clause + FLAGS] & ~GRACE_MASK) | grace;
}

/** Drops most of the removable clauses that have lain idle, those with the most glue first. */
export function reduce(state: State): void {
  const { arena } = state;
  const idle: ClauseRef[] = [];
  for (let i = 0; i < arena.refs.size; i++) {
    const clause = arena.refs.items[i];
    if (!arena.has(clause, REMOVABLE) || arena.has(clause, GARBAGE) || arena.size(clause) === 2) continue;
    if (arena.has(clause, GRACE_MASK)) arena.words[clause + FLAGS] -= GRACE_UNIT;
    else if (arena.glue(clause) > CORE_GLUE && variableImpliedBy(state, clause) < 0) idle.push(clause);
  }
  idle.sort((a, b) => arena.glue(b) - arena.glue(a) || arena.size(b) - arena.size(a));
  for (let i = 0; i < DROPPED_SHARE * idle.length; i++) deleteClause(state, idle[i]);
  state.statistics.reductions++;
  collectGarbage(state);
}
