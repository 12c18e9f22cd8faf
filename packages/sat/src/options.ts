/**
 * When to abandon the current decisions:
 * - `moving-average`: as soon as recent clauses have more glue than usual; quick to refute.
 * - `luby`: after `restartInterval` conflicts times 1, 1, 2, 1, 1, 2, 4, ...
 * - `geometric`: after `restartInterval` conflicts, and `restartFactor` times as many each time; Yices's choice for
 *   arithmetic, where a restart is dear.
 * - `alternating`: moving averages take turns with stable stretches that hardly restart and tend to find models.
 */
export type RestartPolicy = 'moving-average' | 'alternating' | 'luby' | 'geometric';

export interface SearchSettings {
  /** Shuffles the first order of decisions, unless it is 0, and seeds every other random choice. */
  seed: number;
  restarts: RestartPolicy;
  /** The conflicts before the first `luby` or `geometric` restart. */
  restartInterval: number;
  /** How much each `geometric` interval exceeds the one before. */
  restartFactor: number;
  /** The share of its activity that a variable keeps at each conflict. */
  decay: number;
  /** When no open variable has this share of the activity that a conflict gives, the goals make the decision. */
  goalThreshold: number;
  /** If the widest goal has this many disjuncts, the search tries to refute them one by one. */
  leastCases: number;
  /** The share of decisions that take a random variable. */
  randomDecisions: number;
  /** The value first tried for a variable. */
  initialPhase: boolean;
  /** Steer towards the longest assignment without a conflict, except while restarting by moving averages. */
  targetPhases: boolean;
  /** The conflicts before learned clauses are first thinned out; later intervals grow with the square root. */
  reduceInterval: number;
  /** The driver's conflicts and explanations of up to this size are kept like learned clauses, as in Yices. */
  driverClauseSize: number;
  /** The conflicts before a simplifier's first round, so that easy problems never pay for it; later intervals grow. */
  preprocessInterval: number;
}

export const DEFAULT_SETTINGS: Readonly<SearchSettings> = {
  seed: 0,
  restarts: 'alternating',
  restartInterval: 100,
  restartFactor: 1.5,
  decay: 0.95,
  goalThreshold: 0,
  leastCases: Infinity,
  randomDecisions: 0,
  initialPhase: false,
  targetPhases: true,
  reduceInterval: 500,
  driverClauseSize: 8,
  preprocessInterval: 500,
};
