import { Analyzer } from './analyze.js';
import { type ClauseRef, NO_CLAUSE } from './arena.js';
import { Cases } from './cases.js';
import { collectGarbage } from './collect.js';
import { Decider } from './decide.js';
import type { Driver, SatObserver } from './driver.js';
import { Explainer } from './explain.js';
import { ClauseQueue, install } from './integrate.js';
import { isNegated, type Literal, NO_LITERAL, variableOf } from './literal.js';
import { DEFAULT_SETTINGS, type SearchSettings } from './options.js';
import { propagate } from './propagate.js';
import { reduce } from './reduce.js';
import { RestartSchedule } from './restart.js';
import { ELIMINATED, FROZEN } from './roles.js';
import { EliminatedClauses } from './simplify/eliminated.js';
import type { ClauseSimplifier } from './simplify/simplifier.js';
import { type SatStatistics, State, UNEXPLAINED } from './state.js';
import type { IntStack } from './storage.js';
import { Sweeper } from './sweep.js';
import { refute, traceLearned, tracePropagations } from './trace.js';

/** About a millisecond of work, and a guess at what one call of the driver costs. */
const POLL_TICKS = 30_000;
const DRIVER_TICKS = 200;
/** Explanations may waste this many words, and as many again as are in use, before they are collected. */
const TOLERATED_WASTE = 1 << 18;

export interface SatOptions extends SearchSettings {
  /**
   * Simplifies the clauses between stretches of search. A driver must then `freeze` every variable that it reads:
   * others may be eliminated, and get their values only once the search has answered `sat`.
   */
  simplifier: typeof ClauseSimplifier | undefined;
}

/** What one decision level assumes: no literal with its negation. Many literals on one level cost one checkpoint, and add one to a clause's glue. */
export type Assumption = Literal | readonly Literal[];

/** Conflict-driven clause learning over integer literals: incremental, resumable, and open to one driver. */
export class SatSolver {
  /** Hears of each clause that a conflict teaches, which is only valid during the call. It must not call the solver. */
  onLearn: ((clause: IntStack, glue: number) => void) | undefined = undefined;

  private readonly state: State;
  private readonly decider: Decider;
  private readonly cases: Cases;
  private readonly explainer: Explainer;
  private readonly analyzer: Analyzer;
  private readonly restarts: RestartSchedule;
  private readonly eliminated: EliminatedClauses;
  private readonly queue: ClauseQueue;
  private readonly sweeper: Sweeper;
  private readonly simplifier: ClauseSimplifier | undefined;
  /** Level n + 1 belongs to assumption n, and is empty if that was true already. */
  private readonly assumptions: Assumption[] = [];
  private failed: Literal[] = [];
  private searching = false;
  /** The driver's `propagate` threw, so it goes first when the search resumes. */
  private driverInterrupted = false;
  private nextReduction: number;

  constructor(options: Partial<SatOptions> = {}, driver?: Driver, observer?: SatObserver) {
    this.state = new State({ ...DEFAULT_SETTINGS, ...options }, driver, observer);
    this.decider = new Decider(this.state);
    this.cases = new Cases(this.state);
    this.restarts = new RestartSchedule(this.state);
    this.eliminated = new EliminatedClauses(this.state);
    this.queue = new ClauseQueue(this.state, this.eliminated);
    this.explainer = new Explainer(this.state, this.queue);
    this.analyzer = new Analyzer(this.state, this.decider, this.explainer);
    this.sweeper = new Sweeper(this.state);
    this.simplifier =
      options.simplifier &&
      new options.simplifier(this.state, this.sweeper, this.analyzer, this.decider, this.eliminated);
    this.nextReduction = this.state.options.reduceInterval;
  }

  get variableCount(): number {
    return this.state.variableCount;
  }

  get level(): number {
    return this.state.level;
  }

  /** The level of the last assumption. */
  get rootLevel(): number {
    return this.assumptions.length;
  }

  /** The true literals in order, up to `trailSize`. Adding a variable may replace the array. */
  get trail(): Int32Array {
    return this.state.trail;
  }

  get trailSize(): number {
    return this.state.trailSize;
  }

  get statistics(): Readonly<SatStatistics> {
    return this.state.statistics;
  }

  /** 1 if the literal is true, -1 if it is false, 0 if it is unassigned. */
  value(literal: Literal): number {
    return this.state.values[literal];
  }

  /** Whether the variable's value follows from the assumptions alone. */
  isFixed(variable: number): boolean {
    return this.state.values[2 * variable] !== 0 && this.state.levels[variable] <= this.rootLevel;
  }

  newVariable(): number {
    this.simplifier?.endRound();
    return this.state.newVariable();
  }

  /**
   * Adds a copy of the clause: at the next safe point if a search is under way, or a driver's levels are being kept;
   * otherwise at once and at level 0. A removable clause may be dropped again, like a learned one.
   */
  addClause(literals: readonly Literal[], removable = false): void {
    this.queue.push(literals, removable);
    if (this.searching || (this.state.driver && this.state.level > 0)) return;
    this.cancel();
    this.queue.integrate();
  }

