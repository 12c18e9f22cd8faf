import type { SatOptions } from '@dpllt/core';
import { CnfSolver } from '@dpllt/sat';
import { readProblem } from '@dpllt/smtlib';
import { createSession } from '@dpllt/solver/strategy';
import { type Job, type ScriptReply, packModel } from './messages.js';
import { serve } from './threads.js';

/** How the workers differ from the main search, besides their seeds. They take these in turn. */
const VARIATIONS: readonly Partial<SatOptions>[] = [
  { restarts: 'luby', initialPhase: true },
  { restarts: 'moving-average', decay: 0.9 },
  { restarts: 'geometric', randomDecisions: 0.02 },
  { restarts: 'alternating', decay: 0.99 },
];

function work({ problem, seed: firstSeed, number }: Job): unknown {
  const seed = firstSeed + number;
  if ('script' in problem) return solveScript(problem, seed, VARIATIONS[(number - 1) % VARIATIONS.length]);
  const solver = new CnfSolver({ seed, preprocess: number % 4 !== 2 });
  solver.addCnf(problem.cnf);
  return solver.solve();
}

function solveScript(
  { script, tracked }: Extract<Job['problem'], { script: string }>,
  seed: number,
  sat: Partial<SatOptions>,
): ScriptReply | undefined {
  const session = createSession<number>({ seed, sat });
  const { assertions, declarations } = readProblem(script, session.language.plugins, session.terms);
  const isTracked = new Set(tracked);
  assertions.forEach(({ formula }, position) =>
    session.assert(formula, isTracked.has(position) ? position : undefined),
  );
  const outcome = session.check();
  if (outcome.status === 'sat') return { status: 'sat', model: packModel(outcome.model, declarations) };
  return outcome.status === 'unsat' ? { status: 'unsat', core: outcome.labels } : undefined;
}

serve(work);
