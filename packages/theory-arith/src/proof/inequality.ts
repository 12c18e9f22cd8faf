import { type Integer, Rational, type Term, gcd, lcm, subterms } from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { ADD, DIVIDE, INT, MUL, TO_REAL } from '../language/operators.js';

const { ONE, ZERO } = Rational;

export type Summand = readonly [term: Term, factor: Rational];

/** What a term is the sum of; nothing if arithmetic cannot look into it, as with a division by zero. */
function summandsOf({ operator, args }: Term): Summand[] {
  if (operator === ADD || operator === TO_REAL) return args.map((arg) => [arg, ONE]);
  if (operator !== MUL && operator !== DIVIDE) return [];
  const [left, right] = args.map(numberOf);
  if (operator === DIVIDE) return right && !right.isZero() ? [[args[0], right.inverse()]] : [];
  return left ? [[args[1], left]] : right ? [[args[0], right]] : [];
}

/** constant + Σ coefficient · term <= 0, or < 0. No coefficient is zero. */
export class Inequality {
  readonly coefficients = new Map<Term, Rational>();

  constructor(
    public constant = ZERO,
    public isStrict = false,
  ) {}

  /** constant + Σ summands <= 0, or < 0, multiplied out. Going from parents to children visits a shared term once. */
  static of(summands: readonly Summand[], constant = ZERO, isStrict = false): Inequality {
    const result = new Inequality(constant, isStrict);
    const termsOf = (parts: readonly Summand[]): Term[] => parts.map(([term]) => term);
    for (const [term, factor] of summands) result.addTerm(term, factor);
    for (const term of [...subterms(termsOf(summands), (inner) => termsOf(summandsOf(inner)))].reverse()) {
      const [weight, parts] = [result.coefficients.get(term), summandsOf(term)];
      if (!weight || parts.length === 0) continue;
      result.coefficients.delete(term);
      for (const [part, factor] of parts) result.addTerm(part, factor.mul(weight));
    }
    return result;
  }

  get isContradictory(): boolean {
    return this.coefficients.size === 0 && this.constant.sign() >= (this.isStrict ? 0 : 1);
  }

  /** Adds another inequality, times a positive factor. */
  add(other: Inequality, factor: Rational): void {
    for (const [term, coefficient] of other.coefficients) this.addTerm(term, coefficient.mul(factor));
    this.constant = this.constant.add(other.constant.mul(factor));
    this.isStrict ||= other.isStrict;
  }

  /** A sum of Ints is a multiple of its coefficients' greatest common divisor, so the constant can rise to the next one. */
  rounded(): this {
    let numerators: Integer = 0;
    let denominators: Integer = 1;
    for (const [term, { num, den }] of this.coefficients) {
      if (term.sort !== INT) return this;
      numerators = gcd(numerators, num);
      denominators = lcm(denominators, den);
    }
    if (numerators === 0) return this;
    const step = Rational.of(numerators, denominators);
    const steps = this.constant.div(step);
    this.constant = (this.isStrict ? steps.floor().add(ONE) : steps.ceil()).mul(step);
    this.isStrict = false;
    return this;
  }

  private addTerm(term: Term, factor: Rational): void {
    if (term.value instanceof Rational) {
      this.constant = this.constant.add(term.value.mul(factor));
      return;
    }
    const total = factor.add(this.coefficients.get(term) ?? ZERO);
    if (total.isZero()) this.coefficients.delete(term);
    else this.coefficients.set(term, total);
  }
}