  /** Takes a clause that another search has learned, at the next safe point. It is not worth undoing an elimination. */
  adopt(literals: readonly Literal[], glue: number): void {
    const isGone = (literal: Literal): boolean => this.state.roles[variableOf(literal)] === ELIMINATED;
    if (!literals.some(isGone)) this.queue.push(literals, true, glue);
  }

  /** Tells the decisions that the clauses demand one of the disjuncts, once `premise` is true. It is only a hint. */
  addGoal(disjuncts: readonly Literal[], premise: Literal = NO_LITERAL): void {
    if (disjuncts.length > 1 && this.state.options.goalThreshold > 0) this.state.goals.add(premise, disjuncts);
  }

  /** For the driver: makes an unassigned literal true. Its reason is asked for only if it is needed. */
  imply(literal: Literal): void {
    this.queue.revive(variableOf(literal));
    this.state.assign(literal, UNEXPLAINED);
    this.state.statistics.driverImplications++;
  }

  /** Tries this literal first when its variable is next decided. */
  setPhase(literal: Literal): void {
    this.state.savedPhases[variableOf(literal)] = isNegated(literal) ? -1 : 1;
    this.state.targetPhases[variableOf(literal)] = 0;
  }

  /** Brings the variable forward in the order of decisions, as taking part in a conflict would. */
  bump(variable: number): void {
    this.decider.bump(variable);
  }

  /** Keeps preprocessing from eliminating the variable. */
  freeze(variable: number): void {
    this.queue.revive(variable);
    this.state.roles[variable] = FROZEN;
  }

  /** A dormant variable is never decided, so a model may leave it, and the clauses that need it, unsatisfied. */
  setDormant(variable: number, isDormant: boolean): void {
    this.state.dormant[variable] = isDormant ? 1 : 0;
    if (!isDormant) this.state.order.insert(variable);
  }

  isDormant(variable: number): boolean {
    return this.state.dormant[variable] === 1;
  }

  /** Begins a new search. It keeps the levels of the first assumptions, as far as they are the same as last time. */
  start(assumptions: readonly Assumption[]): void {
    const own = this.assumptions;
    let shared = 0;
    while (shared < own.length && own[shared] === assumptions[shared]) shared++;
    this.cancel(shared);
    own.length = shared;
    for (const assumption of assumptions.slice(shared)) {
      own.push(assumption);
      for (const literal of literalsOf(assumption)) this.freeze(variableOf(literal));
    }
    this.failed = [];
    this.restarts.rewind();
    this.cases.rewind();
    this.decider.releaseTarget();
  }

  /** Ends a search, and goes back to a level at or below its last assumption. */
  cancel(level = 0): void {
    this.driverInterrupted = false;
    this.simplifier?.endRound();
    this.eliminated.retractModel();
    this.state.backtrack(level, 'restart');
  }

  /** After `unsat`: assumptions that contradict the clauses. */
  failedAssumptions(): Literal[] {
    return this.failed.slice();
  }

  /**
   * Searches until there is an answer, `shouldStop` says so, or the total of conflicts reaches the limit.
   * After a pause, or an exception from the driver, the next call goes on as if nothing had happened.
   */
  search(shouldStop: () => boolean, conflictLimit = Infinity): 'sat' | 'unsat' | 'paused' {
    const { state, simplifier } = this;
    const { statistics } = state;
    let nextPoll = statistics.ticks + POLL_TICKS;
    this.eliminated.retractModel();
    this.searching = true;
    try {
      while (!state.refuted && this.failed.length === 0) {
        if (statistics.conflicts >= conflictLimit) return 'paused';
        if (statistics.ticks >= nextPoll) {
          if (shouldStop()) return 'paused';
          nextPoll = statistics.ticks + POLL_TICKS;
        }
        if (simplifier?.step() || !this.propagateClauses() || !this.propagateDriver()) continue;

        const isRestartDue = this.restarts.due;
        if (state.driver?.wantsRestart?.(isRestartDue) ?? isRestartDue) this.restart(isRestartDue);
        else if (this.cases.isTurnOver) this.passTurn();
        else if (simplifier?.roundIsDue) simplifier.prepareRound();
        else if (this.sweeper.isDue) this.sweeper.sweep();
        else if (statistics.conflicts >= this.nextReduction) this.reduce();
        else if (state.arena.wasted > TOLERATED_WASTE + state.arena.end / 2) collectGarbage(state);
        else if (state.level < this.assumptions.length) this.assume(this.assumptions[state.level]);
        else if (!this.decide() && this.finalCheck()) return 'sat';
      }
      return 'unsat';
    } finally {
      this.searching = false;
    }
  }

