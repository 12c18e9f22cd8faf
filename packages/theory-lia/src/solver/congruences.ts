import { Rational } from '@dpllt/core';
import { sideOf } from '@dpllt/theory-arith';
import { addEquality } from './conjunction/eliminate.js';
import { Affine } from './linear/affine.js';
import { Diophantine } from './linear/diophantine.js';
import type { Cut, Vertex } from './vertex.js';

/**
 * Solves the asserted equalities over the integers. If they have no solution, that is the one cut: 1 <= 0. Otherwise they
 * may confine an integer to a residue class, and its bounds move inwards to the class's nearest members. Returns those
 * that the present values violate.
 */
export function congruenceCuts(vertex: Vertex): Cut[] {
  const { simplex, space } = vertex;
  const bounded = vertex.bounded();
  const equalities = bounded.filter((variable) => simplex.isFixed(variable)).map((fixed) => vertex.constraintOf(fixed));
  if (equalities.length === 0) return [];
  const equations = new Diophantine(space, vertex.budget);
  for (const equality of equalities.sort((a, b) => a.sum.terms.size - b.sum.terms.size)) {
    const refutation = addEquality(equations, equality);
    if (refutation) return [{ sum: new Affine([], Rational.ONE), reason: refutation.conflict }];
  }
  const cuts: Cut[] = [];
  for (const variable of bounded) {
    if (!space.isInteger(variable) || simplex.isFixed(variable)) continue;
    const sum = vertex.sumOf(variable);
    const rewritten = equations.rewrite(sum);
    const modulus = rewritten.sum.content();
    if (modulus.compare(Rational.ONE) <= 0) continue;
    for (const sign of [Rational.ONE, Rational.MINUS_ONE]) {
      const limit = vertex.limitAt(sideOf(variable, sign === Rational.ONE));
      if (!limit) continue;
      const residue = rewritten.sum.constant.mul(sign);
      const most = limit.value.real.mul(sign).sub(residue).div(modulus).floor().mul(modulus).add(residue);
      if (simplex.value(variable).times(sign).ceil().compare(most) <= 0) continue;
      const reason = [limit.reason, equations.reasonOf(rewritten, modulus)];
      cuts.push({ sum: new Affine([], most.neg()).add(sum, sign), reason });
    }
  }
  return cuts;
}
