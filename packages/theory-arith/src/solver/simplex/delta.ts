import { Rational } from '@dpllt/core';

/** Stands in for δ where doubles guide a choice. */
export const ROUGH_DELTA = 1e-6 * Math.PI;

/**
 * real + delta · δ, for a positive δ that is as small as need be: x < 3 becomes x <= 3 - δ (Dutertre and de Moura,
 * "A Fast Linear-Arithmetic Solver for DPLL(T)"). Immutable.
 */
export class DeltaRational {
  static readonly ZERO: DeltaRational = new DeltaRational(Rational.ZERO);

  /** The two parts as doubles, good to a few units in the last place. */
  readonly roughReal: number;
  readonly roughDelta: number;

  constructor(
    readonly real: Rational,
    readonly delta: Rational = Rational.ZERO,
  ) {
    this.roughReal = real.toNumber();
    this.roughDelta = delta.toNumber();
  }

  /** The weak bound that stands for a strict one. */
  static strict(real: Rational, isUpper: boolean): DeltaRational {
    return new DeltaRational(real, isUpper ? Rational.MINUS_ONE : Rational.ONE);
  }

  add(other: DeltaRational): DeltaRational {
    return new DeltaRational(this.real.add(other.real), this.delta.add(other.delta));
  }

  sub(other: DeltaRational): DeltaRational {
    return new DeltaRational(this.real.sub(other.real), this.delta.sub(other.delta));
  }

  times(factor: Rational): DeltaRational {
    return new DeltaRational(this.real.mul(factor), this.delta.mul(factor));
  }

  isInteger(): boolean {
    return this.real.isInteger() && this.delta.isZero();
  }

  floor(): Rational {
    return this.real.isInteger() && this.delta.sign() < 0 ? this.real.sub(Rational.ONE) : this.real.floor();
  }

  ceil(): Rational {
    return this.real.isInteger() && this.delta.sign() > 0 ? this.real.add(Rational.ONE) : this.real.ceil();
  }

  /** -1, 0 or 1, as this is below, equal to or above `other`. */
  compare(other: DeltaRational): number {
    if (this === other) return 0;
    const gap = this.roughReal - other.roughReal;
    if (Math.abs(gap) > 1e-14 * Math.abs(this.roughReal) + 1e-200 && Math.abs(gap) < 1e200) return gap > 0 ? 1 : -1;
    return this.real.compare(other.real) || this.delta.compare(other.delta);
  }

  /** The number that this is for a given δ. */
  at(delta: Rational): Rational {
    return this.delta.isZero() ? this.real : this.real.add(this.delta.mul(delta));
  }

  toString(): string {
    return this.delta.isZero() ? `${this.real}` : `${this.real} + ${this.delta}δ`;
  }
}

/** `delta`, or a smaller one if that is needed to keep low <= high. */
export function deltaKeeping(low: DeltaRational, high: DeltaRational, delta: Rational): Rational {
  if (low.delta.compare(high.delta) <= 0) return delta;
  const limit = high.real.sub(low.real).div(low.delta.sub(high.delta));
  return limit.compare(delta) < 0 ? limit : delta;
}
