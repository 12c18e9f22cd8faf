import type { Assembly, SolverOptions } from '@dpllt/api';
import { OptimizingSolver } from '@dpllt/optimize/api';
import { checkInParallel } from '@dpllt/parallel/check';
import { MAX_THREADS } from '@dpllt/parallel/race';
import { Int, Real } from '@dpllt/theory-arith/api';
import { ArrayExpr } from '@dpllt/theory-arrays/api';
import { createSession } from './strategy.js';

const ASSEMBLY: Assembly = {
  createSession,
  classes: [Int, Real, ArrayExpr],
  threads: { most: MAX_THREADS, check: checkInParallel },
};

/** A stack of assertions, and searches for models of them. What one search learns serves the next. */
export class Solver extends OptimizingSolver {
  constructor(options: SolverOptions = {}) {
    super(ASSEMBLY, options);
  }
}
