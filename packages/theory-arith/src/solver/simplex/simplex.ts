import { type Budget, Rational, VariableHeap, absInt, grown } from '@dpllt/core';
import { Assignment } from './assignment.js';
import { Basis } from './basis.js';
import { Bounds, NO_SIDE, type Side, directionOf, sideOf } from './bounds.js';
import { ChangeLog } from './change-log.js';
import { crash } from './crash.js';
import { type Monomial, flatten } from './definition.js';
import { type DeltaRational, deltaKeeping } from './delta.js';
import type { Patience } from './patience.js';
import { DualRule, NO_ENTRY, type PivotRule, SparseRule } from './pivot-rules.js';
import { type Refutation, Scout } from './scout.js';
import { Tableau } from './tableau.js';

export type { Monomial };

const NONE = -1;

/** From this many violated rows on, and before the first pivot, a check begins with a crash start. */
const CRASH_ROWS = 200;
/** The pivots of one check after which the dual rule takes over. */
const SPARSE_PIVOTS = 4;
const HUGE_BOUND = 2 ** 70;
/** The further pivots, for each variable, after which Bland's rule takes over and rules out cycling. */
const DUAL_PIVOTS_PER_VARIABLE = 10;

/**
 * Decides bounds on variables that linear equations tie together (Dutertre and de Moura, "A Fast Linear-Arithmetic
 * Solver for DPLL(T)"). Variables are numbered from 0; a *slack* is one that `addRow` defines by the plain ones. Each
 * bound has an integer *reason*, and a core is a list of reasons.
 *
 * Invariants: the assignment satisfies every row; a non-basic variable is within its bounds; a basic one that may not be
 * is among the `suspects`. Backtracking only loosens bounds, so it keeps all three, and restores nothing else.
 */
export class Simplex {
  readonly tableau = new Tableau();
  readonly bounds = new Bounds();
  /** By variable: its Euclidean length as a sum of plain ones, roughly. It makes distances comparable. */
  lengths = new Float64Array(0);
  variableCount = 0;
  pivots = 0;
  scoutings = 0;

  private readonly assignment = new Assignment(this.tableau);
  private readonly basis: Basis;
  /** By side: whether a non-basic variable sits at that bound. */
  private isBlocked = new Uint8Array(0);
  /** In the order of the rule's urgencies. */
  private readonly suspects = new VariableHeap();
  private readonly logs: ChangeLog[] = [];
  private pivotsOfCheck = 0;
  /** Next to such a bound doubles lose all other numbers, and the dual rule, which goes by them, runs in circles. */
  private hasHugeBound = false;
  private readonly sparseRule = new SparseRule(this, false);
  private readonly dualRule = new DualRule(this);
  private rule: PivotRule = this.sparseRule;
  /** What gave the last core: a row, the scout, or NONE if two bounds clashed. */
  private conflict: number | Refutation = NONE;
  private scout: Scout | undefined;

  /** Rows of up to `keptRowSize` entries are never dropped, for bound propagation. Without `patience` there is no scout. */
  constructor(
    keptRowSize = 0,
    private readonly patience?: Patience,
  ) {
    this.basis = new Basis(this.tableau, this.assignment, keptRowSize);
  }

  /** A new variable, without bounds, at 0. */
  addVariable(): number {
    this.resetRule();
    if (this.variableCount === this.lengths.length) this.reserve(Math.max(4, 2 * this.variableCount));
    this.lengths[this.variableCount] = 1;
    this.note(this.variableCount);
    return this.variableCount++;
  }

  /** A new slack that equals a sum of any variables. It may be added at any time, and backtracking keeps it. */
  addRow(sum: Iterable<Monomial>): number {
    const definition = flatten(sum, (variable) => this.definitionOf(variable));
    const { denominator, coefficients } = definition;
    const slack = this.addVariable();
    this.basis.define(slack, definition);
    const squares = coefficients.reduce((sum: number, coefficient) => sum + Number(coefficient) ** 2, 0);
    this.lengths[slack] = Math.sqrt(squares) / Number(denominator);
    return slack;
  }

