import { EQ, OR, Rational, type Term, type TermStore } from '@dpllt/core';
import { INT, LinearSum, isAtMostZero } from '@dpllt/theory-arith';

/**
 * Bounds that follow from a choice among values of one sum: "s = 0 or s = 1" gives 0 <= s <= 1. The simplex then knows
 * them before any choice is made, where it would otherwise meet each combination of a chain of choices on its own.
 */
export function boundsOnChoices(assertions: readonly Term[], terms: TermStore): Term[] {
  return assertions.flatMap(({ operator, args }) =>
    operator === OR && args.every(isIntegerEquality) ? hullOf(args, terms) : [],
  );
}

export function isIntegerEquality({ operator, args }: Term): boolean {
  return operator === EQ && args[0].sort === INT;
}

/** The two bounds, if the equalities differ only in their constants. */
function hullOf(equalities: readonly Term[], terms: TermStore): Term[] {
  let [least, most]: (LinearSum | undefined)[] = [];
  for (const { args } of equalities) {
    const difference = LinearSum.difference(args[0], args[1]);
    if (difference.coefficients.size === 0) return [];
    const sum = difference.times(difference.normalisingFactor());
    if (least && least.times(Rational.MINUS_ONE).addSum(sum, Rational.ONE).coefficients.size > 0) return [];
    if (!least || sum.constant.compare(least.constant) < 0) least = sum;
    if (!most || sum.constant.compare(most.constant) > 0) most = sum;
  }
  return least && most ? [isAtMostZero(least, terms), isAtMostZero(most.times(Rational.MINUS_ONE), terms)] : [];
}
