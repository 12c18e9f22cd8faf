import { Rational, Undetermined } from '@dpllt/core';
import { Irrational, type RealValue, compareReals } from '@dpllt/theory-arith/language';
import { type Point, annihilator, enclose, floorAt } from './evaluate.js';
import { primitive } from './factor.js';
import { Exhausted, Meter, bitLength, productEffort } from './meter.js';
import type { Dense } from './modular.js';
import { type Poly, add, nest, powerOf, signOf } from './poly.js';
import { Ring } from './ring.js';

/** The effort that one operation on irrational numbers may take outside a search, where no budget is at hand. */
const OPERATION_EFFORT = 2e6;

/** The open interval from place / 2^bits to (place + 1) / 2^bits. `bits` may be negative. */
interface Bracket {
  place: bigint;
  bits: number;
}

/** A real root of an irreducible polynomial of degree 2 or more. Its bracket holds no other root, and narrows on demand. */
class Root extends Irrational {
  /** The polynomial's sign just below the root. */
  private readonly signBelow: number;

  /** The polynomial is primitive. `index` counts its real roots from 1, upwards. */
  constructor(
    readonly polynomial: Dense,
    private readonly index: number,
    private readonly bracket: Bracket,
  ) {
    super();
    this.signBelow = this.signAtPlace(bracket.place, bracket.bits);
  }

  /** As Z3 writes it. */
  get text(): string {
    const summands = this.polynomial.flatMap((coefficient, exponent) => {
      const number = coefficient < 0n ? `(- ${-coefficient})` : `${coefficient}`;
      const power = exponent === 1 ? 'x' : `(^ x ${exponent})`;
      return coefficient === 0n ? [] : exponent === 0 ? number : coefficient === 1n ? power : `(* ${number} ${power})`;
    });
    return `(root-obj (+ ${summands.reverse().join(' ')}) ${this.index})`;
  }

  add(other: RealValue): RealValue {
    return withinLimit((ring) => valueAt(add(powerOf(0), powerOf(1)), [this, other], ring));
  }

  mul(other: RealValue): RealValue {
    const product = this.isSame(other) ? powerOf(0, 2) : nest(1, [0n, powerOf(0)]);
    return withinLimit((ring) => valueAt(product, [this, other], ring));
  }

  /** The inverses are the roots of the reversed polynomial, in the opposite order on each side of 0. */
  inverse(): Irrational {
    const roots = withinLimit(({ meter }) => rootsOfIrreducible(primitive(this.polynomial.toReversed()), meter));
    const negatives = roots.filter((root) => floorAt(root, 0) < 0n).length;
    return roots[negatives - this.index + (this.index > negatives ? roots.length : 0)] as Irrational;
  }

  floorAt(bits: number): bigint {
    const { bracket } = this;
    while (bracket.bits < bits) {
      const middle = 2n * bracket.place + 1n;
      bracket.place = this.signAtPlace(middle, ++bracket.bits) === this.signBelow ? middle : middle - 1n;
    }
    return bracket.place >> BigInt(bracket.bits - bits);
  }

  isolation(): [low: Rational, high: Rational] {
    const bits = Math.max(0, this.bracket.bits);
    const [floor, scale] = [this.floorAt(bits), Rational.from(1n << BigInt(bits))];
    return [Rational.from(floor).div(scale), Rational.from(floor + 1n).div(scale)];
  }

  compare(other: RealValue): number {
    if (this.isSame(other)) return 0;
    for (let bits = 4; ; bits *= 2) {
      const order = signOf(this.floorAt(bits) - floorAt(other, bits));
      if (order !== 0) return order;
    }
  }

  private isSame(other: RealValue): boolean {
    const { polynomial, index } = this;
    if (!(other instanceof Root) || other.index !== index) return false;
    return polynomial.length === other.polynomial.length && polynomial.every((c, i) => c === other.polynomial[i]);
  }

  private signAtPlace(place: bigint, bits: number): number {
    const [numerator, shift] = bits < 0 ? [place << BigInt(-bits), 0] : [place, bits];
    const degree = this.polynomial.length - 1;
    return signOf(this.polynomial.reduceRight((sum, c, i) => sum * numerator + (c << BigInt(shift * (degree - i)))));
  }
}

/** Runs an operation on numbers that no search pays for. Throws `Undetermined` if it is too costly. */
export function withinLimit<T>(operation: (ring: Ring) => T): T {
  try {
    return operation(new Ring(new Meter(OPERATION_EFFORT)));
  } catch (error) {
    if (error instanceof Exhausted) throw new Undetermined('an algebraic number is too costly to compute with');
    throw error;
  }
}

/** The real roots of a polynomial in one variable, in ascending order, each once. */
export function realRoots(p: Poly, ring: Ring): RealValue[] {
  const roots = ring.factors(p).flatMap(({ coefficients }) => rootsOfIrreducible(coefficients as Dense, ring.meter));
  return roots.sort(compareReals).filter((root, i) => i === 0 || compareReals(root, roots[i - 1]) !== 0);
}

/** p(point): among the roots of its annihilator, the one that stays within ever closer bounds. */
export function valueAt(p: Poly, point: Point, ring: Ring): RealValue {
  let candidates = realRoots(annihilator(p, point, ring), ring);
  for (let bits = 16; candidates.length > 1; bits *= 2) {
    const [low, high] = enclose(p, point, bits, ring);
    candidates = candidates.filter((candidate) => low <= floorAt(candidate, bits) && floorAt(candidate, bits) <= high);
  }
  return candidates[0];
}

function rootsOfIrreducible(p: Dense, meter: Meter): RealValue[] {
  if (p.length === 2) return [Rational.from(-p[0]).div(Rational.from(p[1]))];
  const mirrored = p.map((coefficient, i) => (i % 2 === 0 ? coefficient : -coefficient));
  const negatives = positiveBrackets(mirrored, meter).map(({ place, bits }) => ({ place: -place - 1n, bits }));
  return [...negatives.reverse(), ...positiveBrackets(p, meter)].map((bracket, i) => new Root(p, i + 1, bracket));
}

/** Bisects by Descartes' rule of signs (Collins and Akritas). No root is a fraction, so none is ever hit. */
function positiveBrackets(p: Dense, meter: Meter): Bracket[] {
  const degree = p.length - 1;
  const leadingBits = bitLength(p[degree]) - 5;
  const rootBits = p.slice(0, -1).map((c, i) => Math.ceil((bitLength(c) - leadingBits) / (degree - i)));
  const reach = Math.max(0, ...rootBits) + 1;
  const brackets: Bracket[] = [];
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
