import { type ClauseRef, FLAGS, GARBAGE, SIZE, SUBSUMPTION_TRIED } from '../arena.js';
import { type Literal, NO_LITERAL } from '../literal.js';
import type { State } from '../state.js';
import { END, LIST_SIZE, START } from '../watches.js';
import { type Occurrences, signatureOf } from './occurrences.js';

const MAX_OCCURRENCES = 1000;

/**
 * Deletes the clauses that contain this one, and shortens those that contain it but for one negated literal
 * (backward subsumption and self-subsuming resolution; Eén and Biere, 2005).
 */
export function subsumeWith(state: State, occurrences: Occurrences, clause: ClauseRef): void {
  const { arena, seen, statistics } = state;
  const { words } = arena;
  const { counts } = occurrences;
  if (arena.has(clause, GARBAGE)) return;
  words[clause + FLAGS] |= SUBSUMPTION_TRIED;
  const size = words[clause + SIZE];
  let rarest = words[clause];
  for (let at = clause + 1; at < clause + size; at++) {
    if (counts[words[at]] + counts[words[at] ^ 1] < counts[rarest] + counts[rarest ^ 1]) rarest = words[at];
  }
  statistics.ticks += size;
  if (counts[rarest] + counts[rarest ^ 1] > MAX_OCCURRENCES) return;

  const { lists, pool } = occurrences.index;
  const signature = signatureOf(words, clause);
  /** Pairs of a clause and the literal that it loses, or `NO_LITERAL` if it goes altogether. */
  const found: number[] = [];
  state.setSeen(clause, 1);
  for (let literal = rarest & ~1; literal <= (rarest | 1); literal++) {
    const start = lists[LIST_SIZE * literal + START];
    const end = lists[LIST_SIZE * literal + END];
    statistics.ticks += (end - start) >> 3;
    for (let at = start; at < end; at += 2) {
      const other = pool[at + 1];
      if ((signature & ~pool[at]) !== 0 || other === clause || words[other + FLAGS] & GARBAGE) continue;
      let shared = 0;
      let negated: Literal = NO_LITERAL;
      for (let i = other, otherEnd = other + words[other + SIZE]; i < otherEnd; i++) {
        if (seen[words[i]]) shared++;
        else if (seen[words[i] ^ 1]) negated = words[i];
      }
      statistics.ticks += 1 + (words[other + SIZE] >> 2);
      if (shared === size || (shared === size - 1 && negated !== NO_LITERAL)) found.push(other, negated);
    }
  }
  state.setSeen(clause, 0);

  for (let i = 0; i < found.length; i += 2) {
    if (found[i + 1] === NO_LITERAL) occurrences.delete(found[i]);
    else occurrences.strengthen(found[i], found[i + 1]);
  }
  statistics.subsumedClauses += found.length / 2;
  occurrences.propagate();
}
