import type { Term, TermStore } from '@dpllt/core';
import { Builder } from '../language/builder.js';
import { nameOf } from '../language/operators.js';
import { EQUALITY_DEPTH } from './comparisons.js';
import { LinearForm } from './linear.js';

/** An equality as `[unknown, definition]`: if it has that form, or the unknown is a summand with an odd coefficient. */
export function solveEquality(
  { args: [left, right] }: Term,
  mayEliminate: (unknown: Term) => boolean,
  terms: TermStore,
): [Term, Term] | undefined {
  if (mayEliminate(right)) return [right, left];
  if (mayEliminate(left)) return [left, right];
  const w = new Builder(terms);
  for (const [side, other] of [
    [left, right],
    [right, left],
  ]) {
    const position = nameOf(side) === 'bvxor' ? side.args.findIndex(mayEliminate) : -1;
    if (position >= 0) return [side.args[position], w.binary('bvxor', side.args[1 - position], other)];
  }
  const form = LinearForm.of(left, right, EQUALITY_DEPTH);
  const minusOne = (1n << BigInt(form.width)) - 1n;
  for (const [summand, coefficient] of form.coefficients) {
    // The inverse of any other coefficient has many bits, and would make a multiplier of each summand.
    const isCheap = coefficient === 1n || coefficient === minusOne;
    if (isCheap && mayEliminate(summand)) return [summand, form.isolate(summand).toTerm(w)];
  }
  return undefined;
}

/** Whether two words differ by a constant that is not zero, as the addresses of neighbouring bytes do. */
export function areApart(a: Term, b: Term): boolean {
  const { coefficients, constant } = LinearForm.of(a, b, EQUALITY_DEPTH);
  return coefficients.size === 0 && constant !== 0n;
}