  /**
   * A log that has every variable now, and later those with a new bound, and the plain or bounded ones with a new value.
   * Whoever takes a plain variable from it must read its value: a row that nobody reads stops following the changes.
   */
  newLog(): ChangeLog {
    const log = new ChangeLog();
    for (let variable = 0; variable < this.variableCount; variable++) log.note(variable);
    this.logs.push(log);
    return log;
  }

  /** In a checked state: takes a slack without bounds out of the tableau, until it is read or bounded again. */
  shelve(slack: number): void {
    const { start, size, other, mirror } = this.tableau;
    if (this.bounds.hasAny(slack) || !this.basis.definitions[slack]) return;
    if (!this.isBasic(slack)) {
      let best = NONE;
      for (let slot = start[slack], end = slot + size[slack]; slot < end; slot++) {
        if (best === NONE || size[other[slot]] < size[other[best]]) best = slot;
      }
      if (best === NONE) return;
      this.exchange(other[best], mirror[best], this.value(other[best]));
    }
    if (this.basis.hasRow(slack)) this.basis.drop(slack);
  }

  /** What a slack stands for, in plain variables; undefined for a plain variable. */
  definitionOf(variable: number): Monomial[] | undefined {
    const equation = this.basis.definitions[variable];
    return equation?.variables.map((leaf, i) => [leaf, Rational.of(equation.coefficients[i], equation.denominator)]);
  }

  /** Adds a bound, unless it is no tighter than the present one. Returns a core if it crosses the opposite bound. */
  assertBound(side: Side, value: DeltaRational, reason: number): number[] | undefined {
    const { bounds } = this;
    const direction = directionOf(side);
    const present = bounds.at(side);
    if (present && value.compare(present) !== -direction) return undefined;
    const opposite = bounds.at(side ^ 1);
    if (opposite && value.compare(opposite) === -direction) {
      this.conflict = NONE;
      return [reason, bounds.reasonAt(side ^ 1)];
    }
    bounds.push(side, value, reason);
    this.hasHugeBound ||= Math.abs(value.roughReal) > HUGE_BOUND;
    this.assignment.accommodate(value);
    const variable = side >> 1;
    this.note(variable);
    if (this.isBasic(variable)) {
      // Most new bounds hold already, and then the row need not go through the heap.
      if (this.compareValue(variable, value) === direction) this.suspect(variable);
    } else {
      const order = this.assignment.get(variable).compare(value);
      if (order === direction) this.move(variable, value);
      else if (order === 0) this.isBlocked[side] = 1;
    }
    return undefined;
  }

  /** Brings every variable within its bounds, or returns a core. No bound can be left out of the core. */
  check(budget?: Budget): number[] | undefined {
    const { suspects, tableau } = this;
    if (this.pivots === 0 && suspects.size >= CRASH_ROWS) this.tryCrash();
    let core: number[] | undefined;
    while (suspects.size > 0) {
      const row = suspects.top();
      const side = this.violatedSide(row);
      if (side === NO_SIDE) {
        suspects.pop();
        continue;
      }
      if (this.patience?.isSpent(tableau.work) && !this.hasHugeBound) {
        if ((core = this.followScout(budget))) break;
        continue;
      }
      const urgency = this.rule.urgencyOfViolation(side);
      if (urgency < suspects.scores[row]) {
        suspects.setScore(row, urgency);
        continue;
      }
      const index = this.rule.chooseEntering(side);
      if (index === NO_ENTRY) {
        core = this.explainRow(side);
        break;
      }
      const work = tableau.size[row] * tableau.size[tableau.other[tableau.start[row] + index]];
      this.exchange(row, index, this.bounds.at(side)!);
      this.pivotsOfCheck++;
      if (this.pivotsOfCheck === SPARSE_PIVOTS && !this.hasHugeBound) this.follow(this.dualRule.restart());
      if (this.pivotsOfCheck === SPARSE_PIVOTS + DUAL_PIVOTS_PER_VARIABLE * this.variableCount) {
        this.follow(new SparseRule(this, true));
      }
      budget?.poll(1 + work / 16);
    }
    this.resetRule();
    this.patience?.noteEndOfCheck(tableau.work);
    return core;
  }

