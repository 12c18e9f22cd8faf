// Normal forms and circuits depend on the order in which terms were made, which a script does not keep. So that a worker
// comes to the same atoms and gates as the caller, it makes its terms in the caller's order. Each is told by a hash of
// its structure; a collision only spoils the order a little.
import { EQ, type Operator, type Term, fold } from '@dpllt/core';

type Symbols = ReadonlyMap<Operator, string>;

/** The hashes of all subterms, oldest first. */
export function orderOf(formulas: readonly Term[], symbols: Symbols): Int32Array {
  const byAge = [...hashesOf(formulas, symbols)].sort(([a], [b]) => a.id - b.id);
  return Int32Array.from(byAge, ([, hash]) => hash);
}

/** Those subterms that `order` has, in that order. */
export function inOrder(formulas: readonly Term[], symbols: Symbols, order: Int32Array): Term[] {
  const byHash = new Map(Array.from(hashesOf(formulas, symbols), ([term, hash]) => [hash, term]));
  return Array.from(order).flatMap((hash) => byHash.get(hash) ?? []);
}

function hashesOf(formulas: readonly Term[], symbols: Symbols): Map<Term, number> {
  const hashes = new Map<Term, number>();
  const seeds = new Map<Operator, number>();
  const hashOf = ({ operator, sort, value }: Term, args: number[]): number => {
    if (value !== undefined) return hashText(sort.format(value));
    if (!seeds.has(operator)) seeds.set(operator, hashText(symbols.get(operator) ?? `${operator}`));
    // An equality's sides are stored in the order of their ages.
    return (operator === EQ ? args.sort((a, b) => a - b) : args).reduce(mix, seeds.get(operator)!);
  };
  for (const formula of formulas) fold(formula, hashOf, hashes);
  return hashes;
}

function hashText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

function mix(hash: number, part: number): number {
  const product = Math.imul(hash + 1, 0x85ebca6b) ^ Math.imul(part, 0x9e3779b1);
  return product ^ (product >>> 15);
}
