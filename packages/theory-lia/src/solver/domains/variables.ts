import { type Integer, ITE, type Literal, Rational, type Term, TermMap, gcd, isNegated, lcm } from '@dpllt/core';
import { INT, LinearSum, numberOf } from '@dpllt/theory-arith';
import type { Network } from './network.js';
import { HalfSum } from './sum.js';
import { MAX_MAGNITUDE, type Side, tooLarge } from './trail.js';
import { View } from './view.js';

const MAX_PARTS = 1000;

/** A term as factor · side + offset, with a positive factor. */
export interface Scaled {
  readonly side: Side;
  readonly factor: Rational;
  readonly offset: Rational;
}

/** Σ weight · side, with positive weights. */
export interface Form {
  readonly sides: readonly Side[];
  readonly weights: readonly number[];
}

/**
 * What the variables stand for: a leaf, a literal as 0 or 1, or a sum of those with coprime weights. A choice between two
 * numbers is a multiple of its condition, so sums of `ite`s and of 0/1 integers come out alike.
 */
export class Variables {
  /** The side that stands for every number. */
  readonly zero: Side;
  readonly leaves: { readonly term: Term; readonly scaled: Scaled }[] = [];
  /** The positive sides of the sums. */
  readonly sums: Side[] = [];

  private readonly byTerm = new TermMap<Scaled>();
  private readonly byForm = new Map<string, Side>();
  /** By variable of the SAT core. */
  private readonly booleans: (Side | undefined)[] = [];
  /** By side. */
  private readonly halves: (HalfSum | undefined)[] = [];
  /** By variable: a term that is a multiple of it, from which new atoms are made. */
  private readonly origins: (Term | undefined)[] = [];

  constructor(
    private readonly network: Network,
    /** The unit in which real leaves are measured. Bounds that fall between its multiples are left to the residue. */
    private readonly realStep: Rational,
  ) {
    this.zero = this.add(false, 0, 0);
  }

  scaledOf(term: Term): Scaled {
    let scaled = this.byTerm.get(term);
    if (!scaled) {
      scaled = this.translate(LinearSum.of(term));
      this.byTerm.set(term, scaled);
      this.origins[scaled.side >> 1] ??= term;
    }
    return scaled;
  }

  /** Like `scaledOf`, and has the bounds kept up to date. */
  follow(term: Term): Scaled {
    const scaled = this.scaledOf(term);
    for (const half of this.halvesOf(scaled.side).filter(({ isRead }) => !isRead)) {
      half.isRead = true;
      this.network.introduce(half);
    }
    return scaled;
  }

  /** A view of the term, in multiples of `step`, if it has one. */
  viewOf(term: Term, step = Rational.ONE): View | undefined {
    const { trail } = this.network;
    const scaled = this.follow(term);
    const { side } = scaled;
    const [factor, offset] = [side === this.zero ? Rational.ONE : scaled.factor.div(step), scaled.offset.div(step)];
    if (!factor.isInteger() || !offset.isInteger()) return undefined;
    trail.limit(side, smallNumber(factor));
    return new View(trail, side, smallNumber(factor), smallNumber(offset));
  }

  originOf(side: Side): Term {
    return this.origins[side >> 1]!;
  }

  /** The two halves of a sum's definition; none for another variable. */
  halvesOf(side: Side): HalfSum[] {
    return this.halves[side] ? [this.halves[side], this.halves[side ^ 1]!] : [];
  }

  /** A side as a sum of leaves and literals. */
  formOf(side: Side): Form {
    const half = this.halves[side];
    return half
      ? { sides: half.sides.slice(0, -1), weights: half.weights.slice(0, -1) }
      : { sides: [side], weights: [1] };
  }

  isSum(side: Side): boolean {
    return this.halves[side] !== undefined;
  }

  hasBoolean(literal: Literal): boolean {
    return this.booleans[literal >> 1] !== undefined;
  }

  /** The side that is 1 greater when the literal is true than when it is false. It is 0 if its formula is false. */
  booleanOf(literal: Literal): Side {
    while (this.booleans.length <= literal >> 1) this.booleans.push(undefined);
    let side = this.booleans[literal >> 1];
    if (side === undefined) {
      side = this.booleans[literal >> 1] = this.add(false, 0, 1);
      this.network.addThreshold(side, 1, literal & ~1);
    }
    return side + (literal & 1);
  }

  /** The literal of a formula whose truth matters either way. */
  conditionOf(formula: Term): Literal {
    const { host } = this.network;
    const literal = host.literalOf(formula);
    if (!host.isNeeded(literal) || !host.isNeeded(literal ^ 1)) host.addLemma([literal, literal ^ 1]);
    return literal;
  }