  /**
   * Right after a core: a positive multiplier for each of its bounds, in order. Written as x <= u or -x <= -l, multiplied
   * and added up, the bounds say that 0 is at most a negative number.
   */
  farkas(): Rational[] {
    const { tableau, conflict: row } = this;
    if (typeof row === 'object') return row.multipliers;
    if (row === NONE) return [Rational.ONE, Rational.ONE];
    const multipliers = [Rational.of(tableau.exactDenominator(row))];
    for (let i = 0; i < tableau.size[row]; i++) multipliers.push(Rational.of(absInt(tableau.exactCoefficient(row, i))));
    return multipliers;
  }

  checkpoint(): number {
    return this.bounds.height;
  }

  backtrack(checkpoint: number): void {
    const { bounds, isBlocked } = this;
    while (bounds.height > checkpoint) isBlocked[bounds.pop()] = 0;
  }

  lower(variable: number): DeltaRational | undefined {
    return this.bounds.at(sideOf(variable, false));
  }

  upper(variable: number): DeltaRational | undefined {
    return this.bounds.at(sideOf(variable, true));
  }

  isFixed(variable: number): boolean {
    const upper = this.upper(variable);
    return upper !== undefined && this.lower(variable)?.compare(upper) === 0;
  }

  isBasic(variable: number): boolean {
    return this.basis.isBasic(variable);
  }

  /** Whether a non-basic variable sits at the bound on this side. */
  isAtBound(side: Side): boolean {
    return this.isBlocked[side] === 1;
  }

  /** The side whose bound a basic variable breaks, or `NO_SIDE`. */
  violatedSide(variable: number): Side {
    if (!this.basis.hasRow(variable)) return NO_SIDE;
    for (let side = 2 * variable; side <= 2 * variable + 1; side++) {
      const bound = this.bounds.at(side);
      if (bound && this.assignment.compareRow(variable, bound) === directionOf(side)) return side;
    }
    return NO_SIDE;
  }

  /** The side towards which the variable in a row's slot must move, to bring the row back from its violated side. */
  helpingSide(violated: Side, slot: number): Side {
    return 2 * this.tableau.other[slot] + ((violated & 1) ^ (this.tableau.coefficient[slot] > 0 ? 1 : 0));
  }

  value(variable: number): DeltaRational {
    if (!this.isBasic(variable)) return this.assignment.get(variable);
    this.wake(variable);
    return this.assignment.valueOfRow(variable);
  }

  /** -1, 0 or 1, as the variable's value is below, at or above `value`. Much cheaper than reading the value. */
  compareValue(variable: number, value: DeltaRational): number {
    if (!this.isBasic(variable)) return this.assignment.get(variable).compare(value);
    this.wake(variable);
    return this.assignment.compareRow(variable, value);
  }

  /** The real part of a variable's value, or its multiple of δ, as a double: good for heuristics only. */
  approximate(variable: number, isDelta = false): number {
    const { basis } = this;
    const definition = basis.isBasic(variable) && !basis.hasRow(variable) ? basis.definitions[variable] : undefined;
    if (!definition) return this.approximateAwake(variable, isDelta);
    const { variables, coefficients, denominator } = definition;
    let sum = 0;
    for (let i = 0; i < variables.length; i++) {
      sum += Number(coefficients[i]) * this.approximateAwake(variables[i], isDelta);
    }
    return sum / Number(denominator);
  }

