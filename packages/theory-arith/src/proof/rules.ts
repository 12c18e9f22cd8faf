import type { Signature } from '@dpllt/checker';
import { BOOL, type Clause, NOT, Rational, type Rule, type Term, type TermStore } from '@dpllt/core';
import { ADD, DIV, DIVIDE, LE, MOD, MUL, TO_INT, TO_REAL } from '../language/operators.js';
import { arithmeticSignature } from '../language/signature.js';
import { Inequality, type Summand } from './inequality.js';

const { ONE, MINUS_ONE, ZERO } = Rational;

/** By side: what the terms that many lemmas share say. */
const known = {
  upper: new WeakMap<Term, Inequality | undefined>(),
  lower: new WeakMap<Term, Inequality | undefined>(),
};

/** The upper or the lower bound that a true formula gives, or that defines a `div`, a `mod` or a `to_int`. */
function boundOf(source: Term, isUpper: boolean, terms: TermStore): Inequality | undefined {
  const { operator, args } = source;
  const sign = isUpper ? ONE : MINUS_ONE;
  /** left - factor · right, on this side. */
  const gap = (left: Term, right: Term, factor = ONE): Summand[] => [
    [left, sign],
    [right, sign.mul(factor).neg()],
  ];
  /** 0 <= sum < end. */
  const within = (sum: Summand[], end: Rational): Inequality => Inequality.of(sum, isUpper ? end.neg() : ZERO, isUpper);

  if (operator === LE && isUpper) return Inequality.of(gap(args[0], args[1]));
  if (operator === NOT && args[0].operator === LE && isUpper) {
    return Inequality.of(gap(args[0].args[1], args[0].args[0]), ZERO, true);
  }
  if (operator === TO_INT) return within(gap(args[0], source), ONE);
  const divisor = operator === DIV || operator === MOD ? (args[1].value as Rational | undefined) : undefined;
  if (!divisor || divisor.isZero()) return undefined;
  const remainder = gap(args[0], terms.apply(DIV, args), divisor);
  return operator === DIV ? within(remainder, divisor.abs()) : Inequality.of([...remainder, [source, sign.neg()]]);
}

/** An equality serves as either of its two inequalities. */
export function isAssumed(formula: Term, clause: Clause): boolean {
  const { operator, args } = formula;
  return clause.hasNegationOf(formula) || (operator === LE && clause.hasNegationOf(clause.terms.eq(args[0], args[1])));
}

/**
 * Bounds from the negated clause and from definitions add up to a contradiction. The evidence gives each with a
 * coefficient, whose sign chooses the side. A bound on Ints is rounded first.
 */
const farkas: Rule = (clause, evidence) => {
  const sum = new Inequality();
  for (const [coefficient, source] of evidence.rest(() => [evidence.number(), evidence.term()] as const)) {
    if (coefficient.isZero() || (source.sort === BOOL && !isAssumed(source, clause))) return false;
    const isUpper = coefficient.sign() > 0;
    const bounds = isUpper ? known.upper : known.lower;
    if (!bounds.has(source)) bounds.set(source, boundOf(source, isUpper, clause.terms)?.rounded());
    const bound = bounds.get(source);
    if (!bound) return false;
    sum.add(bound, coefficient.abs());
  }
  return sum.isContradictory;
};

/** Two numbers are equal, or one is below the other. */
const trichotomy: Rule = (clause, evidence) => {
  const [left, right] = [evidence.term(), evidence.term()];
  const hasBelow = (low: Term, high: Term): boolean => clause.hasNegationOf(clause.terms.apply(LE, [high, low]));
  return clause.hasEquality(left, right) && hasBelow(left, right) && hasBelow(right, left);
};

export const arithmeticRules: Signature = {
  ...arithmeticSignature,
  proofSymbols: [ADD, MUL, LE, DIVIDE, DIV, MOD, TO_REAL, TO_INT],
  rules: { farkas, trichotomy },
};
