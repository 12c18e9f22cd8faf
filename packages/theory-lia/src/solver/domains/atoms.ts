import { type Literal, Rational, type Term, negate } from '@dpllt/core';
import { DeltaRational, LinearSum, atMost, numberOf } from '@dpllt/theory-arith';
import type { Network } from './network.js';
import type { Side } from './trail.js';
import { type Variables, smallNumber } from './variables.js';

/** A literal for a lower bound, which may be strict or fall between a real's steps. */
export interface FineBound {
  readonly literal: Literal;
  readonly least: DeltaRational;
}

/**
 * Every comparison is a literal about one variable: a threshold, or a value, which clauses make the conjunction of two
 * thresholds. Further literals of both kinds are made on demand (Feydy and Stuckey, "Lazy Clause Generation
 * Reengineered").
 */
export class Atoms {
  /** By positive side, and then by value. */
  readonly values = new Map<Side, Map<number, Literal>>();
  /** The lemmas that say what an atom means by way of others. */
  readonly bridges: Literal[][] = [];
  /** By the literal of an equality: its two comparisons, and for an integer the side. */
  readonly halves = new Map<Literal, { readonly both: readonly Literal[]; readonly side?: Side }>();
  readonly truth: Literal;
  /** By side. */
  private readonly fineBounds = new Map<Side, FineBound[]>();

  constructor(
    private readonly network: Network,
    private readonly variables: Variables,
  ) {
    this.truth = network.host.literalOf(network.host.terms.true);
  }

  /** Gives left <= right its meaning. */
  addOrdering({ args: [left, right] }: Term, literal: Literal): void {
    const [side, least] = this.solve(right, left);
    if (!this.network.trail.isReal[side >> 1]) return this.link(side, smallNumber(least.ceil()), literal);
    if (least.isInteger()) return this.link(side, smallNumber(least), literal);
    const below = smallNumber(least.floor());
    this.addFineBound(side, { literal, least: new DeltaRational(least) });
    this.addFineBound(side ^ 1, { literal: negate(literal), least: DeltaRational.strict(least.neg(), false) });
    this.addBridge([negate(literal), this.atLeast(side, below + 0.5)]);
    this.addBridge([literal, negate(this.atLeast(side, below + 1))]);
  }

  /** Gives left = right its meaning. */
  addEquality({ args: [left, right] }: Term, literal: Literal): void {
    const { host, trail } = this.network;
    const [side, value] = this.solve(left, right);
    if (trail.isReal[side >> 1]) {
      const both = [atMost(left, right, host.terms), atMost(right, left, host.terms)].map((half) =>
        host.literalOf(half),
      );
      this.halves.set(literal, { both });
      for (const clause of conjunction(literal, both[0], both[1])) this.addBridge(clause);
    } else if (value.isInteger()) {
      this.linkValue(side & ~1, smallNumber(side & 1 ? value.neg() : value), literal);
    } else {
      this.addClause([negate(literal)]);
    }
  }

  /** The literal that a side reaches a rank. */
  atLeast(side: Side, rank: number): Literal {
    let literal = this.findThreshold(side, rank);
    if (literal === undefined) {
      literal = this.network.host.newLiteral(() => this.describeThreshold(side, rank));
      this.network.addThreshold(side, rank, literal);
    }
    return literal;
  }

  /** The literal that an integer side has a value. */
  equal(side: Side, value: number): Literal {
    if (side & 1) return this.equal(side ^ 1, 0 - value);
    const known = this.values.get(side)?.get(value);
    if (known !== undefined) return known;
    const [low, high] = [this.atLeast(side, value), negate(this.atLeast(side, value + 1))];
    if (low === this.truth || high === negate(this.truth)) return high;
    if (high === this.truth || low === negate(this.truth)) return low;
    const { host } = this.network;
    const literal = host.newLiteral(() => host.terms.eq(...this.termsFor(side, value)));
    this.linkValue(side, value, literal);
    return literal;
  }

  /** The strongest of the true literals that bound a side. */
  exactBoundOf(side: Side): FineBound | undefined {
    const { trail, thresholds } = this.network;
    const index = thresholds.strongestTrue(side);
    let best: FineBound | undefined;
    if (index >= 0) {
      const rank = thresholds.ranksOf(side)[index];
      const least = new DeltaRational(Rational.from(Math.floor(rank)), rank % 1 === 0 ? Rational.ZERO : Rational.ONE);
      best = { literal: thresholds.literalsOf(side)[index], least };
    }
    for (const bound of this.fineBounds.get(side) ?? []) {
      if (trail.isTrue(bound.literal) && (!best || bound.least.compare(best.least) > 0)) best = bound;
    }
    return best;
  }

