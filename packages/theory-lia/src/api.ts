import { Rational, type Term, type TermStore } from '@dpllt/core';
import { Bool, type BoolLike, type Operation, apply, describe, formulas } from '@dpllt/api';
import { INT, atMost as isAtMost, sum, weighted } from '@dpllt/theory-arith';
import { Int } from '@dpllt/theory-arith/api';

const AT_MOST = counting('atMost', isAtMost);
const AT_LEAST = counting('atLeast', (total, count, terms) => isAtMost(count, total, terms));
const EXACTLY = counting('exactly', (total, count, terms) => terms.eq(total, count));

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
function counting(name: string, compare: (total: Term, count: Term, terms: TermStore) => Term): Operation {
  return {
    name,
    meaning(args, { terms }) {
      const ones = args.slice(0, -1).map((formula) => weighted(formula, Rational.ONE, terms));
      return compare(ones.length > 0 ? sum(ones, terms) : terms.value(Rational.ZERO, INT), args.at(-1)!, terms);
    },
  };
}

function cardinality(operation: Operation, operands: readonly BoolLike[], count: number): Bool {
  const { name } = operation;
  if (!Array.isArray(operands)) throw new TypeError(`${name} takes a list of formulas, and then a count`);
  if (!Number.isSafeInteger(count)) throw new RangeError(`${name} expects a whole number, not ${describe(count)}`);
  return apply(operation, [...formulas(name, operands), Int.value(count)], Bool);
}
