import { type Meter, bitLength, productEffort } from './meter.js';

/** A polynomial in one variable: its coefficients from the constant one up. The last is not zero. */
export type Dense = readonly bigint[];

/** Polynomials in one variable over the integers modulo a number. Results have their coefficients in [0, modulus). */
export class Residues {
  private readonly effort: number;

  constructor(
    readonly modulus: bigint,
    private readonly meter: Meter,
  ) {
    this.effort = productEffort(bitLength(modulus));
  }

  reduce(p: Dense): Dense {
    const { modulus } = this;
    const result = p.map((coefficient) => ((coefficient % modulus) + modulus) % modulus);
    while (result.at(-1) === 0n) result.pop();
    return result;
  }

  sub(a: Dense, b: Dense): Dense {
    return this.reduce((a.length > b.length ? a : b).map((_, i) => (a[i] ?? 0n) - (b[i] ?? 0n)));
  }

  mul(a: Dense, b: Dense): Dense {
    this.meter.spend(1 + a.length * b.length * this.effort);
    const product = new Array<bigint>(a.length + b.length).fill(0n);
    for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j];
    return this.reduce(product);
  }

  divide(a: Dense, monic: Dense): [quotient: Dense, remainder: Dense] {
    const degree = monic.length - 1;
    const rest = [...a];
    this.meter.spend(1 + Math.max(1, a.length - degree) * degree * this.effort);
    for (let i = a.length - 1; i >= degree; i--) {
      const factor = (rest[i] %= this.modulus);
      for (let j = 0; j < degree; j++) rest[i - degree + j] -= factor * monic[j];
    }
    return [this.reduce(rest.slice(degree)), this.reduce(rest.slice(0, degree))];
  }

  /** a · b, modulo a polynomial too. */
  mulModulo(a: Dense, b: Dense, monic: Dense): Dense {
    return this.divide(this.mul(a, b), monic)[1];
  }

  powerModulo(base: Dense, exponent: bigint, monic: Dense): Dense {
    let result: Dense = [1n];
    for (const bit of exponent.toString(2)) {
      result = this.mulModulo(result, result, monic);
      if (bit === '1') result = this.mulModulo(result, base, monic);
    }
    return result;
  }

  /** For a prime modulus. */
  monic(p: Dense): Dense {
    let [a, b, inverse, other] = [p.at(-1)!, this.modulus, 1n, 0n];
    while (b !== 0n) [a, b, inverse, other] = [b, a % b, other, inverse - (a / b) * other];
    return this.mul(p, [inverse]);
  }

  /** For a prime modulus, and an `a` other than zero. The result is monic. */
  gcd(a: Dense, b: Dense): Dense {
    let [divisor, rest] = [this.monic(a), b];
    while (rest.length > 0) {
      const next = this.monic(rest);
      [divisor, rest] = [next, this.divide(divisor, next)[1]];
    }
    return divisor;
  }
}
