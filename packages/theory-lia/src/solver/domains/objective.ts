import { BOOL, Operator, type Rational } from '@dpllt/core';

/**
 * How an optimiser tells the search what to minimise. Applied to the objective it is a true atom, and a check that assumes
 * it looks for a good model rather than for any. What the search finds out on the way, it leaves here.
 */
export class Objective extends Operator {
  /** Whether a theory has taken it up. */
  isHeard = false;
  /** No model of the latest check's assumptions has a smaller value. */
  lowerBound: Rational | undefined = undefined;
  /** Whether a model has been found near which the objective has no least value. */
  isOpenEnded = false;

  constructor() {
    super('minimising', { sortOf: () => BOOL, evaluate: () => true });
  }
}
