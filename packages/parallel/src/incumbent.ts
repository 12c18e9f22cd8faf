import { Interrupt, type Limits, type Model, Rational, Series, type Task, type Term, Undetermined } from '@dpllt/core';
import type { Decided, Session } from '@dpllt/core';
import { type Goal, costOf, oriented } from '@dpllt/optimize/criterion';
import type { Standing } from '@dpllt/optimize/progress';
import type { Mail } from './messages.js';
import type { Statement } from './statement.js';

/** Writing a model down and verifying it take time, so one is sent at most this often. */
const MODEL_INTERVAL_MS = 100;
const HANDED_A_MODEL = 'another thread has a model';

/** What the threads of an optimisation know between them, as one of them sees it. */
export class Incumbent {
  best: { readonly model: Model; readonly costs: readonly Rational[] } | undefined = undefined;
  /** For each goal: no model that is best for the goals before it costs less. */
  readonly floors: (Rational | undefined)[];
  /** The best model, if it is another thread's and the search here has not had it. */
  gift: Model | undefined = undefined;

  private hasNewModel = false;
  private hasNewFloor = false;
  private nextModelAt = 0;

  constructor(private readonly goals: readonly Goal[]) {
    this.floors = goals.map(() => undefined);
  }

  get isOptimal(): boolean {
    return this.best?.costs.every((cost, i) => this.floors[i] && this.floors[i].compare(cost) >= 0) === true;
  }

  /** Returns whether it is better than all before. */
  noteModel(model: Model): boolean {
    const costs = this.goals.map((goal) => costOf(goal, model));
    if (!this.isBetter(costs)) return false;
    [this.best, this.gift, this.hasNewModel] = [{ model, costs }, undefined, true];
    return true;
  }

  noteStanding({ objective, bound }: Standing): void {
    const position = objective as number;
    if (bound && this.raise(position, oriented(this.goals[position], bound))) this.hasNewFloor = true;
  }

  /** What the other threads have yet to hear. At the last call, nothing is held back. */
  news(statement: Statement, isLast = false): Mail[] {
    const news: Mail[] = [];
    if (this.hasNewModel && (isLast || performance.now() >= this.nextModelAt)) {
      const model = statement.pack(this.best!.model);
      if (model) news.push({ kind: 'model', model, costs: this.best!.costs.map(String) });
      [this.hasNewModel, this.nextModelAt] = [false, performance.now() + MODEL_INTERVAL_MS];
    }
    if (this.hasNewFloor) news.push({ kind: 'floors', floors: this.floors.map((floor) => floor?.toString()) });
    this.hasNewFloor = false;
    return news;
  }

  /** Returns whether the mail has told it anything. */
  receive(mail: Mail, statement: Statement): boolean {
    if (mail.kind === 'floors') {
      return mail.floors.filter((floor, i) => floor !== undefined && this.raise(i, Rational.from(floor))).length > 0;
    }
    if (mail.kind !== 'model' || !this.isBetter(mail.costs.map((cost) => Rational.from(cost)))) return false;
    const model = statement.verified(mail.model, true);
    if (!model || !this.noteModel(model)) return false;
    [this.gift, this.hasNewModel] = [model, false];
    return true;
  }

  private raise(position: number, floor: Rational): boolean {
    const isHigher = (this.floors[position]?.compare(floor) ?? -1) < 0;
    if (isHigher) this.floors[position] = floor;
    return isHigher;
  }

  private isBetter(costs: readonly Rational[]): boolean {
    const { best } = this;
    return !best || (costs.map((cost, i) => cost.compare(best.costs[i])).find((order) => order !== 0) ?? 0) < 0;
  }
}

/**
 * Checks that another thread can answer: a model of its that fits is as good as one found here. So every method of
 * optimisation takes up better models, and none has to know of threads.
 */
export class SharedSeries<Label> extends Series<Label> {
  constructor(
    session: Session<Label>,
    limits: Limits,
    private readonly incumbent: Incumbent,
  ) {
    super(session, limits);
  }

  override *check(assumptions: readonly Term[], shouldAbort = this.remaining().shouldAbort): Task<Decided<Label>> {
    let tried: Model | undefined;
    let fitting: Model | undefined;
    const task = super.check(assumptions, () => (fitting ? HANDED_A_MODEL : shouldAbort?.()));
    try {
      for (let pauses = 0; ; pauses++) {
        const step = task.next();
        if (step.done) return step.value;
        yield;
        // The first pause comes before the search, which should at least hear the question.
        const { gift } = this.incumbent;
        if (pauses === 0 || !gift || gift === tried) continue;
        tried = gift;
        if (satisfies(gift, assumptions) && satisfies(gift, this.session.assertions)) fitting = gift;
      }
    } catch (error) {
      if (!(error instanceof Interrupt && error.reason === HANDED_A_MODEL)) throw error;
      if (this.incumbent.gift === fitting) this.incumbent.gift = undefined;
      return { status: 'sat', model: fitting! };
    }
  }
}

function satisfies(model: Model, formulas: readonly Term[]): boolean {
  try {
    return formulas.every((formula) => model.evaluate(formula) === true);
  } catch (error) {
    if (error instanceof Undetermined) return false;
    throw error;
  }
}
