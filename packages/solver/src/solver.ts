import type { Assembly, AsyncOptions, CheckOptions, CheckResult, Search, SolverOptions } from '@dpllt/api';
import { CERTIFIED_CHECK_OPTIONS, checking, describe } from '@dpllt/api';
import { OptimizingSolver } from '@dpllt/optimize/api';
import { checkInParallel } from '@dpllt/parallel/check';
import { MAX_THREADS } from '@dpllt/parallel/race';
import { Int, Real } from '@dpllt/theory-arith/api';
import { ArrayExpr } from '@dpllt/theory-arrays/api';
import { createSession } from './strategy.js';

const ASSEMBLY: Assembly = {
  createSession,
  classes: [Int, Real, ArrayExpr],
};

/** A stack of assertions, and searches for models of them. What one search learns serves the next. */
export class Solver extends OptimizingSolver {
  constructor(options: SolverOptions = {}) {
    super(ASSEMBLY, options);
  }

  /** `check`, in slices between which the event loop turns. The solver takes no changes until it has answered. */
  checkAsync(options: CheckOptions & AsyncOptions & { readonly threads?: number } = {}): Promise<CheckResult> {
    return this.runAsync('checkAsync', options, [...CERTIFIED_CHECK_OPTIONS, 'threads'], (limits) =>
      checking(this.problem, options, limits, raceOf(this.problem.options, options.threads)),
    );
  }
}

/** The search on so many threads; undefined for one. */
function raceOf({ theories = [], seed = 0 }: SolverOptions, threads = 1): Search | undefined {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${describe(threads)}`);
  }
  if (threads === 1) return undefined;
  if (theories.length > 0) throw new RangeError('a solver with plugins runs on one thread only');
  return (session, assumed, limits) => checkInParallel(session, assumed, limits, { threads, seed });
}
