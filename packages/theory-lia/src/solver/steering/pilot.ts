import { type Literal, Rational, type Term } from '@dpllt/core';
import type { Wishes } from '../domains/completion.js';
import type { Constraints } from '../domains/constraints.js';
import type { Goal, Objective } from '../domains/objective.js';
import type { Side } from '../domains/trail.js';
import type { Step } from './branch-and-cut.js';
import { Incumbent } from './incumbent.js';
import { Pursuit } from './pursuit.js';
import { trySimplex } from './trial.js';

/** After this many conflicts the search counts as hard. */
const HARD_CONFLICTS = 50;
/** The conflicts before the exact simplex gets its first try, and how many times as many before each next one. */
const FIRST_TRIAL = 100;
const TRIAL_GROWTH = 20;
/** What the SAT core spends on a conflict. */
const WORK_PER_CONFLICT = 1000;

/**
 * Steers the search. The *root* is the state in which the assumptions hold and nothing else has been decided. Ranges are
 * read there, and not at level 0, so that it makes no difference whether they come from a scope, a name or an assumption.
 */
export class Pilot implements Wishes {
  goal: Goal | undefined = undefined;
  private pursuit: Pursuit;
  private readonly goals = new Map<Literal, Goal>();
  /** By the side that they minimise. */
  private readonly pursuits = new Map<Side, Pursuit>();
  private latest: Incumbent | undefined = undefined;
  private assumptions: readonly Literal[] | undefined = undefined;
  /** The assumptions but for the objective's atom, from which nothing follows. */
  private premises: readonly Literal[] = [];
  /** The size of the trail at the root, or -1 if the search has gone back beyond it. */
  private rootSize = -1;
  /** The count of conflicts at which the literals are next brought up to date with the ranges. */
  private nextEncoding = 0;
  private nextTrial = FIRST_TRIAL;
  private conflicts = 0;
  private hasAskedToRestart = false;
  private readonly pastCounts: Record<string, number> = {};

  constructor(
    private readonly constraints: Constraints,
    private readonly firstTurn: number,
  ) {
    this.pursuit = new Pursuit(constraints, undefined, this.firstTurn);
  }

  addObjective(objective: Objective, term: Term, literal: Literal): void {
    const goal = { ...this.constraints.variables.follow(term), objective };
    this.goals.set(literal, goal);
    if (this.pursuits.has(goal.side)) return;
    const pursuit = new Pursuit(this.constraints, goal.side, this.firstTurn);
    pursuit.incumbent = this.latest;
    this.pursuits.set(goal.side, pursuit);
  }

  decide(depth: number): Step {
    this.hasAskedToRestart = false;
    return depth === 0 && this.prepareRoot() ? 'again' : this.pursuit.step(depth);
  }

  wantsRestart(isDue: boolean): boolean {
    const { pursuit } = this;
    if (this.hasAskedToRestart || this.rootSize < 0) return false;
    this.hasAskedToRestart = pursuit.wantsRoot || this.conflicts >= this.nextEncoding;
    return this.hasAskedToRestart || (isDue && !pursuit.method.isRelaxed);
  }

  backtrack(size: number): void {
    if (size < this.rootSize) this.rootSize = -1;
    this.pursuit.backtrack();
    this.constraints.network.trail.work += WORK_PER_CONFLICT;
    this.conflicts++;
  }

  choosePhase(preferred: Literal): Literal {
    return this.pursuit.choosePhase(preferred);
  }

  preferredValue(side: Side): number | undefined {
    return this.pursuit.preferredValue(side);
  }

  noteSolution(values: ReadonlyMap<number, number>): void {
    if (this.pursuits.size === 0) return;
    this.latest = new Incumbent(this.constraints, values);
    for (const pursuit of this.pursuits.values()) pursuit.offer(this.latest);
  }

  statistics(): Record<string, number> {
    const counts = { ...this.pastCounts };
    for (const pursuit of new Set([this.pursuit, ...this.pursuits.values()])) addCounts(counts, pursuit);
    return { ...counts, domainWork: Math.round(this.constraints.network.trail.work) };
  }

  /** Returns true if it may have added something. */
  private prepareRoot(): boolean {
    const { constraints } = this;
    const { host, trail, explainer } = constraints.network;
    const assumptions = host.assumptions();
    const isNewCheck = assumptions !== this.assumptions;
    if (isNewCheck) this.beginCheck(assumptions);
    const isBack = isNewCheck || this.rootSize < 0;
    this.rootSize = trail.size;
    explainer.root = this.goal || !host.wantsCore() ? { size: trail.size, assumptions: this.premises } : undefined;
    if (isBack) {
      this.pursuit.resume();
      if (trail.size > this.rootSize) return true;
    }
    this.reportBound();
    if (this.conflicts < this.nextEncoding) return false;
    this.nextEncoding = 2 * this.conflicts + HARD_CONFLICTS;
    constraints.encode();
    if (this.conflicts >= HARD_CONFLICTS) constraints.enrich(this.goal?.side);
    if (!this.goal && this.conflicts >= this.nextTrial) {
      this.nextTrial = TRIAL_GROWTH * this.conflicts;
      trySimplex(constraints, this.conflicts);
    }
    return true;
  }

  private reportBound(): void {
    if (!this.goal) return;
    const { side, factor, offset, objective } = this.goal;
    const least = this.constraints.network.trail.least[side];
    if (least > -Infinity) objective.lowerBound = factor.mul(Rational.from(least)).add(offset);
  }

  private beginCheck(assumptions: readonly Literal[]): void {
    if (!this.goal) addCounts(this.pastCounts, this.pursuit);
    this.goal = this.goals.get(assumptions.find((literal) => this.goals.has(literal)) ?? -1);
    if (this.goal) this.goal.objective.isHeard = true;
    const pursuit = this.goal
      ? this.pursuits.get(this.goal.side)!
      : new Pursuit(this.constraints, undefined, this.firstTurn);
    if (pursuit !== this.pursuit) this.conflicts = 0;
    this.pursuit = pursuit;
    pursuit.schedule.favoursModels = this.goal?.objective.favoursModels === true;
    this.assumptions = assumptions;
    this.premises = assumptions.filter((literal) => !this.goals.has(literal));
    this.nextEncoding = 0;
  }
}

function addCounts(totals: Record<string, number>, { tree }: Pursuit): void {
  for (const [name, count] of Object.entries(tree.counts)) totals[name] = (totals[name] ?? 0) + count;
}
