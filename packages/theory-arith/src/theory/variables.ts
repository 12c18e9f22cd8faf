import { Rational, type Term, TermMap } from '@dpllt/core';
import type { Monomial, Simplex } from '../simplex/simplex.js';
import { LinearSum } from '../terms/linear.js';
import { INT } from '../terms/operators.js';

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
  private readonly byLeaf = new TermMap<number>();
  private readonly bySum = new Map<string, number>();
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

  private describe(variable: number, leaf: Term | undefined, isInteger: boolean): number {
    // Others may have added rows of their own to the simplex.
    while (this.terms.length <= variable) {
      this.terms.push(leaf && this.terms.length === variable ? leaf : undefined);
      this.integers.push(false);
    }
    this.integers[variable] = isInteger;
    return variable;
  }
}
