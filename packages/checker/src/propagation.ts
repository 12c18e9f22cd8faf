import { NOT, type Term } from '@dpllt/core';

/** A clause as numbers: twice the id of each atom, plus 1 if it is negated. */
export type Literals = readonly number[];

export function literalsOf(formulas: readonly Term[]): Literals {
  return formulas.map(({ id, operator, args }) => (operator === NOT ? 2 * args[0].id + 1 : 2 * id));
}

/** Reverse unit propagation: with the clause false, each hint in turn has one literal left, until one has none. */
export function propagatesToConflict(clause: Literals, hints: readonly Literals[]): boolean {
  const falsified = new Set(clause);
  for (const hint of hints) {
    let open = -1;
    for (const literal of hint) {
      if (falsified.has(literal)) continue;
      if (open >= 0 && open !== literal) return false;
      open = literal;
    }
    if (open < 0) return true;
    falsified.add(open ^ 1);
  }
  return false;
}
