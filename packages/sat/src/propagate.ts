import { type ClauseRef, NO_CLAUSE, SEARCH_FROM, SIZE } from './arena.js';
import type { State } from './state.js';
import { END, LIST_SIZE, START } from './watches.js';

/**
 * Unit propagation with two watched literals (Moskewicz et al., 2001). Returns a false clause, or `NO_CLAUSE` at the
 * fixpoint. A watched literal stays false only in a clause that is true.
 */
export function propagate(state: State): ClauseRef {
  const { values, trail, watches } = state;
  const { words } = state.arena;
  const { lists } = watches;
  let { pool } = watches;
  let head = state.propagated;
  let conflict = NO_CLAUSE;
  let ticks = 0;

  while (conflict === NO_CLAUSE && head < state.trailSize) {
    const falsified = trail[head++] ^ 1;
    const list = LIST_SIZE * falsified;
    const end = lists[list + END];
    let read = lists[list + START];
    let write = read;
    ticks += 1 + ((end - read) >> 4);

    while (read < end) {
      const blocker = (pool[write++] = pool[read++]);
      const clause = (pool[write++] = pool[read++]);
      const blockerValue = values[blocker];
      if (blockerValue > 0) continue;

      if (clause < 0) {
        if (blockerValue < 0) {
          conflict = ~clause;
          break;
        }
        state.assign(blocker, ~clause);
        continue;
      }

      ticks++;
      const other = words[clause] ^ words[clause + 1] ^ falsified;
      const otherValue = values[other];
      if (otherValue > 0) {
        pool[write - 2] = other;
        continue;
      }

      // Look for a literal that is not false, going once around the clause.
      const clauseEnd = clause + words[clause + SIZE];
      const middle = clause + words[clause + SEARCH_FROM];
      let at = middle;
      while (at < clauseEnd && values[words[at]] < 0) at++;
      if (at === clauseEnd) {
        at = clause + 2;
        while (at < middle && values[words[at]] < 0) at++;
        if (at === middle) {
          if (otherValue < 0) {
            conflict = clause;
            break;
          }
          state.assign(other, clause);
          continue;
        }
      }

      const replacement = words[at];
      words[clause + SEARCH_FROM] = at - clause;
      if (values[replacement] > 0) {
        pool[write - 2] = replacement;
        continue;
      }
      words[clause] = other;
      words[clause + 1] = replacement;
      words[at] = falsified;
      write -= 2;
      watches.add(replacement, other, clause);
      pool = watches.pool;
    }

    while (read < end) pool[write++] = pool[read++];
    lists[list + END] = write;
  }

  state.statistics.propagations += head - state.propagated;
  state.statistics.ticks += ticks;
  state.propagated = head;
  return conflict;
}
