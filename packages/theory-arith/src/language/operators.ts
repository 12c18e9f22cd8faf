import { BOOL, Operator, Rational, Sort, type Value, divExact, modInt, subInt } from '@dpllt/core';
import { Irrational, type RealValue, addReals, compareReals, mulReals } from './irrational.js';

function formatNumber(value: Value, suffix: string): string {
  if (value instanceof Irrational) return value.text;
  const number = value as Rational;
  const { num, den } = number.abs();
  const magnitude = den === 1 ? `${num}${suffix}` : `(/ ${num}${suffix} ${den}${suffix})`;
  return number.sign() < 0 ? `(- ${magnitude})` : magnitude;
}

export const INT: Sort = new Sort('Int', {
  defaultValue: () => Rational.ZERO,
  isInfinite: true,
  format: (n) => formatNumber(n, ''),
  sample: (source) => Rational.from(source.integer(-2, 3)),
});
export const REAL: Sort = new Sort('Real', {
  defaultValue: () => Rational.ZERO,
  isInfinite: true,
  format: (n) => formatNumber(n, '.0'),
  sample: (source) => Rational.of(source.integer(-4, 6), 2),
});

export function isNumeric(sort: Sort): boolean {
  return sort === INT || sort === REAL;
}

function commonSort(args: readonly Sort[]): Sort | undefined {
  return args.length >= 2 && isNumeric(args[0]) && args.every((sort) => sort === args[0]) ? args[0] : undefined;
}

function onNumbers<N extends RealValue = RealValue>(
  evaluate: (args: readonly N[]) => Value | undefined,
): (args: readonly Value[]) => Value | undefined {
  return evaluate as (args: readonly Value[]) => Value | undefined;
}

// These few operators are all of arithmetic: the rest of SMT-LIB's symbols are notation for them.

export const ADD: Operator = new Operator('+', {
  sortOf: commonSort,
  evaluate: onNumbers((args) => args.reduce(addReals)),
});

/** Binary. In a linear term one of the two factors is a value; the builders put it first. */
export const MUL: Operator = new Operator('*', {
  sortOf: (args) => (args.length === 2 ? commonSort(args) : undefined),
  evaluate: onNumbers(([left, right]) => mulReals(left, right)),
});

/** The one ordering: a < b is the negation of b <= a. */
export const LE: Operator = new Operator('<=', {
  sortOf: (args) => (args.length === 2 && commonSort(args) ? BOOL : undefined),
  evaluate: onNumbers(([left, right]) => compareReals(left, right) <= 0),
});

/** Real division. The builders turn a division by a non-zero value into a product, but substitution may leave one. */
export const DIVIDE: Operator = new Operator('/', {
  domain: [REAL, REAL],
  range: REAL,
  isPartial: true,
  evaluate: onNumbers(([dividend, divisor]) => (divisor.isZero() ? undefined : mulReals(dividend, divisor.inverse()))),
});

/** Euclidean division: the remainder is never negative. */
export const DIV: Operator = new Operator('div', {
  domain: [INT, INT],
  range: INT,
  isPartial: true,
  evaluate: onNumbers<Rational>(([{ num: dividend }, { num: divisor }]) =>
    divisor === 0 ? undefined : Rational.of(divExact(subInt(dividend, modInt(dividend, divisor)), divisor)),
  ),
});

export const MOD: Operator = new Operator('mod', {
  domain: [INT, INT],
  range: INT,
  isPartial: true,
  evaluate: onNumbers<Rational>(([{ num: dividend }, { num: divisor }]) =>
    divisor === 0 ? undefined : Rational.of(modInt(dividend, divisor)),
  ),
});

export const TO_REAL: Operator = new Operator('to_real', { domain: [INT], range: REAL, evaluate: ([value]) => value });

/** The floor. */
export const TO_INT: Operator = new Operator('to_int', {
  domain: [REAL],
  range: INT,
  evaluate: onNumbers(([value]) => value.floor()),
});
