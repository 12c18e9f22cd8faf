import { sideOf } from '@dpllt/theory-arith';
import { Affine } from './linear/affine.js';
import { Diophantine } from './linear/diophantine.js';
import type { Vertex } from './vertex.js';

/**
 * Dillig, Dillig and Aiken, "Cuts from Proofs". If the bounds at which the values sit, taken as equations, have no integer
 * solution, the proof is a sum with integer coefficients that they force to a fraction. A branch on that sum cuts off
 * the whole face, where branches on variables would creep along it. Returns the sum minus its value.
 */
export function splitFromProof(vertex: Vertex, maxHeight: number): Affine | undefined {
  const { simplex } = vertex;
  const isTight = (variable: number): boolean =>
    simplex.isAtBound(sideOf(variable, false)) || simplex.isAtBound(sideOf(variable, true));
  const bounded = vertex.bounded().filter((variable) => !simplex.isBasic(variable) && isTight(variable));
  // With the equalities first, the proof holds on as large a face as can be.
  bounded.sort((a, b) => Number(simplex.isFixed(b)) - Number(simplex.isFixed(a)));
  const equations = new Diophantine(vertex.space, vertex.budget);
  for (const variable of bounded) {
    const { real, delta } = simplex.value(variable);
    if (!delta.isZero()) continue;
    const unsolvable = equations.add(new Affine(vertex.sumOf(variable).terms, real.neg()), []);
    if (unsolvable) return equations.expand(unsolvable.witness);
    if (equations.height > maxHeight) break;
  }
  return undefined;
}
