import type { Evidence, Term, TermStore } from '@dpllt/core';
import { checkBitVectorLemma } from './rules.js';

/** How far below a lemma's formulas its subject may be. */
const SUBJECT_DEPTH = 5;

/** Finds the evidence by trying the rule. Lemmas that hold by congruence have none, and are left to that. */
export function justify(clause: readonly Term[], terms: TermStore): Evidence | undefined {
  if (checkBitVectorLemma(clause, [], terms)) return [];
  let candidates = clause;
  for (let depth = 0; depth < SUBJECT_DEPTH; depth++) {
    const subject = candidates.find((term) => checkBitVectorLemma(clause, [term], terms));
    if (subject) return [subject];
    candidates = [...new Set(candidates.flatMap(({ args }) => args))];
  }
  return undefined;
}
