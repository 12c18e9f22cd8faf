import { Arena, type ClauseRef, NO_CLAUSE, SIZE } from './arena.js';
import type { Driver, SatObserver } from './driver.js';
import { Goals } from './goals.js';
import { VariableHeap } from './heap.js';
import type { Literal } from './literal.js';
import type { SearchSettings } from './options.js';
import { Random } from './random.js';
import { ELIMINATED } from './roles.js';
import { grown, IntStack } from './storage.js';
import { Watches } from './watches.js';

/** The reason of a literal that the driver has implied and not yet explained. */
export const UNEXPLAINED = -2;

export class SatStatistics {
  decisions = 0;
  propagations = 0;
  conflicts = 0;
  restarts = 0;
  reductions = 0;
  learnedLiterals = 0;
  deletedClauses = 0;
  eliminatedVariables = 0;
  subsumedClauses = 0;
  vivifiedClauses = 0;
  /** The steps of local search. */
  flips = 0;
  /** The conflicts that the driver found. */
  driverConflicts = 0;
  /** The literals that the driver implied, and those of them that it had to explain. */
  driverImplications = 0;
  explanations = 0;
  /** Work done, roughly in cache lines read. It schedules everything that a clock would, but reproducibly. */
  ticks = 0;
}

/**
 * The clauses and the assignment, on which every activity works.
 *
 * `trail[0..trailSize)` holds the true literals in order; decision level n begins at `levelStarts[n - 1]`.
 * Unit propagation has handled `trail[0..propagated)`. A literal's reason is a clause whose other literals were false
 * before it, `NO_CLAUSE` for a decision or a unit, or `UNEXPLAINED`. Adding a variable may replace any array here.
 *
 * The hot loops spell out `literal >> 1` for a literal's variable and `literal ^ 1` for its negation.
 */
export class State {
  readonly arena = new Arena();
  readonly watches = new Watches();
  /** Holds every unassigned variable, and some others, by activity. */
  readonly order = new VariableHeap();
  readonly goals = new Goals(this);
  readonly statistics = new SatStatistics();
  readonly random: Random;

  variableCount = 0;
  /** By literal: 1 true, -1 false, 0 unassigned. */
  values = new Int8Array(0);
  /** By variable, and only meaningful while it is assigned. */
  levels = new Int32Array(0);
  reasons = new Int32Array(0);
  /** By variable: the value that it had last, and the one to steer towards (0 for none). */
  savedPhases = new Int8Array(0);
  targetPhases = new Int8Array(0);
  roles = new Uint8Array(0);
  /** By variable: 1 if it is not to be decided, and may be left without a value. */
  dormant = new Uint8Array(0);
  /** By literal: scratch space that is all zero between uses. */
  seen = new Uint8Array(0);

  trail = new Int32Array(0);
  trailSize = 0;
  propagated = 0;
  readonly levelStarts = new IntStack();

  /** The clauses are unsatisfiable whatever is assumed. */
  refuted = false;
  /** How much of level 0 the observer's proof can derive. */
  justifiedUnits = 0;
  /** The clause under construction. */
  readonly clause = new IntStack();

  constructor(
    readonly options: SearchSettings,
    readonly driver: Driver | undefined,
    readonly observer: SatObserver | undefined,
  ) {
    this.random = new Random(options.seed);
  }

  get level(): number {
    return this.levelStarts.size;
  }

  /** The number of literals that hold at level 0. */
  get unitCount(): number {
    return this.level === 0 ? this.trailSize : this.levelStarts.items[0];
  }

  newVariable(): number {
    const variable = this.variableCount++;
    if (variable === this.levels.length) this.reserve(Math.max(128, 2 * variable));
    this.savedPhases[variable] = this.options.initialPhase ? 1 : -1;
    if (this.options.seed !== 0) this.order.setScore(variable, this.random.fraction() * 1e-6);
    this.order.insert(variable);
    return variable;
  }

  /** Whether the variable is yet to be given a value. */
  isOpen(variable: number): boolean {
    return this.values[2 * variable] === 0 && this.roles[variable] !== ELIMINATED && this.dormant[variable] === 0;
  }

  assign(literal: Literal, reason: ClauseRef): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailSize++] = literal;
  }

  openLevel(): void {
    this.driver?.openLevel();
    this.levelStarts.push(this.trailSize);
    this.goals.openLevel();
  }

  decide(literal: Literal): void {
    this.openLevel();
    this.addDecision(literal);
  }

  /** Only a level of assumptions has more than one. */
  addDecision(literal: Literal): void {
    this.assign(literal, NO_CLAUSE);
    this.statistics.decisions++;
    this.observer?.decided?.(literal, this.level);
  }

  /** Undoes the levels above `level`, if there are any. */
  backtrack(level: number, cause: 'backjump' | 'restart'): void {
    if (level >= this.level) return;
    const { trail, values, savedPhases, order } = this;
    const start = this.levelStarts.items[level];
    for (let i = start; i < this.trailSize; i++) {
      const literal = trail[i];
      values[literal] = values[literal ^ 1] = 0;
      savedPhases[literal >> 1] = 1 - 2 * (literal & 1);
      order.insert(literal >> 1);
    }
    this.trailSize = start;
    this.propagated = Math.min(this.propagated, start);
    this.levelStarts.size = level;
    this.driver?.backtrack(level);
    this.observer?.backtracked?.(level, cause);
  }

  setSeen(clause: ClauseRef, mark: 0 | 1): void {
    const { words } = this.arena;
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) this.seen[words[at]] = mark;
  }

  private reserve(capacity: number): void {
    this.values = grown(this.values, 2 * capacity);
    this.seen = grown(this.seen, 2 * capacity);
    this.levels = grown(this.levels, capacity);
    this.reasons = grown(this.reasons, capacity);
    this.savedPhases = grown(this.savedPhases, capacity);
    this.targetPhases = grown(this.targetPhases, capacity);
    this.roles = grown(this.roles, capacity);
    this.dormant = grown(this.dormant, capacity);
    this.trail = grown(this.trail, capacity);
    this.watches.reserve(2 * capacity);
    this.order.reserve(capacity);
  }
}
