import type { Term } from '@dpllt/core';

const NONE: ReadonlySet<Term> = new Set();

export function variablesOf({ operator, args }: Term): readonly Term[] {
  return operator.spec.isBinder ? args.slice(0, -1) : [];
}

/**
 * For each of these terms, which come children first: the variables free in it, among those that some binder binds.
 * A term shares the set of an argument where it can.
 */
export function freeVariables(all: readonly Term[]): (term: Term) => ReadonlySet<Term> {
  const free = new Map<Term, ReadonlySet<Term>>();
  const freeIn = (term: Term): ReadonlySet<Term> => free.get(term) ?? NONE;
  for (const term of all) for (const variable of variablesOf(term)) free.set(variable, new Set([variable]));
  if (free.size === 0) return freeIn;
  for (const term of all) {
    if (term.args.length === 0) continue;
    const bound = new Set(variablesOf(term));
    const inner = bound.size > 0 ? freeIn(term.args.at(-1)!) : union(term.args.map(freeIn));
    free.set(term, bound.size > 0 ? new Set([...inner].filter((variable) => !bound.has(variable))) : inner);
  }
  return freeIn;
}

export function union(sets: readonly ReadonlySet<Term>[]): ReadonlySet<Term> {
  const largest = sets.reduce((most, set) => (set.size > most.size ? set : most), NONE);
  const others = sets.flatMap((set) => (set === largest ? [] : [...set].filter((member) => !largest.has(member))));
  return others.length === 0 ? largest : new Set([...largest, ...others]);
}
