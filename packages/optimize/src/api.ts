import { type Model as Interpretation, type Limits, SortError, type Task } from '@dpllt/core';
import { type Goal, optimize, worthOf } from './optimize.js';
import { penaltyOf } from './soft.js';
import { explaining } from '@dpllt/api/check';
import { Arithmetic, describe } from '@dpllt/api/expr';
import { toJavaScript } from '@dpllt/api/model';
import type { Problem } from '@dpllt/api/problem';
import type { Best, Objective, OptimizeOptions, OptimizeResult } from '@dpllt/api/types';

/** `pick` makes the result's `value` from the values of all the objectives. */
export function* optimizing<V>(
  problem: Problem,
  objectives: readonly Objective[],
  options: OptimizeOptions,
  limits: Limits,
  pick: (values: unknown[]) => unknown,
): Task<OptimizeResult<V>> {
  const startedAt = performance.now();
  if (!Array.isArray(objectives))
    throw new TypeError(`optimize takes a list of objectives, not ${describe(objectives)}`);
  const listed = objectives.map((objective) => goalOf(objective, problem));
  const unlisted = new Set(problem.softs.map(({ group }) => group));
  for (const objective of objectives) if ('soft' in objective) unlisted.delete(objective.soft);
  const goals = Array.from(unlisted, (soft) => goalOf({ soft }, problem)).concat(listed);
  const assumed = problem.assumed(options.assumptions);
  const toModel = problem.modelMaker();
  const { onModel } = options;

  const outcome = yield* optimize(
    problem.session,
    goals,
    assumed,
    limits,
    onModel && ((model) => onModel(toModel(model))),
  );
  if (outcome.status === 'unsat') return yield* explaining(problem, outcome, options, limits, startedAt);
  const bestOf = (model: Interpretation): Best<V> => {
    const valueOf = (goal: Goal): unknown =>
      goal.kind === 'soft' ? worthOf(goal, model) : toJavaScript(worthOf(goal, model), goal.term.sort);
    return { value: pick(listed.map(valueOf)) as V, model: toModel(model), penalty: penaltyOf(problem.softs, model) };
  };
  const objective = outcome.reached - unlisted.size;
  switch (outcome.status) {
    case 'optimal':
      return { status: outcome.status, ...bestOf(outcome.model) };
    case 'unbounded':
      return { status: outcome.status, objective, ...bestOf(outcome.model) };
    case 'not-attained':
      return { status: outcome.status, objective, bound: outcome.bound, ...bestOf(outcome.model) };
    case 'unknown': {
      const unknown = { status: outcome.status, reason: outcome.reason };
      return outcome.model ? { ...unknown, ...bestOf(outcome.model) } : unknown;
    }
  }
}

function goalOf(objective: Objective, problem: Problem): Goal {
  const [[kind, subject] = [], ...others] = Object.entries(objective instanceof Arithmetic ? {} : (objective ?? {}));
  if (others.length === 0 && kind === 'soft' && typeof subject === 'string') {
    const constraints = problem.softs.filter(({ group }) => group === subject);
    if (constraints.length === 0) throw new RangeError(`no soft constraint is in the group '${subject}'`);
    return { kind, constraints };
  }
  if (others.length > 0 || (kind !== 'minimize' && kind !== 'maximize')) {
    throw new TypeError("an objective is one of { minimize: x }, { maximize: x } and { soft: 'group' }");
  }
  if (!(subject instanceof Arithmetic)) throw new SortError(`${kind} expects Int or Real, not ${describe(subject)}`);
  return { kind, term: problem.session.vet(problem.termOf(subject)) };
}
