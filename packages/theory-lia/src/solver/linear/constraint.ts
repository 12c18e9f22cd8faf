import { Rational } from '@dpllt/core';
import { DeltaRational } from '@dpllt/theory-arith';
import { type Affine, type Point, nearestInteger } from './affine.js';

/**
 * Why something holds: an asserted literal, or all of some other reasons, or one that is worked out only if it is needed.
 * They share parts, so joining is O(1).
 */
export type Reason = number | readonly Reason[] | (() => Reason);

/** The literals at the bottom of a reason, once each. */
export function literalsOf(reason: Reason): number[] {
  const seen = new Set<Reason>([reason]);
  const literals: number[] = [];
  for (const part of seen) {
    if (typeof part === 'number') literals.push(part);
    else if (typeof part === 'function') seen.add(part());
    else for (const inner of part) seen.add(inner);
  }
  return literals;
}

export interface Refutation {
  readonly conflict: Reason;
}

export interface Limit {
  readonly value: DeltaRational;
  readonly reason: Reason;
}

/** lower <= sum <= upper, for a sum without a constant. */
export interface Constraint {
  readonly sum: Affine;
  readonly lower: Limit | undefined;
  readonly upper: Limit | undefined;
}

/** Which variables are integers. The given ones are numbered from 0, and those made here from -1 downwards. */
export class Space {
  private readonly isFreshInteger: boolean[] = [];

  constructor(private readonly isGivenInteger: (variable: number) => boolean) {}

  fresh(isInteger: boolean): number {
    return -this.isFreshInteger.push(isInteger);
  }

  isInteger(variable: number): boolean {
    return variable < 0 ? this.isFreshInteger[~variable] : this.isGivenInteger(variable);
  }

  /** A variable of the sum that is not an integer, if it has one. */
  realOf(sum: Affine): number | undefined {
    for (const variable of sum.terms.keys()) if (!this.isInteger(variable)) return variable;
    return undefined;
  }

  /** The nearest point at which the integer variables are integers. */
  round(point: Point): Point {
    const rounded = new Map(point);
    for (const [variable, value] of point) if (this.isInteger(variable)) rounded.set(variable, nearestInteger(value));
    return rounded;
  }
}

export function isEquality({ lower, upper }: Constraint): boolean {
  return lower !== undefined && upper?.value.compare(lower.value) === 0;
}

export function holdsAt({ sum, lower, upper }: Constraint, point: Point): boolean {
  const value = new DeltaRational(sum.valueAt(point));
  return (!lower || lower.value.compare(value) <= 0) && (!upper || upper.value.compare(value) >= 0);
}

export function variablesOf(constraints: readonly Constraint[]): number[] {
  const variables = new Set<number>();
  for (const { sum } of constraints) for (const variable of sum.terms.keys()) variables.add(variable);
  return [...variables];
}

/**
 * The constraint for `sum`, which equals the constraint's own for the given reason. The result has coprime integer
 * coefficients, positive for the least variable; over the integers, its limits are rounded inwards.
 */
export function restate({ lower, upper }: Constraint, sum: Affine, reason: Reason, space: Space): Constraint {
  let least = Infinity;
  for (const variable of sum.terms.keys()) least = Math.min(least, variable);
  const isFlipped = sum.terms.get(least)?.sign() === -1;
  const size = sum.terms.size === 0 ? Rational.ONE : sum.content().inverse();
  const factor = isFlipped ? size.neg() : size;
  const isWhole = space.realOf(sum) === undefined;
  const convert = (limit: Limit | undefined, isUpper: boolean): Limit | undefined => {
    if (!limit) return undefined;
    const exact = limit.value.sub(new DeltaRational(sum.constant)).times(factor);
    const value = isWhole ? new DeltaRational(isUpper ? exact.floor() : exact.ceil()) : exact;
    return { value, reason: [limit.reason, reason] };
  };
  const primitive = sum.times(factor);
  primitive.constant = Rational.ZERO;
  return {
    sum: primitive,
    lower: convert(isFlipped ? upper : lower, false),
    upper: convert(isFlipped ? lower : upper, true),
  };
}

/** Splits constraints, each with a variable, into groups that share none. */
export function componentsOf(constraints: readonly Constraint[]): Constraint[][] {
  const uses = new Map<number, Constraint[]>();
  for (const constraint of constraints) {
    for (const variable of constraint.sum.terms.keys()) {
      if (!uses.get(variable)?.push(constraint)) uses.set(variable, [constraint]);
    }
  }
  const components: Constraint[][] = [];
  for (const seed of uses.values()) {
    const component = new Set(seed);
    for (const { sum } of component) {
      for (const variable of sum.terms.keys()) {
        uses.get(variable)?.forEach((neighbour) => component.add(neighbour));
        uses.delete(variable);
      }
    }
    components.push([...component]);
  }
  return components;
}
