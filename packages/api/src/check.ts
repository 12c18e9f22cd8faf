import { type Limits, type Outcome, Series, type Session, type Task, type Term, minimizeCore } from '@dpllt/core';
import type { Bool } from './expr.js';
import type { Problem } from './problem.js';
import { toScript } from './smtlib.js';
import type { CheckOptions, CheckResult, Unsat } from './types.js';

/** A way to decide a session's assertions under assumptions. */
export type Search = (session: Session<string>, assumed: readonly Term[], limits: Limits) => Task<Outcome<string>>;

export function* checking(
  problem: Problem,
  given: CheckOptions,
  limits: Limits,
  search: Search = (session, assumed) => session.checking(assumed, limits),
): Task<CheckResult> {
  const startedAt = performance.now();
  const assumed = problem.assumed(given.assumptions);
  const options = snapshot(given);
  const { session, theories } = problem;
  const { seed = 0 } = problem.options;
  const { certify } = options;
  if (certify !== undefined && !certify?.certifying) throw new TypeError("certify must be the export of 'dpllt/proof'");
  const outcome = yield* search(session, assumed, limits);
  if (outcome.status === 'sat') return { status: 'sat', model: problem.modelMaker()(outcome.model) };
  if (outcome.status === 'unknown') return outcome;
  const refutation = yield* explaining(problem, outcome, options, limits, startedAt);
  if (!certify) return refutation;
  const script = toScript(problem, assumed);
  const { certificate, omitted } = yield* certify.certifying(script, { theories, seed }, rest(limits, startedAt));
  return certificate ? { ...refutation, certificate } : { ...refutation, whyUncertified: omitted.get(1) };
}

/** A result finds its assumptions by position, and the caller may change the list while a search is paused. */
export function snapshot<Options extends CheckOptions>(options: Options): Options & { assumptions: Bool[] } {
  return { ...options, assumptions: [...(options.assumptions ?? [])] };
}

/** What is left of the limits of a call. */
function rest(limits: Limits, startedAt: number): Limits {
  return { ...limits, timeoutMs: limits.timeoutMs && limits.timeoutMs - (performance.now() - startedAt) };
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
  const { core, isMinimal } = yield* minimizeCore(new Series(session, rest(limits, startedAt)), members);
  return {
    status: 'unsat',
    core: core.flatMap(({ name }) => name),
    failedAssumptions: core.flatMap(({ assumption }) => assumption),
    isMinimal,
  };
}
