import { type Element, Rational } from '@dpllt/core';

/** The value of a Real. */
export type RealValue = Rational | Irrational;

/**
 * A real algebraic number that is no fraction. Only non-linear arithmetic makes one, and implements it; arithmetic's
 * symbols need just these operations to evaluate it.
 */
export abstract class Irrational implements Element {
  /** Its minimal polynomial, from the constant coefficient up. */
  abstract readonly polynomial: readonly bigint[];
  abstract readonly text: string;

  abstract add(other: RealValue): RealValue;
  abstract mul(other: RealValue): RealValue;
  abstract inverse(): Irrational;
  /** The floor of this · 2^bits. */
  abstract floorAt(bits: number): bigint;
  /** Fractions between which it is the only root of its polynomial. */
  abstract isolation(): [low: Rational, high: Rational];
  /** -1, 0 or 1, as this is below, equal to or above `other`. */
  abstract compare(other: RealValue): number;

  equals(other: Element): boolean {
    return other instanceof Irrational && this.compare(other) === 0;
  }

  floor(): Rational {
    return Rational.from(this.floorAt(0));
  }

  isZero(): boolean {
    return false;
  }

  toString(): string {
    return this.text;
  }
}

export function addReals(a: RealValue, b: RealValue): RealValue {
  return b instanceof Rational ? a.add(b) : b.add(a);
}

export function mulReals(a: RealValue, b: RealValue): RealValue {
  return b instanceof Rational ? a.mul(b) : b.mul(a);
}

export function compareReals(a: RealValue, b: RealValue): number {
  return b instanceof Rational ? a.compare(b) : 0 - b.compare(a);
}
