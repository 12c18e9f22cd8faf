import { type Model as Interpretation, SortError, type Term } from '@dpllt/core';
import { type Bool, Expr, type Model, type Problem, describe } from '@dpllt/api';
import { Arithmetic } from '@dpllt/theory-arith/api';
import { type Goal, worthOf } from '../criterion.js';
import { type SoftConstraint, penaltyOf } from '../soft.js';
import type { Best, Measure, Objective } from './types.js';

export type Soft = SoftConstraint & { readonly group: string };

/** The objectives and assumptions of one call, as the optimiser sees them. */
export class Goals {
  readonly listed: Goal[];
  /** The soft groups that the call does not list. They go first. */
  readonly prior: Goal[];
  readonly priorNames: string[];
  readonly assumed: Term[];
  readonly toModel: (model: Interpretation) => Model;
  private readonly subjects: unknown[];

  constructor(
    private readonly problem: Problem,
    private readonly softs: readonly Soft[],
    objectives: readonly Objective<Measure>[],
    assumptions: readonly Bool[] | undefined,
  ) {
    if (!Array.isArray(objectives)) throw new TypeError(`expected a list of objectives, not ${describe(objectives)}`);
    this.listed = Array.from(objectives, (objective) => this.goalOf(objective));
    this.subjects = objectives.map((objective) => Object.values(objective)[0]);
    const unlisted = new Set(softs.map(({ group }) => group));
    for (const objective of objectives) if ('soft' in objective) unlisted.delete(objective.soft);
    this.priorNames = [...unlisted];
    this.prior = this.priorNames.map((soft) => this.goalOf({ soft }));
    this.assumed = problem.assumed(assumptions);
    this.toModel = problem.modelMaker();
  }

  /** A model, with the values of all the listed objectives. */
  bestOf(model: Interpretation): Best<unknown[]> {
    const found = this.toModel(model);
    const value = this.listed.map((goal, k) =>
      goal.kind === 'soft' ? worthOf(goal, model) : found.get(this.subjects[k] as Measure),
    );
    return { value, model: found, penalty: penaltyOf(this.softs, model) };
  }

  private goalOf(objective: Objective<Measure>): Goal {
    const { problem } = this;
    const [[kind, subject] = [], ...others] = Object.entries(objective instanceof Expr ? {} : (objective ?? {}));
    if (others.length === 0 && kind === 'soft' && typeof subject === 'string') {
      const constraints = this.softs.filter(({ group }) => group === subject);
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
}
