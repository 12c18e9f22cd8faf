import { type Integer, Rational, divExact, floorDiv, modInt, mulInt, subInt } from '@dpllt/core';
import { DeltaRational } from '@dpllt/theory-arith';
import type { Vertex } from './vertex.js';

/** The shifts are about as long as the row's denominator is large, and long ones are hardly ever harmless. */
const MAX_DENOMINATOR = 2 ** 20;

/**
 * Tries to make a basic variable an integer by moving one non-basic integer, without breaking a bound or making
 * another integer fractional (Bjørner and Nachmanson, "Arithmetic Solving in Z3").
 */
export function patch(vertex: Vertex, basic: number): void {
  const { simplex, space } = vertex;
  if (!simplex.isBasic(basic) || simplex.tableau.denominator[basic] > MAX_DENOMINATOR) return;
  const value = simplex.value(basic);
  if (value.isInteger() || !value.delta.isZero()) return;
  const { num, den } = value.real;
  for (const [lever, rate] of simplex.row(basic)) {
    if (!space.isInteger(lever) || modInt(rate.den, den) !== 0 || simplex.isFixed(lever)) continue;
    // value + rate · shift is an integer for one shift in each period.
    const period = rate.den;
    const shift = modInt(mulInt(mulInt(num, divExact(period, den)), inverseModulo(rate.neg().num, period)), period);
    for (const choice of [shift, subInt(shift, period)]) {
      if (!isHarmless(vertex, lever, Rational.of(choice))) continue;
      return simplex.move(lever, simplex.value(lever).add(new DeltaRational(Rational.of(choice))));
    }
  }
}

function isHarmless(vertex: Vertex, lever: number, shift: Rational): boolean {
  const { simplex, space } = vertex;
  const bears = (variable: number, change: Rational): boolean => {
    const before = simplex.value(variable);
    if (!change.isInteger() && space.isInteger(variable) && before.isInteger()) return false;
    const limit = change.sign() > 0 ? simplex.upper(variable) : simplex.lower(variable);
    return !limit || before.add(new DeltaRational(change)).compare(limit) !== change.sign();
  };
  return bears(lever, shift) && simplex.column(lever).every(([basic, rate]) => bears(basic, rate.mul(shift)));
}

/** For coprime arguments, by the extended Euclidean algorithm. */
function inverseModulo(value: Integer, modulus: Integer): Integer {
  let [rest, nextRest]: Integer[] = [modulus, modInt(value, modulus)];
  let [factor, nextFactor]: Integer[] = [0, 1];
  while (nextRest !== 0) {
    const quotient = floorDiv(rest, nextRest);
    [rest, nextRest] = [nextRest, modInt(rest, nextRest)];
    [factor, nextFactor] = [nextFactor, subInt(factor, mulInt(quotient, nextFactor))];
  }
  return factor;
}
