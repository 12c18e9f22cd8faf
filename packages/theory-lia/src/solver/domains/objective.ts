import { BOOL, Operator, type Rational } from '@dpllt/core';
import type { Scaled } from './variables.js';

/**
 * How an optimiser tells the search what to minimise. Applied to the objective it is a true atom, and a check that assumes
 * it looks for a good model rather than for any. What the search finds out on the way, it leaves here.
 */
export class Objective extends Operator {
  /** Whether most of the effort should go into better models, because another thread sees to the proof. */
  favoursModels = false;
  /** Whether a theory has taken it up. */
  isHeard = false;
  /** No model of the latest check's assumptions has a smaller value. */
  lowerBound: Rational | undefined = undefined;
  /** Set if the reals of the latest model can lower the objective further: for ever, or as near as they like to a limit. */
  descent: 'unbounded' | Rational | undefined = undefined;

  constructor() {
    super('minimising', { sortOf: () => BOOL, evaluate: () => true });
  }
}

/** An objective as the search sees it: its term is least where `side` is. */
export interface Goal extends Scaled {
  readonly objective: Objective;
}
