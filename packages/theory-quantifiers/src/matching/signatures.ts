import { EQ, type Operator, type Term } from '@dpllt/core';

/** Mixes a number into a hash, which stays a small integer. */
export function mix(hash: number, next: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 15) ^ next, 0x9e3779b1);
  return (mixed ^ (mixed >>> 13)) & 0x3fffffff;
}

/** Applications by their symbol and a number for each argument. An equality is found either way round. */
export class Signatures {
  /** An entry whose hash is taken has the next free one. */
  private readonly entries = new Map<number, Term>();
  private readonly seeds = new Map<Operator, number>();

  constructor(private readonly numberOf: (argument: Term) => number) {}

  find(operator: Operator, args: readonly number[]): Term | undefined {
    return this.seeds.has(operator) ? this.entries.get(this.placeOf(operator, args)) : undefined;
  }

  /** Returns the first term that was added with the same signature. */
  add(term: Term): Term {
    const { operator } = term;
    if (!this.seeds.has(operator)) this.seeds.set(operator, mix(1, this.seeds.size << 16));
    const place = this.placeOf(operator, term.args.map(this.numberOf));
    const first = this.entries.get(place);
    if (!first) this.entries.set(place, term);
    return first ?? term;
  }

  private placeOf(operator: Operator, args: readonly number[]): number {
    let place = this.seeds.get(operator)!;
    if (operator === EQ) place = mix(mix(place, Math.min(args[0], args[1])), Math.max(args[0], args[1]));
    else for (let i = 0; i < args.length; i++) place = mix(place, args[i]);
    for (; ; place++) {
      const entry = this.entries.get(place);
      if (!entry || (entry.operator === operator && this.hasArguments(entry, args))) return place;
    }
  }

  private hasArguments({ operator, args }: Term, numbers: readonly number[]): boolean {
    const { numberOf } = this;
    if (operator === EQ && numberOf(args[0]) === numbers[1]) return numberOf(args[1]) === numbers[0];
    if (args.length !== numbers.length) return false;
    for (let i = 0; i < args.length; i++) if (numberOf(args[i]) !== numbers[i]) return false;
    return true;
  }
}
