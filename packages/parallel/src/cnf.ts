import type { Limits, Task } from '@dpllt/core';
import type { Cnf, CnfSolver } from '@dpllt/sat';
import { type CnfAnswer, solvingClauses } from './clauses.js';
import { Foreman } from './foreman.js';
import type { Verdict } from './messages.js';
import { type Entry, race } from './race.js';
import { ClauseTrader } from './sharing/traders.js';
import type { Team } from './team.js';

/** `solvingClauses` with workers, for a solver that has been given `cnf` and nothing else. */
export function solveInParallel(solver: CnfSolver, cnf: Cnf, limits: Limits, team: Team): Task<CnfAnswer> {
  const entry: Entry<CnfAnswer> = {
    search: (own) => solvingClauses(solver, own),
    coordinate: () => new Foreman({ kind: 'clauses', cnf }, new ClauseTrader(solver.solver, team.threads), answerOf),
  };
  return race(entry, limits, team);
}

function answerOf(verdict: Verdict): CnfAnswer | undefined {
  if (verdict.status === 'unsat') return { status: 'unsat', core: [] };
  return verdict.status === 'sat' ? { status: 'sat', model: verdict.model as number[] } : undefined;
}
