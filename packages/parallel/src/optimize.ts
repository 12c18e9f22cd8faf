import type { Limits, Series, Task } from '@dpllt/core';
import { type Goal, oriented } from '@dpllt/optimize/criterion';
import { type Optimiser, type Optimum, type Request, WITHIN_GAP, optimize } from '@dpllt/optimize/optimize';
import type { Standing } from '@dpllt/optimize/progress';
import { packGoals } from './goals.js';
import { Incumbent, SharedSeries } from './incumbent.js';
import type { Mail } from './messages.js';
import { type Coordinator, type Crew, race } from './race.js';
import { type Statement, pose } from './statement.js';
import type { Team } from './team.js';

/** Optimises with workers, each by another method. One may find the best model, and another the bound that proves it. */
export function optimiserFor(team: Team): Optimiser {
  return (series, goals, request) => new JointRun(series, goals, request).perform(team);
}

/** The caller's side. The request hears of what all threads find, as if it were one search. */
class JointRun<Label> {
  private readonly incumbent: Incumbent;
  private readonly posing: () => ReturnType<typeof pose<Label>>;
  /** The goal that the caller's own search is at. */
  private position = 0;

  constructor(
    private readonly series: Series<Label>,
    private readonly goals: readonly Goal[],
    private readonly request: Request,
  ) {
    this.incumbent = new Incumbent(goals);
    // The own search adds assertions as it goes, which hold only for its own purposes.
    const { assertions, labels } = series.session;
    this.posing = () =>
      pose(series.session, request.assumptions, { cargo: packGoals(goals).cargo, before: { assertions, labels } });
  }

  *perform(team: Team): Task<Optimum<Label>> {
    const { session } = this.series;
    const entry = {
      termCount: session.terms.size,
      plugins: session.plugins,
      search: (limits: Limits) => this.search(limits),
      coordinate: () => this.coordinate(),
    };
    const optimum = yield* race(entry, this.series.remaining(), team);
    const { best, floors } = this.incumbent;
    if (optimum.status !== 'unknown' || !best) return optimum;
    const floor = floors[optimum.reached];
    const bound = floor ? oriented(this.goals[optimum.reached], floor) : optimum.bound;
    return { ...optimum, model: best.model, bound };
  }

  private search(limits: Limits): Task<Optimum<Label>> {
    const { incumbent, request } = this;
    return optimize(new SharedSeries(this.series.session, limits, incumbent), this.goals, {
      ...request,
      onModel: (model) => this.report(incumbent.noteModel(model), false),
      onStanding: (standing) => {
        this.position = standing.objective as number;
        // Once a goal may have been left short of its optimum, a bound on the next is no longer one for all.
        if (this.position > 0 && this.hasGap) return request.onStanding?.(standing);
        incumbent.noteStanding(standing);
        this.report(false, true);
      },
    });
  }

  private get hasGap(): boolean {
    return this.request.gap?.isZero() === false;
  }

  private coordinate(): Coordinator<Optimum<Label>> {
    const { statement, problem } = this.posing();
    return {
      assignment: { kind: 'optimize', problem, goals: packGoals(this.goals).packed },
      receive: (mail, from, crew) => this.receive(mail, from, crew, statement),
      attend: (crew) => {
        for (const mail of this.incumbent.news(statement)) crew.broadcast(mail);
        return this.conclusion();
      },
    };
  }

  private receive(mail: Mail, from: number, crew: Crew, statement: Statement<Label>): Optimum<Label> | void {
    if (mail.kind === 'verdict') {
      // A core is left to the own search.
      const refutation = statement.refutation();
      return mail.verdict.status === 'unsat' && !refutation.isCoarse ? refutation : undefined;
    }
    if (!this.incumbent.receive(mail, statement)) return;
    if (mail.kind === 'model') crew.broadcast(mail, from);
    this.report(mail.kind === 'model', true);
  }

  private conclusion(): Optimum<Label> | void {
    const { best, isOptimal } = this.incumbent;
    if (isOptimal) return { status: 'optimal', model: best!.model, reached: this.goals.length };
    if (!best || !this.hasGap || this.goals.length > 1) return;
    const { value, bound } = this.standing();
    const isClose = bound && bound.sub(value).abs().compare(this.request.gap!.mul(value.abs())) <= 0;
    if (isClose) return { status: 'unknown', reason: WITHIN_GAP, model: best.model, reached: 0, bound };
  }

  private report(hasModel: boolean, hasStanding: boolean): void {
    const { best } = this.incumbent;
    if (best && hasModel) this.request.onModel?.(best.model, this.standing());
    if (best && hasStanding) this.request.onStanding?.(this.standing());
  }

  private standing(): Standing {
    const { position } = this;
    const { best, floors } = this.incumbent;
    const goal = this.goals[position];
    const floor = position > 0 && this.hasGap ? undefined : floors[position];
    const direction = goal.kind === 'maximize' ? goal.kind : 'minimize';
    const value = oriented(goal, best!.costs[position]);
    return { objective: position, direction, value, bound: floor && oriented(goal, floor) };
  }
}