  /** In a checked state: a δ of the form 1/n, at most `limit`, for which the bounds of the variables hold. */
  safeDelta(limit = Rational.ONE, variables: Iterable<number> = new Array(this.variableCount).keys()): Rational {
    let delta = limit;
    for (const variable of variables) {
      if (!this.bounds.hasAny(variable)) continue;
      const value = this.value(variable);
      delta = deltaKeeping(this.lower(variable) ?? value, value, delta);
      delta = deltaKeeping(value, this.upper(variable) ?? value, delta);
    }
    return delta.inverse().ceil().inverse();
  }

  /** A basic variable as a sum of non-basic ones. */
  row(basic: number): Monomial[] {
    const { tableau } = this;
    this.wake(basic);
    const row: Monomial[] = [];
    for (let index = 0; index < tableau.size[basic]; index++) {
      row.push([tableau.other[tableau.start[basic] + index], this.entry(basic, index)]);
    }
    return row;
  }

  /**
   * In a checked state: the wanted ones of the basic variables that change with a non-basic one, and at what rate.
   * Slacks without bounds may be left out.
   */
  column(nonBasic: number, isWanted?: (basic: number) => boolean): Monomial[] {
    this.basis.wakeSnapshots();
    const { start, size, other, mirror } = this.tableau;
    const column: Monomial[] = [];
    for (let slot = start[nonBasic], end = slot + size[nonBasic]; slot < end; slot++) {
      if (!isWanted || isWanted(other[slot])) column.push([other[slot], this.entry(other[slot], mirror[slot])]);
    }
    return column;
  }

  /** The sides with a bound that a non-basic variable and its column approach, as it moves towards a side. */
  boundsAhead(side: Side): Side[] {
    const { start, size, other, mirror, coefficient } = this.tableau;
    const sides = this.bounds.has(side) ? [side] : [];
    for (let slot = start[side >> 1], end = slot + size[side >> 1]; slot < end; slot++) {
      const ahead = sideOf(other[slot], coefficient[start[other[slot]] + mirror[slot]] * directionOf(side) > 0);
      if (this.bounds.has(ahead)) sides.push(ahead);
    }
    return sides;
  }

  /** Gives a non-basic variable another value within its bounds. Basic ones follow, and may leave theirs until `check`. */
  move(nonBasic: number, value: DeltaRational): void {
    this.place(nonBasic, value);
    const { start, size, other } = this.tableau;
    for (let slot = start[nonBasic], end = slot + size[nonBasic]; slot < end; slot++) this.touch(other[slot]);
  }

  /**
   * Exchanges a basic variable with one in its row. The leaving variable takes `value`, which must be within its bounds;
   * by default no value changes.
   */
  pivot(leaving: number, entering: number, value: DeltaRational = this.value(leaving)): void {
    this.wake(leaving);
    this.exchange(leaving, this.tableau.crossings(leaving).indexOf(entering), value);
  }

  /** Makes sure that a basic variable has its row in the tableau, which lasts at least until the next pivot. */
  wake(variable: number): void {
    this.basis.wake(variable);
  }

  private approximateAwake(variable: number, isDelta: boolean): number {
    this.wake(variable);
    return this.assignment.approximate(variable, this.isBasic(variable), isDelta);
  }

  private reserve(count: number): void {
    this.lengths = grown(this.lengths, count);
    this.basis.reserve(count);
    this.isBlocked = grown(this.isBlocked, 2 * count);
    this.tableau.reserve(count);
    this.bounds.reserve(count);
    this.assignment.reserve(count);
    this.suspects.reserve(count);
  }

  private entry(row: number, index: number): Rational {
    return Rational.of(this.tableau.exactCoefficient(row, index), this.tableau.exactDenominator(row));
  }

  private suspect(row: number): void {
    this.suspects.setScore(row, this.rule.urgency(row));
    this.suspects.insert(row);
  }

  private note(variable: number): void {
    for (let i = 0; i < this.logs.length; i++) this.logs[i].note(variable);
  }

