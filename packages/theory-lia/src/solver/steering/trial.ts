import { Outgrown, Session, subterms } from '@dpllt/core';
import { simplexPlugin } from '../../plugin.js';
import type { Constraints } from '../domains/constraints.js';

/** The steps of a trial: so many for each conflict that the search has had, and so many for each term, to get it started. */
const STEPS = { perConflict: 2, perTerm: 10 };

/**
 * Gives the exact simplex a short try at a problem that is proving hard, and hands over if that decides it. It sees at once
 * through identities, as of arithmetic modulo 2ⁿ, which propagation would go through value by value.
 */
export function trySimplex(constraints: Constraints, conflicts: number): void {
  if (!isAlgebraic(constraints)) return;
  const { host } = constraints.network;
  const session = new Session({ plugins: [simplexPlugin] });
  const assertions = host.assertions();
  for (const assertion of assertions) session.assert(assertion);
  const maxSteps = STEPS.perConflict * conflicts + STEPS.perTerm * subterms(assertions).size;
  const { status } = session.check([], { ...host.budget.nested(), maxSteps });
  host.budget.enforce();
  if (status !== 'unknown') throw new Outgrown('the simplex does better');
}

/** Whether some sum has both a weight above 1 and a term with more than two values. */
function isAlgebraic({ variables, network: { trail } }: Constraints): boolean {
  return variables.sums.some((sum) => {
    const { sides, weights } = variables.formOf(sum);
    return weights.some((weight) => weight > 1) && sides.some((side) => trail.most(side) - trail.least[side] > 1);
  });
}
