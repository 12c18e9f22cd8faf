import { type Budget, Rational } from '@dpllt/core';
import { LinearProgram } from '../lp/index.js';
import { type Bounds, type Side, directionOf, sideOf } from './bounds.js';
import { DeltaRational } from './delta.js';
import { type LinearEquation, solveSystem } from './linear-system.js';
import type { Equation } from './tableau.js';

/** Written as x ≤ u or -x ≤ -l, multiplied and added up, these bounds say that 0 is at most a negative number. */
export interface Refutation {
  readonly sides: Side[];
  readonly multipliers: Rational[];
}

/** Stands in for δ: well above the tolerance of the doubles. */
const MARGIN = 1e-5;

/**
 * Runs ahead of the exact simplex, in doubles. The entries of an exact tableau are quotients of determinants, so on a
 * large system each pivot is dear. The scout pivots in doubles instead, and solves only its last basis exactly.
 */
export class Scout {
  private readonly lp = new LinearProgram();
  /** The plain variable of each column, and the slack of each row. */
  private readonly plains: number[] = [];
  private slacks: number[] = [];
  private readonly columnOf = new Map<number, number>();
  private mirroredAt = -1;

  /** `definitions` tells the slacks from the plain variables. */
  constructor(
    private readonly bounds: Bounds,
    private readonly definitions: readonly (Equation | undefined)[],
  ) {}

  /**
   * Either a refutation, which is certain; or values for the plain variables of the bounded slacks, which very likely
   * meet all bounds; or nothing.
   */
  explore(budget?: Budget): Refutation | Map<number, DeltaRational> | undefined {
    if (this.mirroredAt !== this.bounds.changes) this.mirror();
    this.mirroredAt = this.bounds.changes;
    const status = this.lp.solve({ budget });
    return status === 'infeasible' ? this.refutation(budget) : status === 'optimal' ? this.vertex(budget) : undefined;
  }

  /** Gives the program a row for each slack that has a bound, and the present bounds. */
  private mirror(): void {
    const { lp, bounds, definitions } = this;
    const renumbered = lp.removeRows((row) => !bounds.hasAny(this.slacks[row]));
    this.slacks = this.slacks.filter((_, row) => renumbered[row] >= 0);
    const known = new Set(this.slacks);
    definitions.forEach((definition, slack) => {
      if (!definition || known.has(slack) || !bounds.hasAny(slack)) return;
      const columns = definition.variables.map((plain) => this.column(plain));
      lp.addRow({ columns, coefficients: definition.coefficients, lower: -Infinity, upper: Infinity });
      this.slacks.push(slack);
    });
    this.plains.forEach((plain, column) => lp.setBounds(column, ...this.roughRange(plain, 1)));
    this.slacks.forEach((slack, row) => {
      lp.setRowBounds(row, ...this.roughRange(slack, Number(definitions[slack]!.denominator)));
    });
  }

  private column(plain: number): number {
    if (!this.columnOf.has(plain)) {
      this.columnOf.set(plain, this.lp.addColumn(0, 0));
      this.plains.push(plain);
    }
    return this.columnOf.get(plain)!;
  }

  private roughRange(variable: number, factor: number): [lower: number, upper: number] {
    const rough = (side: Side): number => {
      const bound = this.bounds.at(side);
      const value = bound ? factor * (bound.roughReal + MARGIN * bound.roughDelta) : NaN;
      return Number.isFinite(value) ? value : directionOf(side) * Infinity;
    };
    const lower = rough(sideOf(variable, false));
    return [lower, Math.max(lower, rough(sideOf(variable, true)))];
  }

  /** The exact value of a variable outside the basis, which stands at one of its bounds if it has any. */
  private boundNear(variable: number, value: number): DeltaRational {
    const [lower, upper] = this.roughRange(variable, 1);
    const isUpper = Math.abs(upper - value) < Math.abs(value - lower);
    return this.bounds.at(sideOf(variable, isUpper)) ?? DeltaRational.ZERO;
  }