  /** Takes in the waiting clauses and propagates. Returns false after a conflict. */
  private propagateClauses(): boolean {
    const { state } = this;
    if (this.driverInterrupted) return true;
    let conflict = this.queue.isEmpty ? NO_CLAUSE : this.queue.integrate();
    if (state.refuted) return false;
    if (conflict === NO_CLAUSE) {
      const from = state.trailSize;
      conflict = propagate(state);
      tracePropagations(state, from);
    }
    if (conflict === NO_CLAUSE) return true;
    this.learnFrom(conflict);
    return false;
  }

  /** Returns true if the driver has nothing to add. */
  private propagateDriver(): boolean {
    const { state } = this;
    if (!state.driver) return true;
    const variableCount = this.driverInterrupted ? -1 : state.variableCount;
    state.statistics.ticks += DRIVER_TICKS;
    this.driverInterrupted = true;
    const conflict = state.driver.propagate();
    this.driverInterrupted = false;
    if (conflict) this.learnFromDriver(conflict);
    return !conflict && this.isSettled(variableCount);
  }

  private finalCheck(): boolean {
    const { driver, variableCount, statistics } = this.state;
    this.eliminated.extendModel();
    if (!driver) return true;
    statistics.ticks += POLL_TICKS;
    const verdict = driver.finalCheck();
    if (verdict === true && this.isSettled(variableCount)) return true;
    this.eliminated.retractModel();
    if (typeof verdict !== 'boolean') this.learnFromDriver(verdict);
    return false;
  }

  private isSettled(variableCount: number): boolean {
    const { state } = this;
    return state.propagated === state.trailSize && state.variableCount === variableCount && this.queue.isEmpty;
  }

  private learnFromDriver(conflict: readonly Literal[]): void {
    const { state } = this;
    let level = 0;
    for (let i = 0; i < conflict.length; i++) level = Math.max(level, state.levels[variableOf(conflict[i])]);
    const stored = this.explainer.store(conflict);
    state.statistics.driverConflicts++;
    state.backtrack(level, 'backjump');
    this.learnFrom(stored);
  }

  private learnFrom(conflict: ClauseRef): void {
    const { state } = this;
    state.statistics.conflicts++;
    state.observer?.conflict?.(state.arena.literals(conflict), state.level);
    if (state.level === 0) return refute(state);
    if (typeof this.assumptions.at(state.level - 1) === 'object') return this.failAssumptions(conflict);
    if (this.usesTarget) this.decider.updateTarget();
    const glue = this.analyzer.analyze(conflict);
    state.statistics.learnedLiterals += state.clause.size;
    this.restarts.noteConflict(glue);
    traceLearned(state);
    this.onLearn?.(state.clause, glue);
    install(state, glue);
  }

  /** A level with several decisions has no unique implication point. But they are assumed, so this is the end. */
  private failAssumptions(conflict: ClauseRef): void {
    const { state } = this;
    this.failed = this.analyzer.decisionsBehind(state.arena.literals(conflict));
    if (this.failed.length === 0) refute(state);
    state.backtrack(state.level - 1, 'backjump');
  }

  private assume(assumption: Assumption): void {
    const { state } = this;
    const literals = literalsOf(assumption);
    const denied = literals.find((literal) => state.values[literal] < 0);
    if (denied !== undefined) {
      this.failed = [...this.analyzer.decisionsBehind([denied]), denied];
      return;
    }
    // The goals that are met on this level need no second look in the searches that keep it.
    if (state.options.goalThreshold > 0) state.goals.pick();
    state.openLevel();
    for (const literal of literals) if (state.values[literal] === 0) state.addDecision(literal);
  }

  /** Returns false on a full assignment. */
  private decide(): boolean {
    const { state } = this;
    const depth = state.level - this.assumptions.length;
    const wish = state.driver?.decide?.(depth);
    if (wish === 'again') return true;
    let decision = wish ?? (depth === 0 ? this.cases.pick() : NO_LITERAL);
    if (decision === NO_LITERAL) decision = this.decider.pick(this.usesTarget);
    if (decision !== NO_LITERAL) state.decide(decision);
    return decision !== NO_LITERAL;
  }

  private get usesTarget(): boolean {
    return this.restarts.stable && this.state.options.targetPhases;
  }

  private restart(mayReuseTrail: boolean): void {
    const root = this.assumptions.length;
    this.restarts.noteRestart();
    this.decider.releaseTarget();
    this.state.backtrack(mayReuseTrail ? this.decider.reusableLevel(root) : root, 'restart');
  }

  private passTurn(): void {
    this.cases.passTurn();
    this.state.backtrack(this.assumptions.length, 'restart');
  }

  private reduce(): void {
    const { statistics, options } = this.state;
    reduce(this.state);
    this.nextReduction = statistics.conflicts + options.reduceInterval * Math.sqrt(statistics.reductions);
  }
}

function literalsOf(assumption: Assumption): readonly Literal[] {
  return typeof assumption === 'number' ? [assumption] : assumption;
}
