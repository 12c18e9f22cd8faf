import { type Meter, bitLength, productEffort } from './meter.js';
import type { Dense } from './modular.js';
import { signOf } from './poly.js';

/**
 * The open interval from place / 2^bits to (place + 1) / 2^bits, in which an irreducible polynomial has exactly one
 * root. `bits` may be negative.
 */
export class Bracket {
  /** How many bits the next step tries to gain. */
  private stride = 1;

  constructor(
    private readonly polynomial: Dense,
    private place: bigint,
    public bits: number,
  ) {}

  /** The floor of the root times 2^bits. */
  floorAt(bits: number): bigint {
    while (this.bits < bits) this.narrow(Math.min(this.stride, bits - this.bits));
    return this.place >> BigInt(this.bits - bits);
  }

  /** Tries the part that the secant points to, and is bolder after each hit (Abbott, "Quadratic Interval Refinement"). */
  private narrow(gain: number): void {
    const [first, parts, bits] = [this.place << BigInt(gain), 1n << BigInt(gain), this.bits + gain];
    const [left, right] = [this.valueAt(first, bits), this.valueAt(first + parts, bits)];
    const isBelowRoot = (place: bigint): boolean => signOf(this.valueAt(place, bits)) === signOf(left);
    const guess = gain === 1 ? first + BigInt(isBelowRoot(first + 1n)) : first + (parts * left) / (left - right);
    const isHit = gain === 1 || (isBelowRoot(guess) && !isBelowRoot(guess + 1n));
    if (isHit) [this.place, this.bits] = [guess, bits];
    this.stride = isHit ? Math.max(this.stride, 2 * gain) : gain >> 1;
  }

  /** The polynomial at place / 2^bits, times a power of two that depends on `bits` alone. */
  private valueAt(place: bigint, bits: number): bigint {
    const [numerator, shift] = bits < 0 ? [place << BigInt(-bits), 0] : [place, bits];
    const degree = this.polynomial.length - 1;
    return this.polynomial.reduceRight((sum, c, i) => sum * numerator + (c << BigInt(shift * (degree - i))));
  }
}

/** A bracket for each real root of an irreducible polynomial of degree 2 or more, in ascending order. */
export function isolate(p: Dense, meter: Meter): Bracket[] {
  const mirrored = p.map((coefficient, i) => (i % 2 === 0 ? coefficient : -coefficient));
  const negatives = positivePlaces(mirrored, meter).map(({ place, bits }) => new Bracket(p, -place - 1n, bits));
  return [...negatives.reverse(), ...positivePlaces(p, meter).map(({ place, bits }) => new Bracket(p, place, bits))];
}

/** Bisects by Descartes' rule of signs (Collins and Akritas). No root is a fraction, so none is ever hit. */
function positivePlaces(p: Dense, meter: Meter): { place: bigint; bits: number }[] {
  const degree = p.length - 1;
  const leadingBits = bitLength(p[degree]) - 5;
  const rootBits = p.slice(0, -1).map((c, i) => Math.ceil((bitLength(c) - leadingBits) / (degree - i)));
  const reach = Math.max(0, ...rootBits) + 1;
  const brackets = [];
  // Each polynomial on the stack has between 0 and 1 the roots that p has in its bracket.
  const pending = [{ q: p.map((c, i) => c << BigInt(reach * i)), place: 0n, bits: -reach }];
  while (pending.length > 0) {
    const { q, place, bits } = pending.pop()!;
    meter.spend(3 + degree * degree * productEffort(bitLength(q[0]) + bitLength(q[degree]), 0));
    const signs = shiftedByOne(q.toReversed()).flatMap((coefficient) => signOf(coefficient) || []);
    const changes = signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
    if (changes === 1) brackets.push({ place, bits });
    if (changes <= 1) continue;
    const left = q.map((coefficient, i) => coefficient << BigInt(degree - i));
    pending.push({ q: shiftedByOne(left), place: 2n * place + 1n, bits: bits + 1 });
    pending.push({ q: left, place: 2n * place, bits: bits + 1 });
  }
  return brackets;
}

/** p(x + 1). */
function shiftedByOne(p: Dense): bigint[] {
  const result = [...p];
  for (let i = 1; i < p.length; i++) for (let j = p.length - 1; j >= i; j--) result[j - 1] += result[j];
  return result;
}
