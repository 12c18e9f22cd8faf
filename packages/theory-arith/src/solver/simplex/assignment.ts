import { type Integer, Rational, addInt, divExact, gcd, grown, lcm, mulInt } from '@dpllt/core';
import { DeltaRational } from './delta.js';
import type { Tableau } from './tableau.js';

const MAX = Number.MAX_SAFE_INTEGER;
/** A larger scale would leave too few of a double's 53 bits to the values and coefficients. */
const MAX_SCALE = 2 ** 24;
/** Roundings that an estimate and its product with a coefficient may have gone through, with room to spare. */
const ROUNDINGS = 8;

/** The offsets of the two parts of a delta-rational, in arrays with two entries a variable. */
const REAL = 0;
const DELTA = 1;

/**
 * The values of the variables. Only non-basic ones are stored, nearly always as a pointer to a bound, so a pivot does
 * no exact arithmetic on values. A basic variable's value is whatever its row says, and the one question that the
 * search asks of it, how it compares with a bound, is first put to doubles with a rigorous error bound.
 *
 * Ties are common, and only an error of zero settles them. So the doubles, or *estimates*, are the values times `scale`,
 * a common denominator of the bounds: while they are integers and nothing leaves the safe range, they are exact.
 * An estimate that is a safe integer is always exact; NaN stands for one that could be mistaken for that.
 */
export class Assignment {
  /** By part: the estimate of a non-basic variable, or the sum of the estimates in a basic variable's row. */
  private estimates = new Float64Array(0);
  /** By part: how far a row's sum may be off. */
  private errors = new Float64Array(0);
  /** Whether a row's sums are up to date. */
  private isSummed = new Uint8Array(0);
  private readonly values: DeltaRational[] = [];
  private scale = 1;

  constructor(private readonly tableau: Tableau) {}

  reserve(count: number): void {
    this.estimates = grown(this.estimates, 2 * count);
    this.errors = grown(this.errors, 2 * count);
    this.isSummed = grown(this.isSummed, count);
    while (this.values.length < count) this.values.push(DeltaRational.ZERO);
  }

  /** The value of a non-basic variable. */
  get(variable: number): DeltaRational {
    return this.values[variable];
  }

  /** Gives a non-basic variable its value. The caller must `invalidate` the rows of its column. */
  set(variable: number, value: DeltaRational): void {
    this.values[variable] = value;
    this.estimates[2 * variable + REAL] = this.estimate(value.real, value.roughReal);
    this.estimates[2 * variable + DELTA] = this.estimate(value.delta, value.roughDelta);
  }

  invalidate(row: number): void {
    this.isSummed[row] = 0;
  }

  /** Makes the estimate of a value exact, if the scale has room for its denominator. */
  accommodate({ real: { den } }: DeltaRational): void {
    if (den === 1 || typeof den !== 'number' || 2 * this.scale > MAX_SCALE || this.scale % den === 0) return;
    const scale = lcm(this.scale, den);
    if (scale > MAX_SCALE) return;
    this.scale = scale as number;
    this.values.forEach((value, variable) => this.set(variable, value));
    this.isSummed.fill(0);
  }

  /** -1, 0 or 1, as a basic variable is below, at or above a value. */
  compareRow(row: number, value: DeltaRational): number {
    if (this.isSummed[row] === 0) this.sum(row);
    return (
      this.comparePart(row, REAL, value.real, value.roughReal) ||
      this.comparePart(row, DELTA, value.delta, value.roughDelta)
    );
  }

  /** The exact value of a basic variable. */
  valueOfRow(row: number): DeltaRational {
    if (this.isSummed[row] === 0) this.sum(row);
    return new DeltaRational(this.exactPart(row, REAL), this.exactPart(row, DELTA));
  }

  /** One part of a variable's value as a double, which is good for heuristics only. */
  approximate(variable: number, isBasic: boolean, isDelta: boolean): number {
    if (!isBasic) return isDelta ? this.values[variable].roughDelta : this.values[variable].roughReal;
    if (this.isSummed[variable] === 0) this.sum(variable);
    return this.estimates[2 * variable + (isDelta ? DELTA : REAL)] / (this.tableau.denominator[variable] * this.scale);
  }

