import { type Rational, gcd } from '@dpllt/core';
import { irreducibleFactors } from './factor.js';
import { type Meter, bitLength, productEffort } from './meter.js';
import { type Dense, Residues } from './modular.js';
import { type Nested, type Poly, add, coefficientsIn, degreeIn, derivative, leadingNumber } from './poly.js';
import { levelOf, mapCoefficients, nest, powerOf, scaled } from './poly.js';

/** For the quick test that two polynomials have no common factor. */
const TEST_PRIME = 2_147_483_647n;

/** The operations on polynomials that may take long. They all spend from one meter. */
export class Ring {
  constructor(readonly meter: Meter) {}

  mul(a: Poly, b: Poly): Poly {
    if (a === 0n || b === 0n) return 0n;
    if (a === 1n || b === 1n) return a === 1n ? b : a;
    if (typeof a === 'bigint' && typeof b === 'bigint') {
      this.meter.spend(0.1 + productEffort(roughBits(a), roughBits(b)));
      return a * b;
    }
    const variable = Math.max(levelOf(a), levelOf(b));
    const [left, right] = [coefficientsIn(a, variable), coefficientsIn(b, variable)];
    this.meter.spend(0.3 + 0.01 * left.length * right.length);
    const product = new Array<Poly>(left.length + right.length - 1).fill(0n);
    for (let i = 0; i < left.length; i++) {
      for (let j = 0; j < right.length; j++) product[i + j] = add(product[i + j], this.mul(left[i], right[j]));
    }
    return nest(variable, product);
  }

  power(base: Poly, exponent: number): Poly {
    let result: Poly = 1n;
    for (let i = 0; i < exponent; i++) result = this.mul(result, base);
    return result;
  }

  /** a / b, where b divides a. */
  divide(a: Poly, b: Poly): Poly {
    if (a === 0n || b === 1n) return a;
    if (typeof a === 'bigint') {
      this.meter.spend(0.1 + productEffort(roughBits(a), roughBits(b as bigint)));
      return a / (b as bigint);
    }
    if (levelOf(b) < a.variable) return mapCoefficients(a, (coefficient) => this.divide(coefficient, b));
    const divisor = (b as Nested).coefficients;
    const degree = divisor.length - 1;
    const rest = [...a.coefficients];
    for (let i = rest.length - 1; i >= degree; i--) {
      rest[i] = this.divide(rest[i], divisor[degree]);
      const factor = scaled(rest[i], -1n);
      for (let j = Math.max(0, 2 * degree - i); j < degree; j++) {
        rest[i - degree + j] = add(rest[i - degree + j], this.mul(factor, divisor[j]));
      }
    }
    return nest(a.variable, rest.slice(degree));
  }

  /** A positive multiple of the polynomial, with a fraction in the place of a variable. */
  substitute(root: Poly, variable: number, { numerator, denominator }: Rational): Poly {
    const degree = degreeIn(root, variable);
    if (degree === 0) return root;
    const weights = Array.from({ length: degree + 1 }, (_, i) =>
      this.mul(numerator ** BigInt(i), denominator ** BigInt(degree - i)),
    );
    const visit = (p: Poly): Poly =>
      levelOf(p) > variable
        ? mapCoefficients(p as Nested, visit)
        : coefficientsIn(p, variable).reduce<Poly>((sum, each, i) => add(sum, this.mul(each, weights[i])), 0n);
    return visit(root);
  }

  /** The remainder by a polynomial in one variable. The dividend must be scaled so that no fraction arises. */
  remainder(p: Poly, divisor: Nested): Poly {
    if (typeof p === 'bigint' || p.variable < divisor.variable) return p;
    if (p.variable > divisor.variable) return mapCoefficients(p, (each) => this.remainder(each, divisor));
    const steps = p.coefficients.length - divisor.coefficients.length + 1;
    return this.divide(this.pseudoRemainder(p, divisor), this.power(divisor.coefficients.at(-1)!, steps));
  }

  /** The polynomial with its highest variable renamed to one that is below all others. */
  lower(p: Nested, lowest: number): Poly {
    return p.coefficients.reduce<Poly>((sum, each, i) => add(sum, this.mul(each, powerOf(lowest, i))), 0n);
  }

  /** Up to its sign, the resultant in the variable that is the highest of both. It vanishes where they share a root. */
  resultant(a: Nested, b: Nested): Poly {
    const { last, end, scale } = this.remainderSequence(a, b);
    const degree = last.coefficients.length - 1;
    return this.divide(this.power(end, degree), this.power(scale, degree - 1));
  }

