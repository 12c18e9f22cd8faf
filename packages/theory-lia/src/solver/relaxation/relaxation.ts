import { type Core, type Literal, Rational } from '@dpllt/core';
import { type Combination, LinearProgram, type LpStatus, explain } from '@dpllt/theory-arith';
import { Separator } from '../cuts/index.js';
import type { FineBound } from '../domains/atoms.js';
import type { Constraints } from '../domains/constraints.js';
import type { Network } from '../domains/network.js';
import { MAX_MAGNITUDE, type Side } from '../domains/trail.js';
import { Proof } from './proof.js';
import { RowPool } from './row-pool.js';
import { Draft, type Row } from './rows.js';

/** How far a double may be off, and still count as on a bound or as whole. */
export const TOLERANCE = 1e-6;
/** The solve stops once the objective is this far beyond its bound, which leaves room for rounding the multipliers. */
const CUTOFF_MARGIN = 0.02;
/** How often in one visit rows may be added and the program solved again. */
const MAX_ROW_ROUNDS = 20;
const MAX_ITERATIONS = 500;

/**
 * The linear relaxation as a propagator. Its columns follow the trail's bounds, and what a solve concludes comes back
 * only through a `Proof`, so an error in doubles can cost time but not an answer.
 */
export class Relaxation {
  readonly lp = new LinearProgram();
  /** By column: its positive side. */
  readonly sides: Side[] = [];
  /** By column, for the first ones: its coefficient in the objective. */
  readonly costs: readonly number[] = [];
  readonly pool: RowPool;
  /** Whether the program's solution is optimal for the present bounds. */
  isSolved = false;
  /** Whether the last solve ran out of pivots. */
  isStopped = false;
  solves = 0;
  /** The root's assumptions, under which the rows without premises of their own hold. */
  assumptions: readonly Literal[];

  private readonly network: Network;
  private readonly rowsOf = new Map<Side, Row[]>();
  /** By variable, or -1. */
  private readonly columns: Int32Array;
  /** The objective is the program's, plus this. */
  private readonly offset: number = 0;
  /** By column and side: the bounds at the root. */
  private rootLeast: readonly number[] = [];
  /** The program has seen the trail up to here; -1 after backtracking. */
  private seen = -1;

  constructor(
    private readonly constraints: Constraints,
    private readonly rows: readonly Row[],
    cuts: readonly Row[],
    readonly objective: Side | undefined,
  ) {
    const { trail } = (this.network = constraints.network);
    this.assumptions = this.rootAssumptions();
    this.columns = new Int32Array(trail.variableCount).fill(-1);
    if (objective !== undefined) {
      const { sides, coefficients, constant } = new Draft(constraints).addForm(objective, 1).parts();
      this.lp.setObjective(sides.map(this.columnFor), coefficients);
      this.costs = coefficients;
      this.offset = constant;
    }
    this.pool = new RowPool(this.lp, rows, this.columnFor);
    for (const cut of cuts) this.pool.addCut(cut, cut.sides.map(this.columnFor));
  }

  /** The work so far, in the trail's steps. */
  get work(): number {
    return (this.lp.work + this.pool.work) / 6;
  }

  /** The value of the objective in the solution. */
  get bound(): number {
    return this.lp.objective + this.offset;
  }

  /** The value of the program's objective beyond which no better model lies. */
  get cutoff(): number {
    const { objective } = this;
    if (objective === undefined) return Infinity;
    if (!this.network.trail.isReal[objective >> 1])
      return this.network.trail.most(objective) - this.offset + CUTOFF_MARGIN;
    const most = Math.min(this.network.trail.most(objective), -(this.exactCeiling()?.least.roughReal ?? -Infinity));
    return most - this.offset + TOLERANCE * (1 + Math.abs(most));
  }

