import { type Literal, type Term, negate } from '@dpllt/core';
import { INT, LinearSum } from '@dpllt/theory-arith';
import type { Atoms } from './atoms.js';
import type { Network } from './network.js';
import type { Side } from './trail.js';
import type { Variables } from './variables.js';

/** Two ranges that share more values than this are kept apart by their order, not value by value. */
const MAX_SHARED_VALUES = 128;

/** An atom that says first = second + gap. */
interface Difference {
  readonly atom: Term;
  readonly literal: Literal;
  readonly first: Side;
  readonly second: Side;
  readonly gap: number;
  /** The values of `first` that have their clause. */
  least: number;
  most: number;
  isDefined: boolean;
}

/**
 * Equalities between two integers, as in colourings and in a `distinct` that is written out. Most only occur negated, and
 * say no more than that the two never take a value together. They need no variable for their difference.
 */
export class Differences {
  private readonly all: Difference[] = [];
  private fresh = 0;

  constructor(
    private readonly network: Network,
    private readonly variables: Variables,
    private readonly atoms: Atoms,
  ) {}

  /** Returns false for an equality of another shape. */
  add(atom: Term, literal: Literal): boolean {
    const [left, right] = atom.args;
    if (left.sort !== INT) return false;
    const { coefficients, constant } = LinearSum.difference(left, right);
    if (coefficients.size !== 2 || typeof constant.num !== 'number' || Math.abs(constant.num) > 2 ** 31) return false;
    const sides: Side[] = [];
    for (const [leaf, coefficient] of coefficients) {
      const { side, factor, offset } = this.variables.scaledOf(leaf);
      if (coefficient.abs().num !== 1 || factor.num !== 1 || !offset.isZero()) return false;
      sides.push(coefficient.sign() > 0 ? side : side ^ 1);
    }
    const [first, second] = [sides[0], sides[1] ^ 1];
    this.all.push({
      atom,
      literal,
      first,
      second,
      gap: -constant.num,
      least: Infinity,
      most: -Infinity,
      isDefined: false,
    });
    return true;
  }

  /** Treats the new ones that must hold when they are true like any other equality. */
  link(): void {
    while (this.fresh < this.all.length) {
      const difference = this.all[this.fresh++];
      if (this.network.host.isNeeded(difference.literal)) this.define(difference);
    }
  }

  /** At the root: makes each mean what it is needed to mean, within the present ranges. */
  encode(): void {
    const { host, trail } = this.network;
    for (const difference of this.all) {
      const { literal, first, second, gap } = difference;
      if (host.isNeeded(literal)) this.define(difference);
      if (!host.isNeeded(negate(literal)) || trail.isTrue(literal)) continue;
      const least = Math.min(difference.least, Math.max(trail.least[first], trail.least[second] + gap));
      const most = Math.max(difference.most, Math.min(trail.most(first), trail.most(second) + gap));
      if (most - least < MAX_SHARED_VALUES) this.separate(difference, least, most);
      else this.define(difference);
    }
  }

  /** Whether fixed values agree with the literals, as far as those are needed. The ranges may have outgrown the clauses. */
  areMet(): boolean {
    const { host, trail } = this.network;
    return this.all.every(({ literal, first, second, gap }) => {
      const actual = trail.least[first] === trail.least[second] + gap ? literal : negate(literal);
      return trail.isTrue(actual) || !host.isNeeded(negate(actual));
    });
  }

  defineAll(): void {
    for (const difference of this.all) this.define(difference);
  }

  private define(difference: Difference): void {
    if (!difference.isDefined) this.atoms.addEquality(difference.atom, difference.literal);
    difference.isDefined = true;
  }

  private separate(difference: Difference, least: number, most: number): void {
    const { atoms } = this;
    const { literal, first, second, gap } = difference;
    for (let value = least; value <= most; value++) {
      if (value >= difference.least && value <= difference.most) continue;
      atoms.addClause([literal, negate(atoms.equal(first, value)), negate(atoms.equal(second, value - gap))]);
    }
    if (least <= most) [difference.least, difference.most] = [least, most];
  }
}