  /** A greatest common divisor. */
  gcd(a: Poly, b: Poly): Poly {
    if (a === 0n || b === 0n) return a === 0n ? b : a;
    if (a === 1n || b === 1n) return 1n;
    if (typeof a === 'bigint' && typeof b === 'bigint') {
      this.meter.spend(1 + 20 * productEffort(roughBits(a), roughBits(b)));
      return BigInt(gcd(a, b));
    }
    if (levelOf(a) < levelOf(b)) return this.content(b as Nested, a);
    if (levelOf(a) > levelOf(b)) return this.content(a as Nested, b);
    const common = this.content(b as Nested, this.content(a as Nested));
    if (this.seemCoprime(a as Nested, b as Nested)) return common;
    const { last, end } = this.remainderSequence(a as Nested, b as Nested);
    return end === 0n ? this.mul(common, this.divide(last, this.content(last))) : common;
  }

  /**
   * Polynomials that between them have the zeros of this one. Each has a positive leading number, and neither a
   * repeated factor nor one of a lower level. Those in one variable are irreducible.
   */
  factors(root: Poly): Nested[] {
    const factors: Nested[] = [];
    for (const pending = [root]; pending.length > 0;) {
      const next = pending.pop()!;
      if (typeof next === 'bigint') continue;
      const { variable } = next;
      const lowest = next.coefficients.findIndex((coefficient) => coefficient !== 0n);
      if (lowest > 0) {
        factors.push(powerOf(variable) as Nested);
        pending.push(nest(variable, next.coefficients.slice(lowest)));
        continue;
      }
      const content = this.content(next);
      const p = this.divide(next, content) as Nested;
      const repeated = p.coefficients.length > 2 ? this.gcd(p, derivative(p, variable)) : 1n;
      pending.push(content);
      if (typeof repeated !== 'bigint') pending.push(repeated, this.divide(p, repeated));
      else factors.push(...this.split(scaled(p, leadingNumber(p) < 0n ? -1n : 1n) as Nested));
    }
    return factors;
  }

  private split(p: Nested): Nested[] {
    const { variable, coefficients } = p;
    if (coefficients.some((coefficient) => typeof coefficient !== 'bigint')) return [p];
    return irreducibleFactors(coefficients as Dense, this.meter).map((factor) => ({ variable, coefficients: factor }));
  }

  /** A greatest common divisor of the coefficients and `other`. The simplest go first, as they soon bring it to 1. */
  private content({ coefficients }: Nested, other: Poly = 0n): Poly {
    const simplestFirst = coefficients.toSorted((a, b) => sizeOf(a) - sizeOf(b));
    return simplestFirst.reduce((common, coefficient) => this.gcd(common, coefficient), other);
  }

  /** True only if they share no factor of their level: it would show at any point and modulo any prime. */
  private seemCoprime(a: Nested, b: Nested): boolean {
    const field = new Residues(TEST_PRIME, this.meter);
    const [left, right] = [a, b].map(({ coefficients }) => field.reduce(coefficients.map(residueAtTestPoint)));
    return left.length === a.coefficients.length && field.gcd(left, right).length === 1;
  }

  /** The subresultant sequence (Collins; Brown): its last member of their level, the one after, and the divisor then due. */
  private remainderSequence(a: Nested, b: Nested): { last: Nested; end: Poly; scale: Poly } {
    let [first, last] = a.coefficients.length < b.coefficients.length ? [b, a] : [a, b];
    let [leading, scale]: Poly[] = [1n, 1n];
    for (;;) {
      const gap = first.coefficients.length - last.coefficients.length;
      const end = this.divide(this.pseudoRemainder(first, last), this.mul(leading, this.power(scale, gap)));
      leading = last.coefficients.at(-1)!;
      if (gap > 0) scale = this.divide(this.power(leading, gap), this.power(scale, gap - 1));
      if (levelOf(end) < last.variable) return { last, end, scale };
      [first, last] = [last, end as Nested];
    }
  }

  private pseudoRemainder(a: Nested, { coefficients: divisor }: Nested): Poly {
    const degree = divisor.length - 1;
    let rest = [...a.coefficients];
    while (rest.length > degree) {
      const factor = scaled(rest.pop()!, -1n);
      const shift = rest.length - degree;
      rest = rest.map((each, i) => add(this.mul(each, divisor[degree]), this.mul(factor, divisor[i - shift] ?? 0n)));
    }
    return nest(a.variable, rest);
  }
}

const SMALL = 1n << 64n;

function roughBits(value: bigint): number {
  return value < SMALL && value > -SMALL ? 64 : bitLength(value);
}

function sizeOf(p: Poly): number {
  return typeof p === 'bigint' ? 1 : p.coefficients.reduce<number>((size, each) => size + sizeOf(each), 0);
}

function residueAtTestPoint(p: Poly): bigint {
  if (typeof p === 'bigint') return p % TEST_PRIME;
  const value = BigInt(1009 + 7919 * p.variable ** 3);
  return p.coefficients.reduceRight<bigint>((sum, each) => (sum * value + residueAtTestPoint(each)) % TEST_PRIME, 0n);
}
