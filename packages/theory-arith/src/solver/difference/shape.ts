import { Rational, type Term } from '@dpllt/core';
import { numberOf } from '../../language/builders.js';
import { LinearSum, isLeaf } from '../../language/linear.js';
import { ADD, DIV, DIVIDE, MOD, MUL, TO_INT } from '../../language/operators.js';

/** plus - minus, compared with a bound. A leaf that is missing stands for zero. */
export interface Difference {
  readonly plus: Term | undefined;
  readonly minus: Term | undefined;
  readonly bound: Rational;
}

/** left - right as a positive multiple of plus - minus - bound, if it is one. */
export function differenceOf(left: Term, right: Term): Difference | undefined {
  const bound = numberOf(right);
  if (bound && isLeaf(left)) return { plus: left, minus: undefined, bound };
  if (bound && left.operator === ADD && left.args.length === 2) {
    // The normal form, which needs no unfolding.
    const [plus, { operator, args }] = left.args;
    const isNegation = operator === MUL && numberOf(args[0])?.equals(Rational.MINUS_ONE);
    if (isNegation && isLeaf(plus) && isLeaf(args[1]) && plus !== args[1]) return { plus, minus: args[1], bound };
  }
  const { coefficients, constant } = LinearSum.difference(left, right);
  let plus: Term | undefined;
  let minus: Term | undefined;
  let factor: Rational | undefined;
  for (const [leaf, coefficient] of coefficients) {
    const isPlus = coefficient.sign() > 0;
    if ((isPlus ? plus : minus) || (factor && !factor.equals(coefficient.abs()))) return undefined;
    if (isPlus) plus = leaf;
    else minus = leaf;
    factor = coefficient.abs();
  }
  return { plus, minus, bound: constant.neg().div(factor ?? Rational.ONE) };
}

/** Whether a leaf may take any value, as far as arithmetic is concerned. */
export function isFreeLeaf({ operator, value }: Term): boolean {
  if (value !== undefined) return false;
  return operator !== DIV && operator !== MOD && operator !== TO_INT && operator !== DIVIDE && operator !== MUL;
}
