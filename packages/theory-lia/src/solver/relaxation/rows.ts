import { type Literal, negate } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import { MAX_MAGNITUDE, type Side } from '../domains/trail.js';

/** lower ≤ Σ coefficient · side ≤ upper, over positive sides that the root has not fixed. */
export interface Row {
  readonly sides: readonly Side[];
  readonly coefficients: readonly number[];
  readonly lower: number;
  readonly upper: number;
  /** Literals of the root from which it follows; without them, it is all of the root's assumptions. */
  readonly premises: readonly Literal[] | undefined;
  /** Whether it may stay out of the program while it is not violated. */
  readonly isLazy: boolean;
}

/** A linear expression under construction at the root. It notes what it takes for granted. */
export class Draft {
  private readonly weights = new Map<Side, number>();
  private constant = 0;
  /** An upper limit on every number that has been computed. */
  private magnitude = 0;
  private readonly usedSides: Side[] = [];
  private readonly usedLiterals: Literal[] = [];

  constructor(private readonly constraints: Constraints) {}

  given(literal: Literal): this {
    this.usedLiterals.push(literal);
    return this;
  }

  /** The lower bound of a side, as a premise. */
  leastOf(side: Side): number {
    this.usedSides.push(side);
    return this.constraints.network.trail.least[side];
  }

  addNumber(number: number): this {
    this.constant += number;
    this.magnitude += Math.abs(number);
    return this;
  }

  /** Adds a side as it is, even a sum. */
  addSide(side: Side, weight: number): this {
    if (this.constraints.network.trail.isFixed(side)) {
      this.leastOf(side ^ 1);
      return this.addNumber(weight * this.leastOf(side));
    }
    this.weights.set(side & ~1, (this.weights.get(side & ~1) ?? 0) + (side & 1 ? -weight : weight));
    this.magnitude += Math.abs(weight);
    return this;
  }

  /** Adds the terms that make up a side. */
  addForm(side: Side, factor: number): this {
    const { sides, weights } = this.constraints.variables.formOf(side);
    sides.forEach((term, i) => this.addSide(term, factor * weights[i]));
    return this;
  }

  /** Adds a literal as 0 or 1. */
  addLiteral(literal: Literal, weight: number): this {
    const { network, variables } = this.constraints;
    if (network.trail.isTrue(negate(literal))) return this.given(negate(literal));
    if (network.trail.isTrue(literal)) return this.given(literal).addNumber(weight);
    const side = switchOf(literal, this.constraints) ?? variables.booleanOf(literal);
    this.leastOf(side ^ 1);
    return this.addSide(side, weight).addNumber(-weight * this.leastOf(side));
  }

  /** The least value that the bounds allow it, as a premise. */
  least(): number {
    const { sides, coefficients, constant } = this.parts();
    sides.forEach((side, i) => this.leastOf(coefficients[i] > 0 ? side : side ^ 1));
    return constant + this.extreme(sides, coefficients, -1);
  }

  /** The least value that it has with some further bounds, by side; -Infinity if that cannot be computed exactly. */
  leastUnder(bounds: ReadonlyMap<Side, number>): number {
    const { sides, coefficients, constant } = this.parts();
    let total = constant;
    sides.forEach((side, i) => {
      const way = coefficients[i] > 0 ? side : side ^ 1;
      const term = Math.abs(coefficients[i]) * Math.max(this.leastOf(way), bounds.get(way) ?? -Infinity);
      this.magnitude += Math.abs(term);
      total += term;
    });
    return this.magnitude < MAX_MAGNITUDE ? total : -Infinity;
  }

  /** Its terms and its constant. */
  parts(): { sides: Side[]; coefficients: number[]; constant: number } {
    const sides = [...this.weights.keys()].filter((side) => this.weights.get(side) !== 0);
    return { sides, coefficients: sides.map((side) => this.weights.get(side)!), constant: this.constant };
  }

  /** The row that keeps it within limits; nothing if the bounds see to that, or if its numbers are too large. */
  within(least: number, most: number, isLazy: boolean): Row | undefined {
    const { trail, explainer } = this.constraints.network;
    const { sides, coefficients, constant } = this.parts();
    const [low, high] = [this.extreme(sides, coefficients, -1), this.extreme(sides, coefficients, 1)];
    let lower = least - constant > low ? least - constant : -Infinity;
    let upper = most - constant < high ? most - constant : Infinity;
    if (sides.length === 0 || (lower === -Infinity && upper === Infinity) || !(this.magnitude < MAX_MAGNITUDE))
      return undefined;
    if (lower === -Infinity) upper = this.strengthen(sides, coefficients, upper, high, 1);
    else if (upper === Infinity) lower = this.strengthen(sides, coefficients, lower, low, -1);
    const premises = explainer.root
      ? undefined
      : explainer.gather(trail.size, (facts) => {
          for (const side of this.usedSides) facts.bound(side, trail.least[side]);
          for (const literal of this.usedLiterals) facts.literal(literal);
        });
    return { sides, coefficients, lower, upper, premises, isLazy };
  }

  /** The greatest value of the terms, or with a sign of -1 the least. */
  private extreme(sides: readonly Side[], coefficients: readonly number[], sign: number): number {
    const { trail } = this.constraints.network;
    let total = 0;
    sides.forEach((side, i) => {
      const term = Math.abs(coefficients[i]) * trail.most(sign * coefficients[i] > 0 ? side : side ^ 1);
      if (term < Infinity) this.magnitude += Math.abs(term);
      total += term;
    });
    return sign * total;
  }

  /**
   * If one step of an integer back from its extreme meets the limit whatever the others do, its coefficient is larger than
   * need be, as a generous big M is. Lowers those, and returns the new limit.
   */
  private strengthen(
    sides: readonly Side[],
    coefficients: number[],
    limit: number,
    extreme: number,
    sign: number,
  ): number {
    const { trail } = this.constraints.network;
    const excess = sign * (extreme - limit);
    const isLoose = (i: number): boolean => Math.abs(coefficients[i]) > excess && !trail.isReal[sides[i] >> 1];
    if (!sides.some((_, i) => isLoose(i))) return limit;
    sides.forEach((side, i) => {
      const most = -this.leastOf(sign * coefficients[i] > 0 ? side ^ 1 : side);
      if (!isLoose(i)) return;
      limit -= sign * (Math.abs(coefficients[i]) - excess) * most;
      coefficients[i] = Math.sign(coefficients[i]) * excess;
    });
    return limit;
  }
}

/** A leaf or a literal with just two values left, of which an open literal picks the greater. */
export function switchOf(literal: Literal, { network, variables }: Constraints): Side | undefined {
  const { trail, thresholds } = network;
  const meanings = thresholds.meaningsOf(literal);
  for (let i = 0; i < meanings.length; i += 2) {
    const [side, least] = [meanings[i], meanings[i + 1]];
    const isSwitch = trail.most(side) === least && trail.least[side] === least - 1;
    if (isSwitch && !trail.isReal[side >> 1] && !variables.isSum(side)) return side;
  }
  return undefined;
}
