import {
  type Integer,
  absInt,
  addInt,
  ceilDiv,
  divExact,
  floorDiv,
  fromBigInt,
  gcd,
  mulInt,
  negInt,
} from './integer.js';

/** What can stand for an exact number. A `number` means its shortest decimal form: 0.1 is 1/10. */
export type Numeric = Rational | number | bigint | string;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;

/** An exact, immutable fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO: Rational = new Rational(0, 1);
  static readonly ONE: Rational = new Rational(1, 1);
  static readonly MINUS_ONE: Rational = new Rational(-1, 1);

  /** @internal */
  readonly num: Integer;
  /** @internal */
  readonly den: Integer;

  private constructor(num: Integer, den: Integer) {
    this.num = num;
    this.den = den;
  }

  /** @internal The fast way in, for integers that are already in their one representation. */
  static of(num: Integer, den: Integer = 1): Rational {
    if (den === 1) return new Rational(num, 1);
    if (den === 0) throw new RangeError('division by zero');
    const common = den < 0 ? negInt(gcd(num, den)) : gcd(num, den);
    return common === 1 ? new Rational(num, den) : new Rational(divExact(num, common), divExact(den, common));
  }

  /** Reads 3, 3n, 0.25, '-1/3' or '2.5e3'. Refuses NaN, infinities, and numbers too large to be exact. */
  static from(value: Numeric): Rational {
    if (value instanceof Rational) return value;
    if (typeof value === 'bigint') return new Rational(fromBigInt(value), 1);
    if (typeof value === 'number') {
      if (Number.isSafeInteger(value)) return new Rational(value === 0 ? 0 : value, 1);
      if (!Number.isFinite(value)) throw new RangeError(`${value} is not a finite number`);
      if (Number.isInteger(value)) throw new RangeError(`${value} is not a safe integer: pass a bigint or a string`);
      return parseDecimal(String(value));
    }
    if (typeof value !== 'string') throw new TypeError(`expected a number, got ${String(value)}`);
    const slash = value.indexOf('/');
    return slash < 0
      ? parseDecimal(value)
      : parseDecimal(value.slice(0, slash)).div(parseDecimal(value.slice(slash + 1)));
  }

  get numerator(): bigint {
    return BigInt(this.num);
  }

  get denominator(): bigint {
    return BigInt(this.den);
  }

  isZero(): boolean {
    return this.num === 0;
  }

  isInteger(): boolean {
    return this.den === 1;
  }

  /** -1, 0 or 1. */
  sign(): number {
    return this.num > 0 ? 1 : this.num < 0 ? -1 : 0;
  }

  neg(): Rational {
    return new Rational(negInt(this.num), this.den);
  }

  abs(): Rational {
    return this.num < 0 ? this.neg() : this;
  }

  inverse(): Rational {
    if (this.num === 0) throw new RangeError('division by zero');
    return new Rational(this.num < 0 ? negInt(this.den) : this.den, absInt(this.num));
  }

  add(other: Rational): Rational {
    return other.num === 0 ? this : this.plusFraction(other.num, other.den);
  }

  sub(other: Rational): Rational {
    return other.num === 0 ? this : this.plusFraction(negInt(other.num), other.den);
  }

  /** Takes the gcd of the denominators first, which keeps the intermediate numbers small (Knuth, TAOCP 4.5.1). */
  private plusFraction(num: Integer, den: Integer): Rational {
    if (this.den === den) return Rational.of(addInt(this.num, num), den);
    const shared = this.den === 1 || den === 1 ? 1 : gcd(this.den, den);
    if (shared === 1) return new Rational(addInt(mulInt(this.num, den), mulInt(num, this.den)), mulInt(this.den, den));
    const ownPart = divExact(this.den, shared);
    const sum = addInt(mulInt(this.num, divExact(den, shared)), mulInt(num, ownPart));
    const common = gcd(sum, shared);
    return new Rational(divExact(sum, common), mulInt(ownPart, divExact(den, common)));
  }

  mul(other: Rational): Rational {
    if (this.den === 1 && other.den === 1) return new Rational(mulInt(this.num, other.num), 1);
    const first = other.den === 1 ? 1 : gcd(this.num, other.den);
    const second = this.den === 1 ? 1 : gcd(other.num, this.den);
    return new Rational(
      mulInt(divExact(this.num, first), divExact(other.num, second)),
      mulInt(divExact(this.den, second), divExact(other.den, first)),
    );
  }

  div(other: Rational): Rational {
    return this.mul(other.inverse());
  }

  floor(): Rational {
    return this.den === 1 ? this : new Rational(floorDiv(this.num, this.den), 1);
  }

  ceil(): Rational {
    return this.den === 1 ? this : new Rational(ceilDiv(this.num, this.den), 1);
  }

  /** -1, 0 or 1, as this is below, equal to or above `other`. */
  compare(other: Rational): number {
    const isLike = this.den === other.den;
    const left = isLike ? this.num : mulInt(this.num, other.den);
    const right = isLike ? other.num : mulInt(other.num, this.den);
    return left < right ? -1 : left > right ? 1 : 0;
  }

  equals(other: Rational): boolean {
    return this.num === other.num && this.den === other.den;
  }

  /** An approximation as a double. */
  toNumber(): number {
    const [num, den] = [Number(this.num), Number(this.den)];
    if (Number.isFinite(num) && Number.isFinite(den)) return num / den;
    const excess = (part: Integer): number => Math.max(0, 4 * part.toString(16).length - 128);
    const [up, down] = [excess(this.num), excess(this.den)];
    return (Number(this.numerator >> BigInt(up)) / Number(this.denominator >> BigInt(down))) * 2 ** (up - down);
  }

  /** '3' or '-1/3'; `Rational.from` reads it back. */
  toString(): string {
    return this.den === 1 ? `${this.num}` : `${this.num}/${this.den}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** How Node's console shows it. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

function parseDecimal(text: string): Rational {
  const match = DECIMAL.exec(text.trim());
  if (!match) throw new RangeError(`'${text}' is not a number: write one like '12', '-0.5' or '1/3'`);
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = BigInt(sign + whole + fraction);
  const power = BigInt(Number(exponent) - fraction.length);
  if (power >= 0n) return Rational.of(fromBigInt(digits * 10n ** power));
  return Rational.of(fromBigInt(digits), fromBigInt(10n ** -power));
}
