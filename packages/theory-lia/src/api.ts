import type { Rational, Term, TermStore } from '@dpllt/core';
import { Bool, type BoolLike, type Operation, apply, describe, formulas } from '@dpllt/api';
import { Int } from '@dpllt/theory-arith/api';
import { encodeAtLeast, encodeAtMost } from './simplify/cardinality.js';

const AT_MOST = counting('atMost', encodeAtMost);
const AT_LEAST = counting('atLeast', encodeAtLeast);
const EXACTLY = counting('exactly', (inputs, count, terms) =>
  terms.and([encodeAtMost(inputs, count, terms), encodeAtLeast(inputs, count, terms)]),
);

/** No more than `count` of the operands are true. */
export function atMost(operands: readonly BoolLike[], count: number): Bool {
  return cardinality(AT_MOST, operands, count);
}

export function atLeast(operands: readonly BoolLike[], count: number): Bool {
  return cardinality(AT_LEAST, operands, count);
}

export function exactly(operands: readonly BoolLike[], count: number): Bool {
  return cardinality(EXACTLY, operands, count);
}

/** A symbol whose arguments are formulas and then a count. */
function counting(name: string, encode: (inputs: readonly Term[], count: number, terms: TermStore) => Term): Operation {
  const countOf = (args: readonly Term[]): number => (args.at(-1)!.value as Rational).toNumber();
  return { name, meaning: (args, { terms }) => encode(args.slice(0, -1), countOf(args), terms) };
}

function cardinality(operation: Operation, operands: readonly BoolLike[], count: number): Bool {
  const { name } = operation;
  if (!Array.isArray(operands)) throw new TypeError(`${name} takes a list of formulas, and then a count`);
  if (!Number.isSafeInteger(count)) throw new RangeError(`${name} expects a whole number, not ${describe(count)}`);
  return apply(operation, [...formulas(name, operands), Int.value(count)], Bool);
}