  private estimate({ num, den }: Rational, rough: number): number {
    if (den === 1) return rough * this.scale;
    if (typeof den === 'number' && this.scale % den === 0) return Number(num) * (this.scale / den);
    const estimate = rough * this.scale;
    return Math.abs(estimate) < 1e-200 || Number.isSafeInteger(estimate) ? NaN : estimate;
  }

  private sum(row: number): void {
    const { estimates, errors } = this;
    const { other, coefficient, start, size } = this.tableau;
    let real = 0;
    let realMagnitude = 0;
    let delta = 0;
    let deltaMagnitude = 0;
    let isRealWhole = true;
    let isDeltaWhole = true;
    for (let slot = start[row], end = slot + size[row]; slot < end; slot++) {
      const realPart = estimates[2 * other[slot] + REAL];
      const deltaPart = estimates[2 * other[slot] + DELTA];
      real += coefficient[slot] * realPart;
      realMagnitude += Math.abs(coefficient[slot] * realPart);
      delta += coefficient[slot] * deltaPart;
      deltaMagnitude += Math.abs(coefficient[slot] * deltaPart);
      if (realPart !== Math.floor(realPart)) isRealWhole = false;
      if (deltaPart !== Math.floor(deltaPart)) isDeltaWhole = false;
    }
    const relativeError = (size[row] + ROUNDINGS) * Number.EPSILON;
    estimates[2 * row + REAL] = real;
    estimates[2 * row + DELTA] = delta;
    errors[2 * row + REAL] = isRealWhole && realMagnitude <= MAX ? 0 : realMagnitude * relativeError;
    errors[2 * row + DELTA] = isDeltaWhole && deltaMagnitude <= MAX ? 0 : deltaMagnitude * relativeError;
    this.isSummed[row] = 1;
  }

  private comparePart(row: number, part: number, value: Rational, rough: number): number {
    const estimate = this.estimate(value, rough);
    const target = estimate * this.tableau.denominator[row];
    const isExact = estimate === Math.floor(estimate) && Math.abs(target) <= MAX;
    const error = this.errors[2 * row + part] + (isExact ? 0 : Math.abs(target) * ROUNDINGS * Number.EPSILON);
    const gap = this.estimates[2 * row + part] - target;
    if (gap > error) return 1;
    if (gap < -error) return -1;
    if (error === 0) return 0;
    const [numerator, denominator] = this.exactSum(row, part);
    const left = mulInt(numerator, value.den);
    const right = mulInt(value.num, denominator);
    return left < right ? -1 : left > right ? 1 : 0;
  }

  private exactPart(row: number, part: number): Rational {
    if (this.errors[2 * row + part] !== 0) return Rational.of(...this.exactSum(row, part));
    const sum = this.estimates[2 * row + part];
    return sum === 0 ? Rational.ZERO : Rational.of(sum, mulInt(this.tableau.exactDenominator(row), this.scale));
  }

  /** One part of a row's value, as a fraction that is not in lowest terms. */
  private exactSum(row: number, part: number): [Integer, Integer] {
    const { tableau } = this;
    let numerator: Integer = 0;
    let denominator: Integer = 1;
    for (let index = 0; index < tableau.size[row]; index++) {
      const value = this.values[tableau.other[tableau.start[row] + index]];
      const { num, den } = part === REAL ? value.real : value.delta;
      if (num === 0) continue;
      if (den !== 1 && den !== denominator) {
        const missing = divExact(den, gcd(den, denominator));
        numerator = mulInt(numerator, missing);
        denominator = mulInt(denominator, missing);
      }
      const scaled = den === denominator ? num : mulInt(num, divExact(denominator, den));
      numerator = addInt(numerator, mulInt(tableau.exactCoefficient(row, index), scaled));
    }
    return [numerator, mulInt(denominator, tableau.exactDenominator(row))];
  }
}