  /** The value of a side in the last solution, if it has a column. */
  valueOf(side: Side): number | undefined {
    const column = side >> 1 < this.columns.length ? this.columns[side >> 1] : -1;
    if (column < 0) return undefined;
    return side & 1 ? -this.lp.value(column) : this.lp.value(column);
  }

  /** By positive side: its value in the solution, and what it costs to move it by 1. */
  snapshot(): Map<Side, { value: number; cost: number }> {
    const { lp } = this;
    return new Map(
      this.sides.map((side, column) => [side, { value: lp.value(column), cost: Math.abs(lp.reducedCost(column)) }]),
    );
  }

  /** The problem's rows, and for each positive side those in which it occurs. */
  get structure(): { rows: readonly Row[]; rowsOf: ReadonlyMap<Side, readonly Row[]> } {
    const { rows, rowsOf } = this;
    for (const row of rowsOf.size === 0 ? rows : []) {
      for (const side of row.sides) (rowsOf.get(side) ?? rowsOf.set(side, []).get(side)!).push(row);
    }
    return { rows, rowsOf };
  }

  backtrack(): void {
    this.seen = -1;
    this.isSolved = false;
  }

  /** Solves for the present bounds, unless the last solution is still within them, and draws the conclusions. */
  propagate(isAtRoot: boolean): Core | undefined {
    const { lp, network } = this;
    if (this.follow()) return undefined;
    this.isSolved = false;
    const limits = { budget: network.host.budget, cutoff: this.cutoff, maxIterations: MAX_ITERATIONS };
    let status = lp.solve(limits);
    for (
      let round = 0;
      status === 'optimal' && round < (isAtRoot ? MAX_ROW_ROUNDS : 2) && this.pool.addViolated();
      round++
    )
      status = lp.solve(limits);
    this.isSolved = status === 'optimal';
    this.isStopped = status === 'stopped';
    this.solves++;
    return this.isTelling(status, isAtRoot) ? this.conclude(explain(lp, status)) : undefined;
  }

  /** At the root: takes its bounds as those on which cuts may rely. */
  noteRoot(): void {
    const { least } = this.network.trail;
    this.assumptions = this.rootAssumptions();
    this.rootLeast = this.sides.flatMap((side) => [least[side], least[side ^ 1]]);
  }

  /** After an optimal solve: adds a round of cuts. Returns how many. */
  addCuts(): number {
    const { trail, host } = this.network;
    const separator = new Separator(this.lp, {
      isInteger: (column) => !trail.isReal[this.sides[column] >> 1],
      lower: (column) => this.rootLeast[2 * column] + 0,
      upper: (column) => 0 - this.rootLeast[2 * column + 1],
    });
    const cuts = separator.separate(host.budget);
    for (const { columns, coefficients, lower, upper } of cuts) {
      if ([...coefficients, lower, upper].some((number) => typeof number !== 'number')) continue;
      const sides = columns.map((column) => this.sides[column]);
      this.pool.addCut({ sides, coefficients, lower, upper, premises: undefined, isLazy: true } as Row, columns);
    }
    if (cuts.length > 0) this.isSolved = false;
    return cuts.length;
  }

  private rootAssumptions(): readonly Literal[] {
    return this.network.explainer.root?.assumptions ?? this.network.host.assumptions();
  }

  private readonly columnFor = (side: Side): number => {
    const { trail } = this.network;
    if (this.columns[side >> 1] < 0) {
      this.columns[side >> 1] = this.lp.addColumn(trail.least[side], trail.most(side));
      this.sides.push(side);
    }
    return this.columns[side >> 1];
  };

