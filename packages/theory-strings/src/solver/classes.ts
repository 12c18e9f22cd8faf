import type { Term } from '@dpllt/core';

/** Terms that the asserted equations make equal. */
export type Class = readonly Term[];

interface Place {
  readonly members: Class;
  /** In a spanning tree of the class: the equation towards the root, and the term at its other end. */
  readonly equation?: Term;
  readonly parent?: Term;
  readonly depth: number;
}

/** The classes under some equations. */
export class Classes {
  private readonly incident = new Map<Term, Term[]>();
  private readonly places = new Map<Term, Place>();

  constructor(equations: readonly Term[]) {
    for (const equation of equations) for (const side of equation.args) append(this.incident, side, equation);
  }

  of(term: Term): Class {
    return this.placeOf(term).members;
  }

  /** The equations that lead from a term to another of its class. */
  explain(a: Term, b: Term): Term[] {
    const equations: Term[] = [];
    while (a !== b) {
      if (this.placeOf(a).depth < this.placeOf(b).depth) [a, b] = [b, a];
      const { equation, parent } = this.placeOf(a);
      equations.push(equation!);
      a = parent!;
    }
    return equations;
  }

  private placeOf(root: Term): Place {
    const { places } = this;
    if (places.has(root)) return places.get(root)!;
    const members = [root];
    places.set(root, { members, depth: 0 });
    for (const parent of members) {
      for (const equation of this.incident.get(parent) ?? []) {
        const other = equation.args[equation.args[0] === parent ? 1 : 0];
        if (places.has(other)) continue;
        places.set(other, { members, equation, parent, depth: places.get(parent)!.depth + 1 });
        members.push(other);
      }
    }
    return places.get(root)!;
  }
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** A small part of the items for which `suffices` still holds. It tries to drop long runs of them first. */
export function minimise<Item>(items: readonly Item[], suffices: (kept: readonly Item[]) => boolean): readonly Item[] {
  let kept = items;
  for (let run = items.length, tries = 0; run >= 1; run = run === 1 ? 0 : Math.ceil(run / 2)) {
    for (let start = 0; start < kept.length && tries++ < MAX_TRIES;) {
      const fewer = kept.filter((_, i) => i < start || i >= start + run);
      if (suffices(fewer)) kept = fewer;
      else start += run;
    }
  }
  return kept;
}

const MAX_TRIES = 100;
