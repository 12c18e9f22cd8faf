import type { Assembly, AsyncOptions, CheckOptions, CheckResult, SolverOptions } from '@dpllt/api';
import { CERTIFIED_CHECK_OPTIONS, checking } from '@dpllt/api';
import { OptimizingSolver } from '@dpllt/optimize/api';
import type { Optimiser } from '@dpllt/optimize/optimize';
import { teamworkFor } from '@dpllt/parallel/link';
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
    return this.runAsync('checkAsync', options, [...CERTIFIED_CHECK_OPTIONS, 'threads'], (limits) => {
      const teamwork = teamworkFor(this.problem.options, options.threads);
      return checking(
        this.problem,
        options,
        limits,
        teamwork && ((session, assumed) => teamwork.check(session, assumed, limits)),
      );
    });
  }

  /** @internal */
  protected override optimiserOn(threads: number | undefined): Optimiser | undefined {
    return teamworkFor(this.problem.options, threads)?.optimiser;
  }
}
