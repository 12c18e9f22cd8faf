import { Budget, EQ, Interrupt, NOT, type Plugin, Session, type Task, type Term, offerPause } from '@dpllt/core';
import { DeltaRational, INT, LE, LinearSum } from '@dpllt/theory-arith';
import { Relaxation } from '../solver/conjunction/relaxation.js';
import { Affine } from '../solver/linear/affine.js';
import { type Constraint, Space, restate } from '../solver/linear/constraint.js';
import type { Survey } from './survey.js';

const MAX_ASSERTIONS = 10_000;
const MAX_PIVOTS = 300;
/** A pivot can cost as much as the constraints have coefficients, so their product is limited too. */
const MAX_WORK = 500_000;
/** The steps of a trial: so many for the search, and so many more for each term, to get it started. */
const TRIAL_STEPS = { fixed: 1000, perTerm: 10 };

/** Whether a solver with this plugin soon decides the problem. */
export function* isDecidedSoon({ assertions, all }: Survey, plugin: Plugin, budget: Budget): Task<boolean> {
  const session = new Session({ plugins: [plugin] });
  for (const assertion of assertions) session.assert(assertion);
  const maxSteps = TRIAL_STEPS.fixed + TRIAL_STEPS.perTerm * all.length;
  const { status } = yield* session.checking([], { ...budget.nested(), maxSteps });
  budget.enforce();
  return status !== 'unknown';
}

/** Whether a short run of the simplex shows that the assertions which are single constraints have no rational solution. */
export function* isRefutedByRelaxation(assertions: readonly Term[], budget: Budget): Task<boolean> {
  if (assertions.length > MAX_ASSERTIONS) return false;
  const space = new Space(() => true);
  const constraints: Constraint[] = [];
  for (const assertion of assertions) {
    const constraint = constraintIn(assertion, space);
    if (!constraint) continue;
    constraints.push(constraint);
    yield* offerPause(budget);
  }
  const size = constraints.reduce((count, { sum }) => count + sum.terms.size, 0);
  const brief = new Budget({ ...budget.nested(), maxSteps: Math.min(MAX_PIVOTS, MAX_WORK / size) });
  try {
    return (yield* new Relaxation(constraints, brief).solve()) !== undefined;
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
    // If it was the check's own budget that ran out, this throws again.
    budget.enforce();
    return false;
  }
}

/** The variables are the ids of the leaves. */
function constraintIn(assertion: Term, space: Space): Constraint | undefined {
  const isNegated = assertion.operator === NOT;
  const { operator, args } = isNegated ? assertion.args[0] : assertion;
  if ((operator !== LE && (operator !== EQ || isNegated)) || args[0].sort !== INT) return undefined;
  const { constant, coefficients } = LinearSum.difference(args[0], args[1]);
  if (coefficients.size === 0) return undefined;
  const sum = new Affine([...coefficients].map(([leaf, coefficient]) => [leaf.id, coefficient]));
  const value = isNegated ? DeltaRational.strict(constant.neg(), false) : new DeltaRational(constant.neg());
  const limit = { value, reason: [] };
  const lower = isNegated || operator === EQ ? limit : undefined;
  return restate({ sum, lower, upper: isNegated ? undefined : limit }, sum, [], space);
}
