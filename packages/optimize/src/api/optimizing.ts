import { type Model as Interpretation, type Limits, SortError, type Task } from '@dpllt/core';
import { Expr, type Problem, describe, explaining } from '@dpllt/api';
import { Arithmetic } from '@dpllt/theory-arith/api';
import { type Goal, optimize, worthOf } from '../optimize.js';
import { type SoftConstraint, penaltyOf } from '../soft.js';
import type { Best, Measure, Objective, OptimizeOptions, OptimizeResult } from './types.js';

export type Soft = SoftConstraint & { readonly group: string };

/** `pick` makes the result's `value` from the values of all the objectives. */
export function* optimizing<V>(
  problem: Problem,
  softs: readonly Soft[],
  objectives: readonly Objective[],
  options: OptimizeOptions,
  limits: Limits,
  pick: (values: unknown[]) => unknown,
): Task<OptimizeResult<V>> {
  const startedAt = performance.now();
  if (!Array.isArray(objectives))
    throw new TypeError(`optimize takes a list of objectives, not ${describe(objectives)}`);
  const listed = objectives.map((objective) => goalOf(objective, problem, softs));
  const unlisted = new Set(softs.map(({ group }) => group));
  for (const objective of objectives) if ('soft' in objective) unlisted.delete(objective.soft);
  const goals = Array.from(unlisted, (soft) => goalOf({ soft }, problem, softs)).concat(listed);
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
    const found = toModel(model);
    const valueOf = (goal: Goal, i: number): unknown =>
      goal.kind === 'soft' ? worthOf(goal, model) : found.get(Object.values(objectives[i])[0] as Measure);
    return { value: pick(listed.map(valueOf)) as V, model: found, penalty: penaltyOf(softs, model) };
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

function goalOf(objective: Objective, problem: Problem, softs: readonly Soft[]): Goal {
  const [[kind, subject] = [], ...others] = Object.entries(objective instanceof Expr ? {} : (objective ?? {}));
  if (others.length === 0 && kind === 'soft' && typeof subject === 'string') {
    const constraints = softs.filter(({ group }) => group === subject);
    if (constraints.length === 0) throw new RangeError(`no soft constraint is in the group '${subject}'`);
    return { kind, constraints };
  }
  if (others.length > 0 || (kind !== 'minimize' && kind !== 'maximize')) {
    throw new TypeError("an objective is one of { minimize: x }, { maximize: x } and { soft: 'group' }");
  }
  const number =
    subject instanceof Expr && 'toObjective' in subject ? (subject.toObjective as () => unknown)() : subject;
  if (!(number instanceof Arithmetic)) throw new SortError(`${kind} expects Int or Real, not ${describe(subject)}`);
  return { kind, term: problem.session.vet(problem.termOf(number)) };
}
