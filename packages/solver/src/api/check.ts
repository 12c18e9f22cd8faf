import { type Limits, type Outcome, type Task, type Term } from '@dpllt/core';
import { minimizeCore } from '../optimize/minimal-core.js';
import { Series } from '../optimize/series.js';
import type { Problem } from './problem.js';
import type { CheckOptions, CheckResult, Unsat } from './types.js';

/** A way to check the problem's assertions under assumptions. */
export type Checker = (assumed: readonly Term[], limits: Limits) => Task<Outcome<string>>;

export function* checking(
  problem: Problem,
  options: CheckOptions,
  limits: Limits,
  check: Checker = (assumed) => problem.session.checking(assumed, limits),
): Task<CheckResult> {
  const startedAt = performance.now();
  const assumed = problem.assumed(options.assumptions);
  const outcome = yield* check(assumed, limits);
  if (outcome.status === 'sat') return { status: 'sat', model: problem.modelMaker()(outcome.model) };
  if (outcome.status === 'unknown') return outcome;
  return yield* explaining(problem, outcome, options, limits, startedAt);
}

/** A refutation in the user's terms, made minimal if the options ask for that. */
export function* explaining(
  problem: Problem,
  { labels, assumptions: positions }: Extract<Outcome<string>, { status: 'unsat' }>,
  { assumptions = [], minimalCore }: CheckOptions,
  limits: Limits,
  startedAt: number,
): Task<Unsat> {
  const names = [...new Set(labels)];
  const failed = positions.map((position) => assumptions[position]);
  if (!minimalCore) return { status: 'unsat', core: names, failedAssumptions: failed, isMinimal: false };

  const named = new Map(names.map((name): [string | undefined, Term[]] => [name, []]));
  for (const { name, formula } of problem.assertions) named.get(name)?.push(formula);
  const session = problem.copy(problem.assertions.filter(({ name }) => name === undefined));
  const members = [
    ...names.map((name) => ({ formula: session.terms.and(named.get(name)!), name, assumption: [] })),
    ...problem.assumed(failed).map((formula, i) => ({ formula, name: [], assumption: failed[i] })),
  ];
  const timeoutMs = limits.timeoutMs && limits.timeoutMs - (performance.now() - startedAt);
  const { core, isMinimal } = yield* minimizeCore(new Series(session, { ...limits, timeoutMs }), members);
  return {
    status: 'unsat',
    core: core.flatMap(({ name }) => name),
    failedAssumptions: core.flatMap(({ assumption }) => assumption),
    isMinimal,
  };
}
