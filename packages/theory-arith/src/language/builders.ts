import { ITE, Rational, type Term, type TermStore, subterms } from '@dpllt/core';
import { ADD, DIVIDE, INT, LE, MOD, MUL, REAL, TO_INT, TO_REAL, isNumeric } from './operators.js';

/** The fraction that a term is, if it is one. */
export function numberOf(term: Term): Rational | undefined {
  return term.value instanceof Rational && isNumeric(term.sort) ? term.value : undefined;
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

/** The product, which is linear if a factor is a number or a choice among numbers. */
export function multiply(left: Term, right: Term, terms: TermStore): Term {
  if (numberOf(right)) return terms.apply(MUL, [right, left]);
  const isOpen = !numberOf(left) && left.sort === right.sort;
  const linear = isOpen ? (distribute(right, left, terms) ?? distribute(left, right, terms)) : undefined;
  return linear ?? terms.apply(MUL, [left, right]);
}

/** The numeric operands of a term through which a factor distributes. */
function branchesOf({ operator, args }: Term): readonly Term[] {
  if (operator === ITE || (operator === MUL && numberOf(args[0]))) return args.slice(1);
  return operator === ADD || operator === TO_REAL ? args : [];
}

/** choice · factor, as in `(ite p (* 3 x) (* 5 x))`; undefined unless only conditions keep `choice` from being a number. */
function distribute(choice: Term, factor: Term, terms: TermStore): Term | undefined {
  const parts = [...subterms([choice], branchesOf)];
  if (!parts.every((part) => numberOf(part) ?? branchesOf(part).length > 0)) return undefined;
  const products = new Map<Term, Term>();
  for (const part of parts) {
    const { operator, args } = part;
    const branches = branchesOf(part).map((branch) => products.get(branch)!);
    const number = numberOf(part);
    if (number) products.set(part, number.isZero() ? terms.value(number, factor.sort) : scale(number, factor, terms));
    else if (operator === ITE) products.set(part, terms.ite(args[0], branches[0], branches[1]));
    else products.set(part, operator === MUL ? scale(numberOf(args[0])!, branches[0], terms) : sum(branches, terms));
  }
  return products.get(choice);
}

/** `weight` if the formula holds, and otherwise 0. */
export function weighted(formula: Term, weight: Rational, terms: TermStore): Term {
  return terms.ite(formula, terms.value(weight, INT), terms.value(Rational.ZERO, INT));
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
