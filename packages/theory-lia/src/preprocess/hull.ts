import { EQ, ITE, OR, Rational, type Term, type TermStore } from '@dpllt/core';
import { INT, LinearSum, isAtMostZero } from '@dpllt/theory-arith';

/**
 * Bounds that follow from a choice among values of one sum: "s = 0 or s = 1" gives 0 <= s <= 1, and so does "if c then
 * s = 0 else s = 1", as an `ite` or as two clauses. The simplex then knows them before any choice is made, where it
 * would otherwise meet each combination of a chain of choices on its own.
 */
export function boundsOnChoices(assertions: readonly Term[], terms: TermStore): Term[] {
  const bounds: Term[] = [];
  const addHull = (choices: readonly Term[]): void => {
    if (choices.every(isIntegerEquality)) bounds.push(...hullOf(choices, terms));
  };
  /** By formula: the latest equality that holds unless it does. */
  const unless = new Map<Term, Term>();
  for (const { operator, args } of assertions) {
    if (operator === ITE) addHull(args.slice(1));
    if (operator !== OR) continue;
    addHull(args);
    if (args.length !== 2) continue;
    for (const [guard, equality] of [args, args.toReversed()]) {
      if (!isIntegerEquality(equality)) continue;
      unless.set(guard, equality);
      const otherwise = unless.get(terms.not(guard));
      if (otherwise) addHull([equality, otherwise]);
    }
  }
  return bounds;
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