  private add(isReal: boolean, least?: number, most?: number): Side {
    this.halves.push(undefined, undefined);
    this.origins.push(undefined);
    return this.network.trail.addVariable(isReal, least, most);
  }

  private leafOf(term: Term): Scaled {
    let scaled = this.byTerm.get(term);
    if (scaled) return scaled;
    if (isIndicator(term)) {
      const literal = this.conditionOf(term.args[0]);
      const [then, otherwise] = [numberOf(term.args[1])!, numberOf(term.args[2])!];
      const [high, low] = isNegated(literal) ? [otherwise, then] : [then, otherwise];
      scaled = this.oriented(this.booleanOf(literal & ~1), high.sub(low), low);
    } else {
      const isReal = term.sort !== INT;
      scaled = { side: this.add(isReal), factor: isReal ? this.stepOf(term) : Rational.ONE, offset: Rational.ZERO };
      this.leaves.push({ term, scaled });
    }
    this.byTerm.set(term, scaled);
    this.origins[scaled.side >> 1] ??= term;
    return scaled;
  }

  /** An `ite` is measured finely enough for its branches to be whole multiples of their leaves. */
  private stepOf({ operator, args }: Term): Rational {
    const branches = operator === ITE ? args.slice(1) : [];
    const coefficients = branches.flatMap((branch) => [...LinearSum.of(branch).coefficients.values()]);
    const parts = coefficients.reduce((multiple: Integer, { den }) => lcm(multiple, den), 1);
    return parts <= MAX_PARTS ? this.realStep.div(Rational.of(parts)) : this.realStep;
  }

  private oriented(side: Side, factor: Rational, offset: Rational): Scaled {
    if (factor.isZero()) return { side: this.zero, factor: Rational.ONE, offset };
    return factor.sign() > 0 ? { side, factor, offset } : { side: side ^ 1, factor: factor.neg(), offset };
  }

  private translate({ coefficients, constant }: LinearSum): Scaled {
    const merged = new Map<Side, Rational>();
    for (const [leaf, coefficient] of coefficients) {
      const { side, factor, offset } = this.leafOf(leaf);
      const weight = coefficient.mul(side & 1 ? factor.neg() : factor);
      if (side !== this.zero) merged.set(side & ~1, merged.get(side & ~1)?.add(weight) ?? weight);
      if (!offset.isZero()) constant = constant.add(offset.mul(coefficient));
    }
    const monomials = [...merged].filter(([, weight]) => !weight.isZero()).sort((a, b) => a[0] - b[0]);
    if (monomials.length < 2) return this.oriented(monomials[0]?.[0], monomials[0]?.[1] ?? Rational.ZERO, constant);

    let [divisor, denominator]: Integer[] = [0, 1];
    for (const [, { num, den }] of monomials) [divisor, denominator] = [gcd(divisor, num), lcm(denominator, den)];
    const unit = Rational.of(divisor, denominator).mul(Rational.of(monomials[0][1].sign()));
    const signed = monomials.map(([, weight]) => smallNumber(weight.div(unit)));
    const sides = monomials.map(([side], i) => (signed[i] > 0 ? side : side ^ 1));
    return this.oriented(this.sumOf(sides, signed.map(Math.abs)), unit, constant);
  }

  private sumOf(sides: Side[], weights: number[]): Side {
    const key = `${sides.join()} ${weights.join()}`;
    const known = this.byForm.get(key);
    if (known !== undefined) return known;
    const { network } = this;
    sides.forEach((side, i) => network.trail.limit(side, weights[i] * sides.length));
    const total = this.add(sides.some((side) => network.trail.isReal[side >> 1]));
    const mirrored = sides.map((side) => side ^ 1);
    this.halves[total] = new HalfSum(network, sides, weights, total);
    this.halves[total ^ 1] = new HalfSum(network, mirrored, weights, total ^ 1);
    this.byForm.set(key, total);
    this.sums.push(total);
    return total;
  }
}

/** Whether a term chooses between two numbers. */
export function isIndicator({ operator, args }: Term): boolean {
  return operator === ITE && numberOf(args[1]) !== undefined && numberOf(args[2]) !== undefined;
}

/** An integer as a double, if it is small enough to compute with. */
export function smallNumber({ num }: Rational): number {
  if (typeof num !== 'number' || Math.abs(num) > MAX_MAGNITUDE) throw tooLarge();
  return num;
}
