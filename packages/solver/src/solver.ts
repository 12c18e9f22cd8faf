import type { Assembly, AsyncOptions, CheckOptions, CheckResult, Search, SolverOptions } from '@dpllt/api';
import { CERTIFIED_CHECK_OPTIONS, checking, describe } from '@dpllt/api';
import { OptimizingSolver } from '@dpllt/optimize/api';
import type { Optimiser } from '@dpllt/optimize/optimize';
import { checkInParallel } from '@dpllt/parallel/check';
import { optimiserFor } from '@dpllt/parallel/optimize';
import { MAX_THREADS, type Team } from '@dpllt/parallel/team';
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
      const team = teamOf(this.problem.options, options.threads);
      const search: Search | undefined =
        team && ((session, assumed) => checkInParallel(session, assumed, limits, team));
      return checking(this.problem, options, limits, search);
    });
  }

  /** @internal */
  protected override optimiserOn(threads: number | undefined): Optimiser | undefined {
    const team = teamOf(this.problem.options, threads);
    return team && optimiserFor(team);
  }
}

/** Undefined for one thread. */
function teamOf({ theories = [], seed = 0 }: SolverOptions, threads = 1): Team | undefined {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${describe(threads)}`);
  }
  if (threads === 1) return undefined;
  const local = theories.find(({ module }) => module === undefined);
  if (local) throw new RangeError(`for several threads, the plugin '${local.name}' needs module: import.meta.url`);
  return { threads, seed };
}
