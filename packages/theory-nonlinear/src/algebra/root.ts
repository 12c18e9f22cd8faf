import { Rational, Undetermined, floorDiv, fromBigInt, lcm } from '@dpllt/core';
import { Irrational, type RealValue, compareReals } from '@dpllt/theory-arith/language';
import { type Bracket, isolate } from './bracket.js';
import { type Assignment, SOUGHT, enclose, floorAt, norm, signAt } from './evaluate.js';
import { primitive } from './factor.js';
import { Exhausted, Meter, bitLength } from './meter.js';
import type { Dense } from './modular.js';
import { type Poly, add, degreeIn, powerOf, scaled, signOf, variablesOf } from './poly.js';
import { Ring } from './ring.js';

/** The effort that one operation on irrational numbers may take outside a search, where no budget is at hand. */
const OPERATION_EFFORT = 2e6;

/** A polynomial over a positive denominator, at a point of roots. */
interface Form {
  readonly numerator: Poly;
  readonly denominator: bigint;
  readonly point: Assignment;
}

let rootCount = 0;

/** Sums and products are formed symbolically, since a minimal polynomial is costly and seldom asked for. */
abstract class Computable extends Irrational {
  abstract readonly form: Form;

  add(other: RealValue): RealValue {
    return withinLimit((ring) => valueOfForm(sumOf(this.form, formOf(other), 1n), ring));
  }

  mul(other: RealValue): RealValue {
    const [a, b] = [this.form, formOf(other)];
    const [denominator, point] = [a.denominator * b.denominator, { ...a.point, ...b.point }];
    return withinLimit((ring) =>
      valueOfForm(reduced({ numerator: ring.mul(a.numerator, b.numerator), denominator, point }, ring), ring),
    );
  }

  compare(other: RealValue): number {
    const { numerator, point } = sumOf(this.form, formOf(other), -1n);
    return withinLimit((ring) => signAt(numerator, point, ring));
  }
}

/** A real root of an irreducible polynomial of degree 2 or more. */
class Root extends Computable {
  /** What stands for it in forms. */
  private readonly variable = rootCount++;
  private reciprocal: Irrational | undefined = undefined;

  /** The polynomial is primitive. `index` counts its real roots from 1, upwards. */
  constructor(
    readonly polynomial: Dense,
    private readonly index: number,
    private readonly bracket: Bracket,
  ) {
    super();
  }

