import { Rational, type Term, TermMap, type TermStore } from '@dpllt/core';
import type { Monomial, Simplex } from './simplex/simplex.js';
import { primitiveTerm } from '../simplify/normal-form.js';
import { numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { INT } from '../language/operators.js';

/** A sum with a leaf, as (variable - offset) / factor. */
export interface Scaled {
  readonly variable: number;
  readonly offset: Rational;
  readonly factor: Rational;
}

/**
 * What the simplex's variables stand for. Each leaf has a plain variable. Each sum, scaled to coprime integers with the
 * first one positive, has one slack, which all atoms about its multiples share.
 */
export class Variables {
  /** The plain variables. */
  readonly leaves: number[] = [];
  hasIntegers = false;
  private readonly byLeaf = new TermMap<number>();
  private readonly bySum = new Map<string, number>();
  private readonly byTerm = new TermMap<Scaled>();
  private readonly primitives = new Map<number, Term>();
  private readonly terms: (Term | undefined)[] = [];
  private readonly integers: boolean[] = [];

  constructor(private readonly simplex: Simplex) {}

  /** Whether the variable is an Int, or a slack over Ints alone, and so takes only integer values. */
  isInteger(variable: number): boolean {
    return variable < this.integers.length && this.integers[variable];
  }

  /** The leaf of a plain variable; undefined for a slack. */
  termOf(variable: number): Term | undefined {
    return this.terms[variable];
  }

  /** A new sum that equals the variable. */
  sumOf(variable: number): LinearSum {
    const sum = new LinearSum();
    for (const [plain, coefficient] of this.simplex.definitionOf(variable) ?? [[variable, Rational.ONE]]) {
      sum.addLeaf(this.terms[plain]!, coefficient);
    }
    return sum;
  }

  /** The primitive term that equals a variable from `scaledOf`. */
  primitiveOf(variable: number, store: TermStore): Term {
    let primitive = this.primitives.get(variable);
    if (!primitive) {
      primitive = primitiveTerm(this.sumOf(variable), store);
      this.primitives.set(variable, primitive);
      this.byTerm.set(primitive, { variable, offset: Rational.ZERO, factor: Rational.ONE });
    }
    return primitive;
  }

  /** Like `scaledOf`, for left - right; a number if its leaves cancel. Most atoms compare a known term with a number. */
  differenceOf(left: Term, right: Term): Scaled | Rational {
    const isMirrored = numberOf(right) === undefined;
    const number = numberOf(isMirrored ? left : right);
    if (!number) return this.scaledOrConstant(LinearSum.difference(left, right));
    const term = isMirrored ? right : left;
    const scaled = this.byTerm.get(term) ?? this.scaledOrConstant(LinearSum.of(term));
    if (scaled instanceof Rational) return isMirrored ? number.sub(scaled) : scaled.sub(number);
    this.byTerm.set(term, scaled);
    const { variable, offset, factor } = scaled;
    return { variable, offset: offset.add(number.mul(factor)), factor: isMirrored ? factor.neg() : factor };
  }

  findVariable(leaf: Term): number | undefined {
    return this.byLeaf.get(leaf);
  }

  variableOf(leaf: Term): number {
    let variable = this.byLeaf.get(leaf);
    if (variable === undefined) {
      variable = this.describe(this.simplex.addVariable(), leaf, leaf.sort === INT);
      this.byLeaf.set(leaf, variable);
      this.leaves.push(variable);
    }
    return variable;
  }

  /** The variable for a sum that has a leaf. */
  scaledOf(sum: LinearSum): Scaled {
    const factor = sum.normalisingFactor();
    const offset = sum.constant.mul(factor).neg();
    const row = sum
      .monomials()
      .map(([leaf, coefficient]): Monomial => [this.variableOf(leaf), coefficient.mul(factor)]);
    if (row.length === 1) return { variable: row[0][0], offset, factor };
    let key = '';
    for (const [variable, { num }] of row) key += `${num}*${variable} `;
    let variable = this.bySum.get(key);
    if (variable === undefined) {
      variable = this.describe(this.simplex.addRow(row), undefined, sum.isOverIntegers());
      this.bySum.set(key, variable);
    }
    return { variable, offset, factor };
  }

  private scaledOrConstant(sum: LinearSum): Scaled | Rational {
    return sum.coefficients.size === 0 ? sum.constant : this.scaledOf(sum);
  }

  private describe(variable: number, leaf: Term | undefined, isInteger: boolean): number {
    // Others may have added rows of their own to the simplex.
    while (this.terms.length <= variable) {
      this.terms.push(leaf && this.terms.length === variable ? leaf : undefined);
      this.integers.push(false);
    }
    this.integers[variable] = isInteger;
    this.hasIntegers ||= isInteger;
    return variable;
  }
}
