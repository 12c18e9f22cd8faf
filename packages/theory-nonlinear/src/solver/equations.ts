import { Rational } from '@dpllt/core';
import { Exhausted, type Meter } from '../algebra/meter.js';
import { Basis, type Equation, ancestorsOf } from '../exact/basis.js';
import { NEGATIVE, POSITIVE, ZERO, only } from '../language/comparison.js';
import type { Polynomial } from '../language/polynomial.js';
import type { Products } from './products.js';
import type { Fact } from './relevance.js';
import type { Round } from './round.js';

/** Combinations may go so far above the degree of the facts. */
const EXTRA_DEGREE = 2;

/**
 * Combines the equations among the facts so that products cancel. Adds as lemmas the results, and the facts as they
 * simplify, that the linear solver can understand and that its values contradict.
 */
export function refuteByEquations(facts: readonly Fact[], products: Products, round: Round, meter: Meter): void {
  const given = new Map<Equation, Fact>();
  for (const fact of facts) if (fact.signs === ZERO) given.set({ polynomial: fact.polynomial, parts: [] }, fact);
  if (given.size === 0) return;
  const degree = facts.reduce((most, { polynomial }) => Math.max(most, polynomial.degree), 0);
  const basis = new Basis([...given.keys()], degree + EXTRA_DEGREE);
  const refute = (equation: Equation): void => {
    if (!products.isKnown(equation.polynomial)) return;
    const conclusion = { sum: equation.polynomial.toSum(round.host.terms), signs: ZERO };
    if (round.holds(conclusion)) return;
    round.imply(
      [],
      conclusion,
      [...ancestorsOf(equation)].flatMap((each) => given.get(each)?.literals ?? []),
    );
  };
  try {
    basis.complete(meter);
  } catch (error) {
    if (error instanceof Exhausted) basis.members.forEach(refute);
    if (!(error instanceof Exhausted) || round.lemmaCount === 0) throw error;
    return;
  }
  const before = round.lemmaCount;
  basis.members.forEach(refute);
  for (const { polynomial, signs } of round.lemmaCount > before ? [] : facts) {
    if (signs === ZERO || polynomial.degree < (signs === (NEGATIVE | POSITIVE) ? 1 : 2)) continue;
    const { remainder, parts } = basis.reduce(polynomial, meter);
    if (parts.length === 0 || !products.isKnown(remainder) || signs & only(signIn(remainder, round))) continue;
    refute({ polynomial: remainder.add(polynomial.times(Rational.MINUS_ONE)), parts });
  }
}

function signIn(polynomial: Polynomial, round: Round): number {
  return round.evaluate(polynomial.toSum(round.host.terms)).sign();
}
