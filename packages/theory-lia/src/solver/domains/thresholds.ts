import { type Literal, negate } from '@dpllt/core';
import { type Cause, NO_ENTRY, type Premises, type Side, type Trail } from './trail.js';

const NONE: readonly number[] = [];

/**
 * The literals that stand for bounds. One of rank r says that a side is at least r. A real also has ranks halfway
 * between the integers: k + 1/2 says that it exceeds k.
 */
export class Thresholds implements Cause {
  /** By side, in ascending order. */
  private readonly ranks: number[][] = [];
  private readonly literals: Literal[][] = [];
  /** By literal: pairs of a side and the bound that it gives. */
  private readonly meanings: (number[] | undefined)[] = [];

  constructor(private readonly trail: Trail) {}

  ranksOf(side: Side): readonly number[] {
    return side < this.ranks.length ? this.ranks[side] : NONE;
  }

  literalsOf(side: Side): readonly Literal[] {
    return side < this.literals.length ? this.literals[side] : NONE;
  }

  meaningsOf(literal: Literal): readonly number[] {
    return (literal < this.meanings.length && this.meanings[literal]) || NONE;
  }

  /** How many of the side's ranks are at most this one. */
  countUpTo(side: Side, rank: number): number {
    const ranks = this.ranksOf(side);
    let low = 0;
    for (let high = ranks.length; low < high;) {
      const middle = (low + high) >> 1;
      if (ranks[middle] <= rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  find(side: Side, rank: number): Literal | undefined {
    const count = this.countUpTo(side, rank);
    return count > 0 && this.ranks[side][count - 1] === rank ? this.literals[side][count - 1] : undefined;
  }

  /** The rank, on the other side, of a threshold's negation. */
  opposite(side: Side, rank: number): number {
    return (this.trail.isReal[side >> 1] ? 0.5 : 1) - rank;
  }

  /** Adds a threshold of a new rank. Returns the clauses that put it in order with its neighbours. */
  add(side: Side, rank: number, literal: Literal): Literal[][] {
    const clauses: Literal[][] = [];
    this.insert(side, rank, literal, clauses);
    this.insert(side ^ 1, this.opposite(side, rank), negate(literal), clauses);
    return clauses;
  }

  /** A literal from before `position` that gives at least the bound `least`, and no more than `most`; or -1. */
  weakestTrue(side: Side, least: number, most: number, position: number): Literal {
    const ranks = this.ranksOf(side);
    for (let i = this.countUpTo(side, least - 0.5); i < ranks.length && ranks[i] < most + 1; i++) {
      const entry = this.trail.entryOf(this.literals[side][i]);
      if (entry !== NO_ENTRY && entry < position) return this.literals[side][i];
    }
    return -1;
  }

  /** The index of the side's strongest true literal, or -1. */
  strongestTrue(side: Side): number {
    let index = this.countUpTo(side, this.trail.least[side] + 0.5) - 1;
    while (index >= 0 && !this.trail.isTrue(this.literals[side][index])) index--;
    return index;
  }

  /** A literal that a bound has implied carries the side and its rank. */
  explain(premises: Premises, entry: number): void {
    premises.bound(this.trail.details[entry], Math.ceil(this.trail.bounds[entry]));
  }

  private insert(side: Side, rank: number, literal: Literal, clauses: Literal[][]): void {
    while (this.ranks.length <= side) {
      this.ranks.push([]);
      this.literals.push([]);
    }
    while (this.meanings.length <= literal) this.meanings.push(undefined);
    const position = this.countUpTo(side, rank);
    if (position > 0) clauses.push([negate(literal), this.literals[side][position - 1]]);
    this.ranks[side].splice(position, 0, rank);
    this.literals[side].splice(position, 0, literal);
    (this.meanings[literal] ??= []).push(side, Math.floor(rank));
  }
}
