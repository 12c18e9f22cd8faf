import type { Term } from '@dpllt/core';
import { inverse, ones, wrap } from '../language/bits.js';
import type { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { constantOf, widthOf } from '../language/sort.js';

/** constant + Σ coefficient · summand, modulo 2^width, with no zero coefficient. */
export class LinearForm {
  readonly coefficients = new Map<Term, bigint>();
  constant = 0n;
  /** Whether a summand has dropped out. */
  hasCancelled = false;

  private constructor(readonly width: number) {}

  /** left - right. Only the first `limit` operations are looked into, which bounds the work on a long chain. */
  static of(left: Term, right: Term | undefined, limit: number): LinearForm {
    const form = new LinearForm(widthOf(left));
    const pending: [Term, bigint][] = [[left, 1n]];
    if (right) pending.push([right, -1n]);
    for (let next = 0; next < pending.length; next++) {
      const [term, factor] = pending[next];
      const [x, y] = term.args;
      const name = next < 2 * limit ? nameOf(term) : undefined;
      if (term.value !== undefined) form.constant += factor * constantOf(term)!;
      else if (name === 'bvadd') pending.push([x, factor], [y, factor]);
      else if (name === 'bvmul' && y.value !== undefined) pending.push([x, wrap(factor * constantOf(y)!, form.width)]);
      else if (name === 'bvneg' || name === 'bvnot') pending.push([x, -factor]);
      else form.coefficients.set(term, (form.coefficients.get(term) ?? 0n) + factor);
      if (name === 'bvnot') form.constant -= factor;
    }
    const count = form.coefficients.size;
    form.scale(1n);
    form.hasCancelled = form.coefficients.size < count;
    return form;
  }

  scale(factor: bigint): this {
    const { coefficients, width } = this;
    this.constant = wrap(this.constant * factor, width);
    for (const [summand, coefficient] of coefficients) {
      const scaled = wrap(coefficient * factor, width);
      if (scaled === 0n) coefficients.delete(summand);
      else coefficients.set(summand, scaled);
    }
    return this;
  }

  /** Turns the form into what the summand equals if the form is zero. Its coefficient must be odd. */
  isolate(summand: Term): this {
    const coefficient = this.coefficients.get(summand)!;
    this.coefficients.delete(summand);
    return this.scale(-inverse(coefficient, this.width));
  }

  toTerm(w: Builder): Term {
    const minusOne = ones(this.width);
    const summands = [...this.coefficients].sort(([a], [b]) => a.id - b.id);
    if (summands.length === 0) return w.constant(this.constant, this.width);
    if (summands.length === 1 && summands[0][1] === minusOne && this.constant === minusOne)
      return w.not(summands[0][0]);
    const sum = summands
      .map(([summand, factor]) =>
        factor === 1n ? summand : factor === minusOne ? w.neg(summand) : w.mul(summand, factor),
      )
      .reduce((total, next) => w.add(total, next));
    return this.constant === 0n ? sum : w.add(sum, this.constant);
  }
}
