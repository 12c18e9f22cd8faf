import { type Integer, Rational, gcd, lcm } from '@dpllt/core';

/** Values of variables. */
export type Point = Map<number, Rational>;

/** constant + Σ coefficient · variable, over numbered variables, with no zero coefficient. */
export class Affine {
  readonly terms: Map<number, Rational>;

  constructor(
    terms: Iterable<readonly [number, Rational]> = [],
    public constant: Rational = Rational.ZERO,
  ) {
    this.terms = new Map(terms);
  }

  /** Adds coefficient · variable to this sum. */
  addTerm(variable: number, coefficient: Rational): this {
    const total = this.terms.get(variable)?.add(coefficient) ?? coefficient;
    if (total.isZero()) this.terms.delete(variable);
    else this.terms.set(variable, total);
    return this;
  }

  /** Adds factor · other to this sum. */
  add(other: Affine, factor: Rational): this {
    other.terms.forEach((coefficient, variable) => this.addTerm(variable, coefficient.mul(factor)));
    this.constant = this.constant.add(other.constant.mul(factor));
    return this;
  }

  /** A new sum, factor times this one. */
  times(factor: Rational): Affine {
    return new Affine().add(this, factor);
  }

  /** Puts `value` in the variable's place, and returns the coefficient that it had. */
  substitute(variable: number, value: Affine): Rational | undefined {
    const coefficient = this.terms.get(variable);
    if (this.terms.delete(variable)) this.add(value, coefficient!);
    return coefficient;
  }

  /** The largest number of which every coefficient is a whole multiple; 0 if there is none. */
  content(): Rational {
    let numerators: Integer = 0;
    let denominators: Integer = 1;
    for (const { num, den } of this.terms.values()) {
      if (numerators !== 1) numerators = gcd(numerators, num);
      if (den !== 1) denominators = lcm(denominators, den);
    }
    return Rational.of(numerators, denominators);
  }

  /** The size of the largest coefficient, roughly. */
  height(): number {
    let height = 0;
    for (const coefficient of this.terms.values()) height = Math.max(height, Math.abs(coefficient.toNumber()));
    return height;
  }

  valueAt(point: Point): Rational {
    let total = this.constant;
    for (const [variable, coefficient] of this.terms) total = total.add(coefficient.mul(point.get(variable)!));
    return total;
  }
}

const HALF = Rational.of(1, 2);

export function nearestInteger(value: Rational): Rational {
  return value.isInteger() ? value : value.add(HALF).floor();
}
