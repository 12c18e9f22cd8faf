import { type Numeric, Rational } from '@dpllt/core';

export type Relation = '<' | '<=' | '=' | '>=' | '>';

/** Σ coefficient · variable, related to a number. Without terms, the sum is 0. */
export interface LinearConstraint {
  readonly terms: Readonly<Record<string, Numeric>>;
  readonly relation: Relation;
  readonly bound: Numeric;
}

/** For each relation, whether the sum is bounded from above, from below, or both. */
const IS_UPPER = new Map<Relation, readonly boolean[]>([
  ['<', [true]],
  ['<=', [true]],
  ['=', [true, false]],
  ['>=', [false]],
  ['>', [false]],
]);

export function upperSidesOf(relation: Relation): readonly boolean[] {
  const sides = IS_UPPER.get(relation);
  if (!sides) throw new TypeError(`the relation must be <, <=, =, >= or >, not ${String(relation)}`);
  return sides;
}

export function coefficientsOf(terms: LinearConstraint['terms']): [name: string, coefficient: Rational][] {
  if (typeof terms !== 'object' || terms === null || Symbol.iterator in terms) {
    throw new TypeError('terms must be a plain object, such as { x: 1, y: -2 }');
  }
  return Object.entries(terms).map(([name, coefficient]) => [name, Rational.from(coefficient)]);
}

/** Runs `read`, and has any fault that it finds name the constraint. */
export function readingConstraint<T>(index: unknown, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    const Fault = cause instanceof RangeError ? RangeError : TypeError;
    throw new Fault(`constraint ${String(index)}: ${(cause as Error).message}`, { cause });
  }
}
