import { Rational, type Term, type TermStore, walk } from '@dpllt/core';
import { numberOf, toReal } from './builders.js';
import { Irrational } from './irrational.js';
import { ADD, DIV, DIVIDE, MOD, MUL, TO_REAL } from './operators.js';

/** The highest degree that a product may have. */
export const MAX_DEGREE = 256;

/** Whether a term multiplies two terms of which neither is a fraction. */
export function isProduct({ operator, args }: Term): boolean {
  return operator === MUL && !numberOf(args[0]) && !numberOf(args[1]);
}

/** Whether a term divides by anything but a fraction. */
export function isOpenDivision({ operator, args }: Term): boolean {
  return (operator === DIV || operator === MOD || operator === DIVIDE) && !numberOf(args[1]);
}

/** Whether the top of a term is beyond linear arithmetic. */
export function isNonlinear(term: Term): boolean {
  return isProduct(term) || isOpenDivision(term) || term.value instanceof Irrational;
}

function operandsOf({ operator, args }: Term): readonly Term[] {
  return operator === MUL || operator === ADD || operator === TO_REAL ? args : [];
}

const degrees = new WeakMap<Term, number>();

/** The degree of a term as it is written, as a polynomial in whatever is not a sum or a product. */
export function degreeOf(root: Term): number {
  const measure = (term: Term): void => {
    const parts = operandsOf(term).map((operand) => degrees.get(operand)!);
    const own = parts.length === 0 && term.value === undefined ? 1 : 0;
    degrees.set(
      term,
      parts.reduce((a, b) => (term.operator === MUL ? a + b : Math.max(a, b)), own),
    );
  };
  walk(root, (term) => degrees.has(term), measure, operandsOf);
  return degrees.get(root)!;
}

/** A term as a number times factors that are neither numbers, products nor conversions. A power repeats its factor. */
export function factorsOf(root: Term): { coefficient: Rational; factors: Term[] } {
  let coefficient = Rational.ONE;
  const factors: Term[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const term = pending.pop()!;
    const number = numberOf(term);
    if (number) coefficient = coefficient.mul(number);
    else if (term.operator === MUL || term.operator === TO_REAL) pending.push(...term.args);
    else factors.push(term);
  }
  return { coefficient, factors };
}

/**
 * The one term for a product of one or more factors, in whatever order. It is an Int if they all are. Its even powers
 * are squares, which cannot be negative, and products that begin alike share their beginnings.
 */
export function productOf(factors: readonly Term[], terms: TermStore): Term {
  const times = (a: Term, b: Term): Term =>
    terms.apply(MUL, a.sort === b.sort ? [a, b] : [toReal(a, terms), toReal(b, terms)]);
  const exponents = new Map<Term, number>();
  for (const factor of factors.toSorted((a, b) => a.id - b.id)) exponents.set(factor, (exponents.get(factor) ?? 0) + 1);
  const powers = Array.from(exponents, ([base, exponent]) => {
    let power = base;
    for (const bit of exponent.toString(2).slice(1)) {
      power = times(power, power);
      if (bit === '1') power = times(power, base);
    }
    return power;
  });
  return powers.reduce(times);
}