  /** Gives the columns their bounds. Returns whether the last solution is still optimal. */
  private follow(): boolean {
    const { lp, sides, columns } = this;
    const { trail } = this.network;
    let isWithin = this.isSolved;
    const update = (column: number): void => {
      const [least, most] = [trail.least[sides[column]], trail.most(sides[column])];
      isWithin &&= lp.value(column) > least - TOLERANCE && lp.value(column) < most + TOLERANCE;
      lp.setBounds(column, least, most);
    };
    if (this.seen < 0) for (let column = 0; column < sides.length; column++) update(column);
    for (let entry = this.seen; entry >= 0 && entry < trail.size; entry++) {
      const variable = trail.subjects[entry] >> 1;
      if (variable >= 0 && variable < columns.length && columns[variable] >= 0) update(columns[variable]);
    }
    trail.work += this.seen < 0 ? sides.length : 1;
    this.seen = trail.size;
    return isWithin && lp.objective < this.cutoff;
  }

  /** Whether, by the doubles, a proof would give anything. */
  private isTelling(status: LpStatus, isAtRoot: boolean): boolean {
    const { lp } = this;
    if (status === 'infeasible' || status === 'cutoff') return true;
    if (this.objective === undefined || status === 'unbounded') return false;
    const gap = this.cutoff - 2 * CUTOFF_MARGIN - lp.objective - 2 * TOLERANCE * Math.abs(lp.objective);
    if (isAtRoot || gap < 0) return true;
    for (let column = 0; column < lp.columnCount && gap < Infinity; column++) {
      const cost = Math.abs(lp.reducedCost(column));
      if (cost > TOLERANCE && cost * (lp.upper(column) - lp.lower(column)) > gap) return true;
    }
    return false;
  }

  private conclude(combination: Combination | undefined): Core | undefined {
    if (!combination?.isSmall) return undefined;
    const { trail, explainer } = this.network;
    const { columns, coefficients, bound, scale } = combination as SmallCombination;
    const sides = columns.map((column, k) => this.sides[column] + (coefficients[k] > 0 ? 0 : 1));
    const weights = coefficients.map(Math.abs);
    if (scale > 0) addTerm(sides, weights, this.objective! ^ 1, scale);
    if (!Number.isSafeInteger(scale * this.offset)) return undefined;
    const limit = bound - scale * this.offset;
    const givens = this.pool.premisesOf(combination.rows, this.assumptions);
    trail.work += 20 * combination.rows.length + 6 * sides.length;
    const proof = new Proof(trail, sides, weights, limit, givens);
    return proof.apply(explainer) ?? (scale > 0 ? this.refuteExactly(sides, weights, limit, givens) : undefined);
  }

  /** The strongest literal that bounds a real objective, which the trail knows only rounded and not strict. */
  private exactCeiling(): FineBound | undefined {
    return this.constraints.atoms.exactBoundOf(this.objective! ^ 1);
  }

  /** Tries the proof again, with that exact bound in the place of the objective. */
  private refuteExactly(sides: Side[], weights: number[], limit: number, givens: readonly Literal[]): Core | undefined {
    const { trail, explainer } = this.network;
    const index = sides.indexOf(this.objective! ^ 1);
    const ceiling = index >= 0 && trail.isReal[sides[index] >> 1] && this.exactCeiling();
    if (!ceiling) return undefined;
    const rest = limit + ceiling.least.times(Rational.from(-weights[index])).floor().toNumber();
    const proof = new Proof(trail, sides.toSpliced(index, 1), weights.toSpliced(index, 1), rest, [
      ...givens,
      ceiling.literal,
    ]);
    return Math.abs(rest - limit) < MAX_MAGNITUDE ? proof.conflict(explainer) : undefined;
  }
}

type SmallCombination = Combination & { coefficients: number[]; bound: number; scale: number };

/** The objective may be a column itself. */
function addTerm(sides: Side[], weights: number[], side: Side, weight: number): void {
  const index = sides.findIndex((other) => other >> 1 === side >> 1);
  if (index >= 0) {
    weight += sides[index] === side ? weights[index] : -weights[index];
    sides.splice(index, 1);
    weights.splice(index, 1);
  }
  if (weight === 0) return;
  sides.push(weight > 0 ? side : side ^ 1);
  weights.push(Math.abs(weight));
}
