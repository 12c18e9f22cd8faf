import { Rational, type Term, type TermStore } from '@dpllt/core';
import { DIV, DIVIDE, MOD, MUL, atMost, below, scale, sum } from '@dpllt/theory-arith/language';

/** The clauses that define a `/`, a `div` or a `mod`, except where its divisor is zero. */
export function divisionClauses(division: Term, terms: TermStore): Term[][] {
  const { operator, args, sort } = division;
  const [dividend, divisor] = args;
  const zero = terms.value(Rational.ZERO, sort);
  const byZero = terms.eq(divisor, zero);
  if (operator === DIVIDE) return [[byZero, terms.eq(dividend, terms.apply(MUL, [divisor, division]))]];
  const [quotient, remainder] = [terms.apply(DIV, args), terms.apply(MOD, args)];
  return [
    [byZero, terms.eq(dividend, sum([terms.apply(MUL, [divisor, quotient]), remainder], terms))],
    [byZero, atMost(zero, remainder, terms)],
    [atMost(divisor, zero, terms), below(remainder, divisor, terms)],
    [atMost(zero, divisor, terms), below(remainder, scale(Rational.MINUS_ONE, divisor, terms), terms)],
  ];
}
