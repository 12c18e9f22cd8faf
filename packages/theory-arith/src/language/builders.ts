import { Rational, type Term, type TermStore } from '@dpllt/core';
import { ADD, DIVIDE, INT, LE, MOD, MUL, REAL, TO_INT, TO_REAL } from './operators.js';

/** The number that a term is, if it is one. */
export function numberOf(term: Term): Rational | undefined {
  return term.value instanceof Rational ? term.value : undefined;
}

export function toReal(term: Term, terms: TermStore): Term {
  return term.sort === INT ? terms.apply(TO_REAL, [term]) : term;
}

/** The sum of one or more terms of one sort. */
export function sum(summands: readonly Term[], terms: TermStore): Term {
  return summands.length === 1 ? summands[0] : terms.apply(ADD, summands);
}

/** factor · term. The factor of an Int term must be an integer. */
export function scale(factor: Rational, term: Term, terms: TermStore): Term {
  return factor.equals(Rational.ONE) ? term : terms.apply(MUL, [terms.value(factor, term.sort), term]);
}

export function multiply(left: Term, right: Term, terms: TermStore): Term {
  return terms.apply(MUL, numberOf(right) ? [right, left] : [left, right]);
}

export function divide(dividend: Term, divisor: Term, terms: TermStore): Term {
  const by = numberOf(divisor);
  if (by && !by.isZero() && dividend.sort === REAL) return scale(by.inverse(), dividend, terms);
  return terms.apply(DIVIDE, [dividend, divisor]);
}

export function atMost(left: Term, right: Term, terms: TermStore): Term {
  return terms.apply(LE, [left, right]);
}

export function below(left: Term, right: Term, terms: TermStore): Term {
  return terms.not(atMost(right, left, terms));
}

export function absolute(term: Term, terms: TermStore): Term {
  const isNonNegative = atMost(terms.value(Rational.ZERO, term.sort), term, terms);
  return terms.ite(isNonNegative, term, scale(Rational.MINUS_ONE, term, terms));
}

export function isDivisible(term: Term, divisor: Rational, terms: TermStore): Term {
  return terms.eq(terms.apply(MOD, [term, terms.value(divisor, INT)]), terms.value(Rational.ZERO, INT));
}

export function isWhole(term: Term, terms: TermStore): Term {
  return terms.eq(term, toReal(terms.apply(TO_INT, [term]), terms));
}