  /** The rows outside the basis are tight, which determines the columns in it. */
  private vertex(budget?: Budget): Map<number, DeltaRational> | undefined {
    const { lp } = this;
    const values = new Map<number, DeltaRational>();
    this.plains.forEach((plain, column) => {
      if (!lp.isBasic(column)) values.set(plain, this.boundNear(plain, lp.value(column)));
    });
    const equations = this.slacks.flatMap((slack, row): LinearEquation[] => {
      if (lp.isRowBasic(row)) return [];
      const { variables, coefficients, denominator } = this.definitions[slack]!;
      const level = this.boundNear(slack, lp.activity(row) / Number(denominator));
      const equation = { coefficients: new Map<number, Rational>(), constant: level.times(Rational.of(denominator)) };
      variables.forEach((plain, k) => {
        const [factor, value] = [Rational.of(coefficients[k]), values.get(plain)];
        if (value) equation.constant = equation.constant.sub(value.times(factor));
        else equation.coefficients.set(plain, factor);
      });
      return [equation];
    });
    const solved = solveSystem(equations, budget);
    return solved && new Map([...values, ...solved]);
  }

  /** Finds the exact multipliers for the ray's rows: they cancel the basic columns that the doubles cancel. */
  private refutation(budget?: Budget): Refutation | undefined {
    const { lp } = this;
    const ray = lp.ray();
    const rows = [...ray.keys()].filter((row) => ray[row] !== 0);
    const columns = new Map<number, { sum: number; size: number; coefficients: Map<number, Rational> }>();
    for (const row of rows) {
      lp.rows[row].columns.forEach((column, k) => {
        if (!lp.isBasic(column)) return;
        const entry = columns.get(column) ?? { sum: 0, size: 0, coefficients: new Map<number, Rational>() };
        const coefficient = lp.rows[row].coefficients[k];
        entry.coefficients.set(row, Rational.of(coefficient));
        entry.sum += ray[row] * Number(coefficient);
        entry.size += Math.abs(ray[row] * Number(coefficient));
        columns.set(column, entry);
      });
    }
    if (rows.length === 0) return undefined;
    const heaviest = rows.reduce((a, b) => (Math.abs(ray[b]) > Math.abs(ray[a]) ? b : a));
    const unit = new DeltaRational(Rational.of(Math.sign(ray[heaviest])));
    const equations = [{ coefficients: new Map([[heaviest, Rational.ONE]]), constant: unit }];
    for (const { sum, size, coefficients } of columns.values()) {
      if (Math.abs(sum) < 1e-7 * size) equations.push({ coefficients, constant: DeltaRational.ZERO });
    }
    const multipliers = solveSystem(equations, budget);
    return multipliers && this.confirm(multipliers);
  }

  /** Whatever the multipliers, the rows' sum minus its columns is 0. It is a refutation if the bounds keep it below. */
  private confirm(multipliers: ReadonlyMap<number, DeltaRational>): Refutation | undefined {
    const weights = new Map<number, Rational>();
    for (const [row, { real: multiplier }] of multipliers) {
      const { variables, coefficients, denominator } = this.definitions[this.slacks[row]]!;
      weights.set(this.slacks[row], multiplier.mul(Rational.of(denominator)).neg());
      variables.forEach((plain, k) => {
        weights.set(plain, multiplier.mul(Rational.of(coefficients[k])).add(weights.get(plain) ?? Rational.ZERO));
      });
    }
    const refutation: Refutation = { sides: [], multipliers: [] };
    let most = DeltaRational.ZERO;
    for (const [variable, weight] of weights) {
      if (weight.isZero()) continue;
      const side = sideOf(variable, weight.sign() > 0);
      const bound = this.bounds.at(side);
      if (!bound) return undefined;
      most = most.add(bound.times(weight));
      refutation.sides.push(side);
      refutation.multipliers.push(weight.abs());
    }
    return most.compare(DeltaRational.ZERO) < 0 ? refutation : undefined;
  }
}
