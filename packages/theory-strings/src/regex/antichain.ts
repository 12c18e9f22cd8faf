import { Kind, type Regex } from './regex.js';

/** Only so many states are kept for each positive part, since each new state is compared with them all. */
const MAX_RIVALS = 24;

/**
 * The states that a search for a word has seen, as far as they have the form "p, but none of s". One that excludes more
 * than an earlier one can lead to no word that the earlier one misses. That spares a complement most of its subsets
 * (De Wulf, Doyen, Henzinger and Raskin, "Antichains").
 */
export class Antichain {
  private readonly exclusionsByPositive = new Map<string, (readonly Regex[])[]>();

  /** Returns false, and does nothing, if the state is known to lie within an earlier one. */
  admit(state: Regex): boolean {
    if (state.kind !== Kind.Inter && state.kind !== Kind.Complement) return true;
    const sides = state.kind === Kind.Inter ? state.args : [state];
    const excluded: Regex[] = [];
    let key = '';
    for (const { kind, args, id } of sides) {
      if (kind !== Kind.Complement) key += `${id} `;
      else for (const each of args[0].kind === Kind.Union ? args[0].args : args) excluded.push(each);
    }
    if (excluded.length === 0) return true;
    const rivals = this.exclusionsByPositive.get(key) ?? [];
    if (rivals.some((rival) => isCovered(rival, excluded))) return false;
    const kept = rivals.filter((rival) => !isCovered(excluded, rival));
    this.exclusionsByPositive.set(key, kept.length < MAX_RIVALS ? [...kept, excluded] : kept);
    return true;
  }
}

function isCovered(some: readonly Regex[], others: readonly Regex[]): boolean {
  return some.every((each) => others.includes(each) || others.some((other) => hasWiderCounts(other, each)));
}

/** r{1,9}s has all the words of r{2,5}s. */
function hasWiderCounts(wide: Regex, narrow: Regex): boolean {
  if (wide.kind === Kind.Concat && narrow.kind === Kind.Concat && wide.args[1] === narrow.args[1]) {
    [wide, narrow] = [wide.args[0], narrow.args[0]];
  }
  if (wide.kind !== Kind.Loop || narrow.kind !== Kind.Loop) return false;
  return wide.args[0] === narrow.args[0] && wide.least <= narrow.least && narrow.most <= wide.most;
}
