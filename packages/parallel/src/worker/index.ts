// What a worker does, for a check in this process or for a queue.
import type { Plugin, SatOptions } from '@dpllt/core';
import type { Interpreter } from '@dpllt/smtlib';
import { Attempt, proposer } from '../cubes/attempt.js';
import { cargoCountOf, unpackGoals } from '../goals.js';
import type { Job, Verdict } from '../messages.js';
import { Replica, type SessionMaker, expectTheories } from '../replica.js';
import { type Line, serve } from './line.js';
import { pursue } from './optimize.js';
import { type Host, runScript } from './script.js';
import { clauseSearcher, formulaSearcher, search } from './search.js';

/** Makes solvers with the built-in theories and these plugins. */
export type Assembly = (plugins: readonly Plugin[]) => {
  readonly createSession: SessionMaker;
  createInterpreter(host: Host, seed: number | undefined): Interpreter;
};

/** How the workers of a team differ from the caller's search, besides their seeds. They take these in turn. */
const VARIATIONS: readonly Partial<SatOptions>[] = [
  { restarts: 'luby', initialPhase: true },
  { restarts: 'moving-average', decay: 0.92 },
  { restarts: 'geometric', randomDecisions: 0.02 },
  { restarts: 'alternating', decay: 0.99 },
];

/** Makes this thread a worker. */
export function work(assembly: Assembly): void {
  serve((job, line) => perform(job, line, assembly));
}

async function perform(job: Job, line: Line, assembly: Assembly): Promise<void> {
  const { number, settings } = job;
  const { seed, timeoutMs, maxSteps } = settings;
  if (job.kind === 'clauses') return search(clauseSearcher(job.cnf, job), number, line);

  const { script, theories } = job.problem;
  const plugins = (await pluginsIn(job.modules)).filter(({ name }) => theories.includes(name));
  const { createSession, createInterpreter } = assembly(plugins);
  const sat = number > 0 ? VARIATIONS[(number - 1) % VARIATIONS.length] : undefined;
  const read = (cargoCount?: number): Replica =>
    Replica.of(job.problem, createSession(theories, { seed, sat }), cargoCount);
  const conclude = (verdict: Verdict): void => line.send({ kind: 'verdict', node: 0, verdict });
  switch (job.kind) {
    case 'search':
      return search(formulaSearcher(read(), job), number, line);
    case 'core': {
      const replica = read().assertAll(job.tracked);
      return conclude(replica.verdictOf(await line.run(replica.session.checking([], line.limits, 'step'))));
    }
    case 'optimize': {
      const replica = read(cargoCountOf(job.goals));
      return pursue(replica, unpackGoals(job.goals, replica.cargo), number, line);
    }
    case 'cube': {
      const attempt = new Attempt(read());
      const propose = proposer(
        () => attempt.atoms(),
        (atoms) => line.send({ kind: 'atoms', node: 0, atoms }),
      );
      return conclude(await line.run(attempt.solving(job.cube, { ...line.limits, timeoutMs, maxSteps }), propose));
    }
    case 'script':
      expectTheories(theories, { plugins });
      return runScript(script, settings, (host) => createInterpreter(host, seed), line);
  }
}

/** The plugins that the modules export, by themselves or in lists. */
async function pluginsIn(modules: readonly string[]): Promise<Plugin[]> {
  const loaded = await Promise.all(modules.map((url) => import(/* @vite-ignore */ /* webpackIgnore: true */ url)));
  // What was compiled to CommonJS has its exports below `default`.
  const values = loaded.flatMap((module) => [...Object.values(module), ...Object.values(module.default ?? {})]);
  const exported = new Set(values.flat() as (Partial<Plugin> | undefined)[]);
  return [...exported].filter(
    (value): value is Plugin => typeof value?.name === 'string' && typeof value.create === 'function',
  );
}
