import { type Host, type Literal, type Rational, negate } from '@dpllt/core';
import { type Side, sideOf } from './simplex/bounds.js';
import type { Atom } from './atoms.js';

/**
 * Ties equality atoms to inequalities. An equality that the search may decide either way is *split* at once: clauses
 * make it the conjunction of two bounds, and the simplex sees only those. A conflict then names just the half that it
 * uses, so what is learned from it holds far more often.
 *
 * One that is settled before the first decision stays whole. If it is true, it is asserted as two bounds; if it is false,
 * it is split only when the values violate it, which spares a large `distinct` most of its atoms.
 */
export class Equalities {
  private readonly fresh: Atom[] = [];
  private freshDone = 0;
  private readonly whole: Atom[] = [];

  constructor(
    private readonly host: Host,
    private readonly boundLiteral: (side: Side, bound: Rational) => Literal,
  ) {}

  add(equality: Atom): void {
    this.fresh.push(equality);
  }

  splitFresh(hasDecided: boolean): void {
    const { fresh, host } = this;
    if (fresh.length === 0) return;
    while (this.freshDone < fresh.length) {
      host.budget.poll(16);
      const equality = fresh[this.freshDone++];
      if (hasDecided || host.truthOf(equality.literal) === undefined) this.split(equality);
      else this.whole.push(equality);
    }
    fresh.length = this.freshDone = 0;
  }

  /** The whole equalities that are false, and must be so in a solution. */
  denied(): Atom[] {
    const { host } = this;
    return this.whole.filter(
      ({ literal, isLinked }) => !isLinked && host.truthOf(literal) === false && host.isNeeded(negate(literal)),
    );
  }

  split(equality: Atom): void {
    const { literal, variable, upper: value } = equality;
    const atLeast = this.boundLiteral(sideOf(variable, false), value.real);
    const atMost = this.boundLiteral(sideOf(variable, true), value.real);
    this.host.addLemma([negate(literal), atLeast]);
    this.host.addLemma([negate(literal), atMost]);
    this.host.addLemma([literal, negate(atLeast), negate(atMost)]);
    equality.isLinked = true;
  }
}
