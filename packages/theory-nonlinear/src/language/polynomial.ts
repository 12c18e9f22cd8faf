import { Rational, type Term, type TermStore } from '@dpllt/core';
import { LinearSum, productOf } from '@dpllt/theory-arith/language';

/** A product of variables, from the highest id down. A power repeats its variable. */
export type Monomial = readonly Term[];

export type Summand = readonly [monomial: Monomial, coefficient: Rational];

/** By degree, and then lexicographically. Multiplying both by a third keeps the order. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  if (a.length !== b.length) return a.length - b.length;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i].id - b[i].id;
  return 0;
}

export function mulMonomials(a: Monomial, b: Monomial): Monomial {
  return a.length === 0 ? b : b.length === 0 ? a : [...a, ...b].sort((x, y) => y.id - x.id);
}

/** What is left of a without the variables that it shares with b. */
export function without(a: Monomial, b: Monomial): Monomial {
  let at = 0;
  return a.filter((variable) => {
    while (at < b.length && b[at].id > variable.id) at++;
    return b[at] !== variable || (at++, false);
  });
}

export function divides(a: Monomial, b: Monomial): boolean {
  let at = 0;
  for (let i = 0; i < b.length && at < a.length; i++) if (b[i] === a[at]) at++;
  return at === a.length;
}

export function monomialKey(monomial: Monomial): string {
  return monomial.map(({ id }) => id).join('*');
}

/** An immutable polynomial whose variables are terms. */
export class Polynomial {
  static readonly ZERO: Polynomial = new Polynomial([]);

  /** The greatest monomial comes first, and no coefficient is zero. */
  private constructor(readonly summands: readonly Summand[]) {}

  static of(summands: readonly Summand[]): Polynomial {
    const merged: Summand[] = [];
    for (const [monomial, coefficient] of summands.toSorted((a, b) => compareMonomials(b[0], a[0]))) {
      const isAlike = merged.length > 0 && compareMonomials(merged.at(-1)![0], monomial) === 0;
      const total = isAlike ? merged.pop()![1].add(coefficient) : coefficient;
      if (!total.isZero()) merged.push([monomial, total]);
    }
    return new Polynomial(merged);
  }

  static monomial(monomial: Monomial, coefficient = Rational.ONE): Polynomial {
    return Polynomial.of([[monomial, coefficient]]);
  }

  get size(): number {
    return this.summands.length;
  }

  get degree(): number {
    return this.size === 0 ? 0 : this.summands[0][0].length;
  }

  /** The value, if it has no variable. */
  get constant(): Rational | undefined {
    return this.degree > 0 ? undefined : (this.summands[0]?.[1] ?? Rational.ZERO);
  }

  /** The same for equal polynomials. */
  get key(): string {
    return this.summands.map(([monomial, coefficient]) => `${coefficient}:${monomialKey(monomial)}`).join();
  }

  variables(): Set<Term> {
    return new Set(this.summands.flatMap(([monomial]) => monomial));
  }

  add(other: Polynomial): Polynomial {
    return Polynomial.of(this.summands.concat(other.summands));
  }

  /** For a factor other than zero. */
  times(factor: Rational, monomial: Monomial = []): Polynomial {
    return new Polynomial(this.summands.map(([own, rate]) => [mulMonomials(own, monomial), rate.mul(factor)]));
  }

  mul(other: Polynomial): Polynomial {
    return Polynomial.of(other.summands.flatMap(([monomial, factor]) => this.times(factor, monomial).summands));
  }

  evaluate(valueOf: (variable: Term) => Rational): Rational {
    return this.summands.reduce(
      (sum, [monomial, coefficient]) => sum.add(monomial.reduce((p, each) => p.mul(valueOf(each)), coefficient)),
      Rational.ZERO,
    );
  }

  /** As a sum in which each monomial is a leaf. */
  toSum(terms: TermStore): LinearSum {
    const sum = new LinearSum();
    for (const [monomial, coefficient] of this.summands) {
      if (monomial.length === 0) sum.constant = coefficient;
      else sum.addLeaf(productOf(monomial, terms), coefficient);
    }
    return sum;
  }
}