  get form(): Form {
    return { numerator: powerOf(this.variable), denominator: 1n, point: { [this.variable]: this } };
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

  /** The inverses are the roots of the reversed polynomial, in the opposite order on each side of 0. */
  inverse(): Irrational {
    if (this.reciprocal) return this.reciprocal;
    const roots = withinLimit(({ meter }) => rootsOfIrreducible(primitive(this.polynomial.toReversed()), meter));
    const negatives = roots.filter((root) => floorAt(root, 0) < 0n).length;
    return (this.reciprocal = roots[
      negatives - this.index + (this.index > negatives ? roots.length : 0)
    ] as Irrational);
  }

  floorAt(bits: number): bigint {
    return this.bracket.floorAt(bits);
  }

  isolation(): [low: Rational, high: Rational] {
    const bits = Math.max(0, this.bracket.bits);
    const [floor, scale] = [this.floorAt(bits), Rational.from(1n << BigInt(bits))];
    return [Rational.from(floor).div(scale), Rational.from(floor + 1n).div(scale)];
  }

  override compare(other: RealValue): number {
    if (other instanceof Compound) return super.compare(other);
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
}

/** The value of a form, which is known to be no fraction. */
class Compound extends Computable {
  private asRoot: Irrational | undefined = undefined;

  constructor(readonly form: Form) {
    super();
  }

  get polynomial(): Dense {
    return this.root.polynomial;
  }

  get text(): string {
    return this.root.text;
  }

  inverse(): Irrational {
    return this.root.inverse();
  }

  isolation(): [low: Rational, high: Rational] {
    return this.root.isolation();
  }

  floorAt(bits: number): bigint {
    const { numerator, denominator, point } = this.form;
    const ring = new Ring(new Meter(Infinity));
    for (let extra = 32; ; extra *= 2) {
      const ends = enclose(numerator, point, bits + extra, ring);
      const [low, high] = ends.map((end) => floorDiv(fromBigInt(end >> BigInt(extra)), fromBigInt(denominator)));
      if (low === high) return BigInt(low);
    }
  }

  private get root(): Irrational {
    const { numerator, denominator, point } = this.form;
    return (this.asRoot ??= withinLimit((ring) => valueAt(numerator, point, ring, denominator) as Irrational));
  }
}

function formOf(value: RealValue): Form {
  if (!(value instanceof Rational)) return (value as Computable).form;
  return { numerator: value.numerator, denominator: value.denominator, point: {} };
}

function sumOf(a: Form, b: Form, sign: bigint): Form {
  const denominator = BigInt(lcm(fromBigInt(a.denominator), fromBigInt(b.denominator)));
  const [left, right] = [denominator / a.denominator, (sign * denominator) / b.denominator];
  const numerator = add(scaled(a.numerator, left), scaled(b.numerator, right));
  return { numerator, denominator, point: { ...a.point, ...b.point } };
}

/** The same value, with each root's degree below that of its polynomial, and in lowest terms. */
function reduced({ numerator: given, denominator: first, point }: Form, ring: Ring): Form {
  let [numerator, denominator] = [given, first];
  for (const variable of variablesOf(given)) {
    const { polynomial } = point[variable] as Irrational;
    const factor = polynomial.at(-1)! ** BigInt(Math.max(0, degreeIn(numerator, variable) - polynomial.length + 2));
    numerator = ring.remainder(scaled(numerator, factor), { variable, coefficients: polynomial });
    denominator *= factor;
  }
  const common = ring.gcd(numerator, denominator) as bigint;
  return { numerator: ring.divide(numerator, common), denominator: denominator / common, point };
}

/**
 * A root times its leading coefficient is an algebraic integer, and a fraction among those is whole. So there is just
 * one fraction that the form could be.
 */
function valueOfForm(form: Form, ring: Ring): RealValue {
  const { numerator, denominator, point } = form;
  let multiplier = 1n;
  for (const variable of variablesOf(numerator)) {
    multiplier *= (point[variable] as Irrational).polynomial.at(-1)! ** BigInt(degreeIn(numerator, variable));
  }
  for (let bits = 64 + bitLength(multiplier); ; bits *= 2) {
    const [low, high] = enclose(numerator, point, bits, ring).map((end) => end * multiplier);
    const whole = high >> BigInt(bits);
    if (whole << BigInt(bits) < low) return new Compound(form);
    if (bitLength(high - low) >= bits) continue;
    const candidate = Rational.from(whole).div(Rational.from(multiplier * denominator));
    return signAt(sumOf(form, formOf(candidate), -1n).numerator, point, ring) === 0 ? candidate : new Compound(form);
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

/** p(point) / denominator: among the roots of its annihilator, the one that stays within ever closer bounds. */
export function valueAt(p: Poly, point: Assignment, ring: Ring, denominator = 1n): RealValue {
  let candidates = realRoots(norm(add(p, scaled(powerOf(SOUGHT), -denominator)), point, ring), ring);
  for (let bits = 16; candidates.length > 1; bits *= 2) {
    const [low, high] = enclose(p, point, bits, ring);
    const mayBe = (floor: bigint): boolean => low <= (floor + 1n) * denominator && floor * denominator <= high;
    candidates = candidates.filter((candidate) => mayBe(floorAt(candidate, bits)));
  }
  return candidates[0];
}

function rootsOfIrreducible(p: Dense, meter: Meter): RealValue[] {
  if (p.length === 2) return [Rational.from(-p[0]).div(Rational.from(p[1]))];
  return isolate(p, meter).map((bracket, i) => new Root(p, i + 1, bracket));
}
