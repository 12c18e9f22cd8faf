import { type Integer, Rational, type Sort, type Term, type TermStore, gcd, lcm, subterms } from '@dpllt/core';
import { numberOf, scale, sum, toReal } from './builders.js';
import { Irrational } from './irrational.js';
import { ADD, DIVIDE, INT, MUL, REAL, TO_REAL } from './operators.js';

/**
 * constant + Σ coefficient · leaf, with no zero coefficient. A leaf is a numeric term that is not linear in its
 * arguments: an unknown, an application, an `ite`, a `div`, a product. An Int leaf stays one under `to_real`.
 */
export class LinearSum {
  readonly coefficients = new Map<Term, Rational>();

  constructor(public constant: Rational = Rational.ZERO) {}

  /** A numeric term as a sum. */
  static of(term: Term): LinearSum {
    return new LinearSum().addTerm(term, Rational.ONE);
  }

  /** left - right. */
  static difference(left: Term, right: Term): LinearSum {
    return LinearSum.of(left).addTerm(right, Rational.MINUS_ONE);
  }

  /** Adds factor · term to this sum, in time linear in the term's graph. */
  addTerm(root: Term, factor: Rational): this {
    // Most sums are small trees. One that is large may be shared, and is then unfolded parents first, each node once.
    const pending: Term[] = [root];
    const factors: Rational[] = [factor];
    const push = (term: Term, weight: Rational): void => {
      pending.push(term);
      factors.push(weight);
    };
    for (let nested = 0; pending.length > 0 && nested < TREE_LIMIT;) {
      const term = pending.pop()!;
      if (term.operator === ADD) nested++;
      this.unfold(term, factors.pop()!, push);
    }
    if (pending.length === 0) return this;
    const weights = new Map<Term, Rational>();
    const weigh = (term: Term, weight: Rational): unknown =>
      weights.set(term, weights.get(term)?.add(weight) ?? weight);
    pending.forEach((term, i) => weigh(term, factors[i]));
    const nodes = [...subterms(pending, (term) => (isLeaf(term) ? [] : term.args))];
    for (const term of nodes.reverse()) if (weights.has(term)) this.unfold(term, weights.get(term)!, weigh);
    return this;
  }

  /** Adds factor · other to this sum. */
  addSum(other: LinearSum, factor: Rational): this {
    for (const [leaf, coefficient] of other.coefficients) this.addLeaf(leaf, coefficient.mul(factor));
    this.constant = this.constant.add(other.constant.mul(factor));
    return this;
  }

  /** Adds coefficient · leaf to this sum. */
  addLeaf(leaf: Term, coefficient: Rational): this {
    const total = this.coefficients.get(leaf)?.add(coefficient) ?? coefficient;
    if (total.isZero()) this.coefficients.delete(leaf);
    else this.coefficients.set(leaf, total);
    return this;
  }

  /** A new sum, factor times this one. */
  times(factor: Rational): LinearSum {
    return new LinearSum().addSum(this, factor);
  }

  /** The leaves with their coefficients, in the order of their ids. */
  monomials(): [Term, Rational][] {
    return [...this.coefficients].sort((a, b) => a[0].id - b[0].id);
  }

  /** Whether every leaf is an Int. */
  isOverIntegers(): boolean {
    for (const leaf of this.coefficients.keys()) if (leaf.sort !== INT) return false;
    return true;
  }

  /** The factor that makes the coefficients coprime integers, the first one positive. The sum must have a leaf. */
  normalisingFactor(): Rational {
    let numerators: Integer = 0;
    let denominators: Integer = 1;
    let first: Term | undefined;
    for (const [leaf, { num, den }] of this.coefficients) {
      if (numerators !== 1) numerators = gcd(numerators, num);
      if (den !== 1) denominators = lcm(denominators, den);
      if (!first || leaf.id < first.id) first = leaf;
    }
    const factor = Rational.of(denominators, numerators);
    return this.coefficients.get(first!)!.sign() < 0 ? factor.neg() : factor;
  }

  evaluate(valueOf: (leaf: Term) => Rational): Rational {
    let total = this.constant;
    for (const [leaf, coefficient] of this.coefficients) total = total.add(coefficient.mul(valueOf(leaf)));
    return total;
  }

  /** The canonical term for this sum. As an Int, all its leaves and numbers must be integers. */
  toTerm(sort: Sort, terms: TermStore): Term {
    const summands = this.monomials().map(([leaf, coefficient]) =>
      scale(coefficient, sort === REAL ? toReal(leaf, terms) : leaf, terms),
    );
    if (summands.length === 0 || !this.constant.isZero()) summands.push(terms.value(this.constant, sort));
    return sum(summands, terms);
  }

  private unfold(term: Term, weight: Rational, pass: (term: Term, weight: Rational) => void): void {
    const { operator, args } = term;
    const value = numberOf(term);
    if (value) this.constant = this.constant.add(value.mul(weight));
    else if (isLeaf(term)) this.addLeaf(term, weight);
    else if (operator === DIVIDE) pass(args[0], weight.div(numberOf(args[1])!));
    else if (operator !== MUL) for (const arg of args) pass(arg, weight);
    else if (numberOf(args[0])) pass(args[1], weight.mul(numberOf(args[0])!));
    else pass(args[0], weight.mul(numberOf(args[1])!));
  }
}

/** How many nested sums are unfolded as a tree. */
const TREE_LIMIT = 16;

/** Whether a numeric term is opaque to linear arithmetic. A fraction is not. */
export function isLeaf({ operator, args, value }: Term): boolean {
  if (value !== undefined) return value instanceof Irrational;
  if (operator === ADD || operator === TO_REAL) return false;
  if (operator === MUL) return !numberOf(args[0]) && !numberOf(args[1]);
  return operator !== DIVIDE || (numberOf(args[1])?.isZero() ?? true);
}
