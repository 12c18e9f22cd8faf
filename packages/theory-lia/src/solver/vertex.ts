import { type Budget, Rational } from '@dpllt/core';
import { DeltaRational, type Side, type Simplex, sideOf } from '@dpllt/theory-arith';
import { Affine, type Point } from './linear/affine.js';
import { type Constraint, type Limit, type Reason, Space } from './linear/constraint.js';

/** sum <= 0, for a reason. */
export interface Cut {
  readonly sum: Affine;
  readonly reason: Reason;
}

export interface Kinds {
  /** The plain variables. */
  readonly leaves: readonly number[];
  isInteger(variable: number): boolean;
}

/** The search's simplex in a checked state, as the integer techniques see it. All sums here are over plain variables. */
export class Vertex {
  readonly space = new Space((variable) => this.kinds.isInteger(variable));

  constructor(
    readonly simplex: Simplex,
    private readonly kinds: Kinds,
    readonly budget: Budget,
  ) {}

  /** The plain integer variables whose values are not integers. */
  fractional(): number[] {
    return this.kinds.leaves.filter((leaf) => {
      // Reading a value may have to rebuild a long row.
      this.budget.enforce(1);
      return this.kinds.isInteger(leaf) && !this.simplex.value(leaf).isInteger();
    });
  }

  sumOf(variable: number): Affine {
    return new Affine(this.simplex.definitionOf(variable) ?? [[variable, Rational.ONE]]);
  }

  /** The variables with a bound. */
  bounded(): number[] {
    const found: number[] = [];
    for (let variable = 0; variable < this.simplex.variableCount; variable++) {
      if (this.simplex.bounds.hasAny(variable)) found.push(variable);
    }
    return found;
  }

  limitAt(side: Side): Limit | undefined {
    const value = this.simplex.bounds.at(side);
    return value && { value, reason: this.simplex.bounds.reasonAt(side) };
  }

  constraintOf(variable: number): Constraint {
    const [lower, upper] = [false, true].map((isUpper) => this.limitAt(sideOf(variable, isUpper)));
    return { sum: this.sumOf(variable), lower, upper };
  }

  point(): Point {
    const delta = this.simplex.safeDelta();
    return new Map(this.kinds.leaves.map((leaf) => [leaf, this.simplex.value(leaf).at(delta)]));
  }

  /** Takes on values that satisfy all bounds. */
  moveTo(point: Point): void {
    const { simplex } = this;
    for (let variable = 0; variable < simplex.variableCount; variable++) {
      if (simplex.isBasic(variable)) continue;
      const value = new DeltaRational(this.sumOf(variable).valueAt(point));
      if (simplex.compareValue(variable, value) !== 0) simplex.move(variable, value);
    }
  }
}
