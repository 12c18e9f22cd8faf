import { type Numeric, Rational } from '@dpllt/core';
import { Irrational, type RealValue, compareReals } from './language/irrational.js';

/** The most decimal places that `toFixed` gives. */
const MAX_PLACES = 10_000;

/** The exact value of a Real, be it a fraction or not. `model.get(x.exact())` gives one. */
export class Algebraic {
  /** @internal */
  readonly value: RealValue;

  /** @internal */
  constructor(value: RealValue) {
    if (!(value instanceof Rational || value instanceof Irrational)) {
      throw new TypeError('algebraic numbers come from model.get(x.exact()), not from new');
    }
    this.value = value;
  }

  /** The number as a fraction; undefined if it is none. */
  get rational(): Rational | undefined {
    return this.value instanceof Rational ? this.value : undefined;
  }

  /** The coefficients of its minimal polynomial, from the constant one up: [-2n, 0n, 1n] for √2. */
  get polynomial(): bigint[] {
    const { value } = this;
    return value instanceof Rational ? [-value.numerator, value.denominator] : [...value.polynomial];
  }

  /** -1, 0 or 1, as this is below, equal to or above `other`. */
  compare(other: Algebraic | Numeric): number {
    return compareReals(this.value, other instanceof Algebraic ? other.value : Rational.from(other));
  }

  equals(other: Algebraic | Numeric): boolean {
    return this.compare(other) === 0;
  }

  /** Fractions at most `width` apart, with the number between them. For a fraction, both are that. */
  bounds(width: Numeric): [low: Rational, high: Rational] {
    const { value } = this;
    const limit = Rational.from(width);
    if (limit.sign() <= 0) throw new RangeError(`the width must be positive, not ${limit}`);
    if (value instanceof Rational) return [value, value];
    const bits = limit.inverse().ceil().numerator.toString(2).length;
    const [floor, scale] = [value.floorAt(bits), Rational.from(1n << BigInt(bits))];
    return [Rational.from(floor).div(scale), Rational.from(floor + 1n).div(scale)];
  }

  /** The nearest decimal with so many places. */
  toFixed(places = 0): string {
    if (!Number.isInteger(places) || places < 0 || places > MAX_PLACES) {
      throw new RangeError(`places must be a whole number from 0 to ${MAX_PLACES}, not ${String(places)}`);
    }
    const scale = Rational.from(10n ** BigInt(places));
    const digits = this.settle(scale.inverse(), (end) => end.abs().mul(scale).add(Rational.of(1, 2)).floor().numerator);
    const text = `${digits}`.padStart(places + 1, '0');
    const sign = digits > 0n && this.compare(0) < 0 ? '-' : '';
    return sign + (places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`);
  }

  /** An approximation as a double. */
  toNumber(): number {
    for (let width = Rational.of(1, 2 ** 32); ; width = width.mul(width)) {
      const [low, high] = this.bounds(width);
      if (
        high
          .sub(low)
          .mul(Rational.from(1n << 64n))
          .compare(low.abs()) <= 0
      )
        return low.toNumber();
    }
  }

  /** '1/3' for a fraction, and otherwise as in SMT-LIB: '(root-obj (+ (^ x 2) (- 2)) 2)'. */
  toString(): string {
    return `${this.value}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** How Node's console shows it. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  /** What a rounding gives once it gives the same for both bounds. */
  private settle(unit: Rational, round: (end: Rational) => bigint): bigint {
    for (let share = Rational.of(1, 16); ; share = share.mul(share)) {
      const [low, high] = this.bounds(unit.mul(share)).map(round);
      if (low === high) return low;
    }
  }
}
