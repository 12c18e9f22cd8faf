import type { Limits, Task } from '@dpllt/core';
import type { CnfSolver, SolveResult } from '@dpllt/sat';
import type { Verdict } from './messages.js';

export type CnfAnswer = Exclude<SolveResult, { status: 'unknown' }> | Extract<Verdict, { status: 'unknown' }>;

/** `solver.solve` as a task. Its steps are conflicts. */
export function* solvingClauses(
  solver: CnfSolver,
  limits: Limits,
  assumptions: readonly number[] = [],
): Task<CnfAnswer> {
  const { timeoutMs = Infinity, sliceMs = Infinity, maxSteps = Infinity, shouldAbort } = limits;
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const result = solver.solve({
      assumptions,
      timeoutMs: Math.max(0, Math.min(sliceMs, deadline - performance.now())),
      maxConflicts: Math.max(0, maxSteps - solver.statistics.conflicts),
    });
    if (result.status !== 'unknown' || result.reason === 'conflicts' || performance.now() >= deadline) return result;
    yield;
    const reason = shouldAbort?.();
    if (reason !== undefined) return { status: 'unknown', reason };
  }
}
