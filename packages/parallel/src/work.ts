// The worker's side of a race.
import type { SatOptions, Session } from '@dpllt/core';
import { CnfSolver } from '@dpllt/sat';
import { readProblem } from '@dpllt/smtlib';
import type { Job, ScriptProblem, ScriptReply } from './messages.js';
import { packModel } from './models.js';
import { serve } from './threads.js';

/** Makes a session with those of the named theories that it can. */
export type SessionMaker = (
  theories: readonly string[],
  settings: { readonly seed: number; readonly sat: Partial<SatOptions> },
) => Session<number>;

/** How the workers differ from the main search, besides their seeds. They take these in turn. */
const VARIATIONS: readonly Partial<SatOptions>[] = [
  { restarts: 'luby', initialPhase: true },
  { restarts: 'moving-average', decay: 0.9 },
  { restarts: 'geometric', randomDecisions: 0.02 },
  { restarts: 'alternating', decay: 0.99 },
];

/** Makes this thread a worker: it solves the one job that it is sent. */
export function work(createSession: SessionMaker): void {
  serve(({ problem, seed: firstSeed, number }: Job) => {
    const seed = firstSeed + number;
    if ('script' in problem) {
      const sat = VARIATIONS[(number - 1) % VARIATIONS.length];
      const session = createSession(problem.theories, { seed, sat });
      // Without one of the theories, its symbols would be read as uninterpreted or not at all.
      const isEquipped = problem.theories.every((theory) => session.plugins.some(({ name }) => name === theory));
      return isEquipped ? solveScript(problem, session) : undefined;
    }
    const solver = new CnfSolver({ seed, preprocess: number % 4 !== 2 });
    solver.addCnf(problem.cnf);
    return solver.solve();
  });
}

function solveScript({ script, tracked }: ScriptProblem, session: Session<number>): ScriptReply | undefined {
  const { assertions, declarations } = readProblem(script, session.plugins, session.terms);
  const isTracked = new Set(tracked);
  assertions.forEach(({ formula }, position) =>
    session.assert(formula, isTracked.has(position) ? position : undefined),
  );
  const outcome = session.check();
  if (outcome.status === 'unsat') return { status: 'unsat', core: outcome.labels };
  const model = outcome.status === 'sat' ? packModel(outcome.model, declarations, session.language) : undefined;
  return model && { status: 'sat', model };
}
