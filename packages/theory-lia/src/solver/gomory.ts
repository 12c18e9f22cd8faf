import { Rational } from '@dpllt/core';
import { isUpperSide, sideOf } from '@dpllt/theory-arith';
import { Affine } from './linear/affine.js';
import type { Reason } from './linear/constraint.js';
import type { Cut, Vertex } from './vertex.js';

const fractionOf = (value: Rational): Rational => value.sub(value.floor());

/**
 * Gomory's mixed-integer cut from the row of a fractional variable. To become an integer, the variable must rise or fall
 * by a certain amount, so the non-basic ones cannot all stay near their bounds: a weighted sum of their distances
 * is at least 1. There is no cut if one that matters is not at a bound, or at a strict one.
 */
export function gomoryCut(vertex: Vertex, basic: number): Cut | undefined {
  const { simplex, space } = vertex;
  const value = simplex.value(basic);
  if (!simplex.isBasic(basic) || !value.delta.isZero()) return undefined;
  const down = fractionOf(value.real);
  const up = Rational.ONE.sub(down);
  const sum = new Affine([], Rational.ONE);
  const reason: Reason[] = [];
  for (const [variable, coefficient] of simplex.row(basic)) {
    const position = simplex.value(variable);
    const isInteger = space.isInteger(variable) && position.isInteger();
    if (isInteger && coefficient.isInteger()) continue;
    const side = sideOf(variable, simplex.isAtBound(sideOf(variable, true)));
    if (!simplex.isAtBound(side) || !position.delta.isZero()) return undefined;
    reason.push(simplex.bounds.reasonAt(side));
    if (simplex.isFixed(variable)) {
      reason.push(simplex.bounds.reasonAt(side ^ 1));
      continue;
    }
    let rate = isUpperSide(side) ? coefficient.neg() : coefficient;
    // An integer's rate matters only up to whole numbers: take the one that gives the smaller weight.
    if (isInteger) rate = fractionOf(rate).compare(up) <= 0 ? fractionOf(rate) : fractionOf(rate).sub(Rational.ONE);
    const weight = rate.sign() > 0 ? rate.div(up) : rate.neg().div(down);
    const offset = vertex.sumOf(variable);
    offset.constant = position.real.neg();
    sum.add(offset, isUpperSide(side) ? weight : weight.neg());
  }
  return { sum, reason };
}