  private touch(row: number): void {
    this.note(row);
    this.assignment.invalidate(row);
    if (this.bounds.hasAny(row)) this.suspect(row);
  }

  private takeSuspects(): number[] {
    const rows: number[] = [];
    while (this.suspects.size > 0) rows.push(this.suspects.pop());
    return rows;
  }

  private tryCrash(): void {
    const violated = this.takeSuspects().filter((row) => this.violatedSide(row) !== NO_SIDE);
    if (violated.length >= CRASH_ROWS) crash(this, violated);
    for (const row of violated) this.suspect(row);
  }

  /** Returns the scout's core, if it found one. If it found a point, exact pivots mend whatever is still wrong there. */
  private followScout(budget?: Budget): number[] | undefined {
    const finding = (this.scout ??= new Scout(this.bounds, this.basis.definitions)).explore(budget);
    const isPoint = finding instanceof Map;
    this.scoutings++;
    if (finding) this.restartAt(isPoint ? finding : new Map());
    this.patience!.noteScouting(this.tableau.work, isPoint ? this.suspects.size === 0 : finding !== undefined);
    if (!finding || isPoint) return undefined;
    this.conflict = finding;
    return finding.sides.map((side) => this.bounds.reasonAt(side));
  }

  /** Goes back to the first basis, whose rows are short, with new values for plain variables. */
  private restartAt(point: ReadonlyMap<number, DeltaRational>): void {
    const { basis, bounds } = this;
    const variables = [...new Array(this.variableCount).keys()];
    const values = variables.map((plain) =>
      basis.definitions[plain] ? undefined : (point.get(plain) ?? this.value(plain)),
    );
    this.takeSuspects();
    this.resetRule();
    basis.reset(this.variableCount);
    this.isBlocked.fill(0);
    values.forEach((value, plain) => value && this.place(plain, bounds.clamp(plain, value)));
    for (const slack of variables.filter((variable) => basis.isBasic(variable))) {
      this.note(slack);
      if (!bounds.hasAny(slack)) continue;
      this.wake(slack);
      if (this.violatedSide(slack) !== NO_SIDE) this.suspect(slack);
    }
  }

  private follow(rule: PivotRule): void {
    this.rule = rule;
    for (const row of this.takeSuspects()) if (this.basis.hasRow(row)) this.suspect(row);
  }

  private resetRule(): void {
    this.pivotsOfCheck = 0;
    if (this.rule !== this.sparseRule) this.follow(this.sparseRule);
  }

  private explainRow(violated: Side): number[] {
    const { start, size } = this.tableau;
    const row = (this.conflict = violated >> 1);
    const core = [this.bounds.reasonAt(violated)];
    for (let slot = start[row], end = slot + size[row]; slot < end; slot++) {
      core.push(this.bounds.reasonAt(this.helpingSide(violated, slot)));
    }
    return core;
  }

  private exchange(leaving: number, index: number, value: DeltaRational): void {
    const { tableau, basis } = this;
    const entering = tableau.other[tableau.start[leaving] + index];
    this.pivots++;
    tableau.beginPivot(leaving, index);
    basis.exchange(leaving, entering);
    this.place(leaving, value);
    while (tableau.size[entering] > 0) {
      const slot = tableau.start[entering] + tableau.size[entering] - 1;
      const row = tableau.other[slot];
      if (!this.bounds.hasAny(row) && basis.dropIfIdle(row)) {
        this.note(row);
        continue;
      }
      tableau.substitute(row, tableau.mirror[slot]);
      this.touch(row);
    }
    tableau.finishPivot(entering);
    this.touch(entering);
  }

  private place(nonBasic: number, value: DeltaRational): void {
    this.assignment.set(nonBasic, value);
    this.note(nonBasic);
    for (let side = 2 * nonBasic; side <= 2 * nonBasic + 1; side++) {
      this.isBlocked[side] = this.bounds.at(side)?.compare(value) === 0 ? 1 : 0;
    }
  }
}