  /** Adds a lemma, without the literals that are false for good. */
  addClause(clause: readonly Literal[]): void {
    const { host, trail } = this.network;
    if (clause.some((literal) => this.isPermanent(literal))) return;
    trail.work += 20;
    host.addDefinition(clause.filter((literal) => !this.isPermanent(negate(literal))));
  }

  private addFineBound(side: Side, bound: FineBound): void {
    if (!this.fineBounds.has(side)) this.fineBounds.set(side, []);
    this.fineBounds.get(side)!.push(bound);
  }

  private isPermanent(literal: Literal): boolean {
    const { trail } = this.network;
    return literal === this.truth || (trail.isTrue(literal) && trail.entryOf(literal) < trail.permanentSize);
  }

  /** A side and a number whose difference is a positive multiple of left - right. */
  private solve(left: Term, right: Term): [Side, Rational] {
    const { variables } = this;
    const number = numberOf(right);
    if (number) {
      const { side, factor, offset } = variables.scaledOf(left);
      return [side, number.sub(offset).div(factor)];
    }
    if (numberOf(left)) {
      const [side, value] = this.solve(right, left);
      return [side ^ 1, value.neg()];
    }
    const { terms } = this.network.host;
    const difference = LinearSum.difference(left, right);
    const bound = terms.value(difference.constant.neg(), left.sort);
    difference.constant = Rational.ZERO;
    return this.solve(difference.toTerm(left.sort, terms), bound);
  }

  private describeThreshold(side: Side, rank: number): Term {
    const { host, trail, thresholds } = this.network;
    const { terms } = host;
    if (this.variables.scaledOf(this.variables.originOf(side)).side !== side)
      return terms.not(this.describeThreshold(side ^ 1, thresholds.opposite(side, rank)));
    const isReal = trail.isReal[side >> 1];
    const [term, number] = this.termsFor(side, isReal ? Math.floor(rank) : rank - 1);
    return isReal && Number.isInteger(rank) ? atMost(number, term, terms) : terms.not(atMost(term, number, terms));
  }

  /** A term for the side's variable, and what it equals when the side has this value. */
  private termsFor(side: Side, value: number): [Term, Term] {
    const term = this.variables.originOf(side);
    const { side: own, factor, offset } = this.variables.scaledOf(term);
    const number = factor.mul(Rational.from(own === side ? value : -value)).add(offset);
    return [term, this.network.host.terms.value(number, term.sort)];
  }

  private findThreshold(side: Side, rank: number): Literal | undefined {
    const { trail, thresholds } = this.network;
    if (trail.leastAt(side, trail.permanentSize) >= rank) return this.truth;
    if (trail.leastAt(side ^ 1, trail.permanentSize) >= thresholds.opposite(side, rank)) return negate(this.truth);
    return thresholds.find(side, rank);
  }

  private link(side: Side, rank: number, literal: Literal): void {
    const twin = this.findThreshold(side, rank);
    if (twin === undefined) this.network.addThreshold(side, rank, literal);
    else this.equate(literal, twin);
  }

  private linkValue(side: Side, value: number, literal: Literal): void {
    if (!this.values.has(side)) this.values.set(side, new Map());
    const twin = this.values.get(side)!.get(value);
    if (twin !== undefined) return this.equate(literal, twin);
    this.values.get(side)!.set(value, literal);
    const [low, high] = [this.atLeast(side, value), negate(this.atLeast(side, value + 1))];
    this.halves.set(literal, { both: [low, high], side });
    for (const clause of conjunction(literal, low, high)) this.addClause(clause);
  }

  private equate(literal: Literal, twin: Literal): void {
    this.addBridge([negate(literal), twin]);
    this.addBridge([literal, negate(twin)]);
  }

  /** A lemma that the relaxation needs too. */
  private addBridge(clause: Literal[]): void {
    this.bridges.push(clause);
    this.addClause(clause);
  }
}

/** The clauses that make a literal the conjunction of two others. */
function conjunction(literal: Literal, first: Literal, second: Literal): Literal[][] {
  return [
    [negate(literal), first],
    [negate(literal), second],
    [literal, negate(first), negate(second)],
  ];
}
