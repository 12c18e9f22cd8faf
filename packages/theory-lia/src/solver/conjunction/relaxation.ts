import { type Budget, type Task, resuming } from '@dpllt/core';
import { Simplex, sideOf } from '@dpllt/theory-arith';
import type { Point } from '../linear/affine.js';
import { type Constraint, type Limit, type Reason, variablesOf } from '../linear/constraint.js';

/** Constraints on a simplex of their own, with integrality left out. A bound's reason there is an index into `reasons`. */
export class Relaxation {
  readonly simplex = new Simplex();
  /** The simplex's variable for each of ours. */
  readonly columns = new Map<number, number>();
  /** The simplex's variable for each constraint's sum. */
  readonly rows: readonly number[];
  private readonly reasons: Reason[] = [];

  /** Sets up the sums, but asserts no limit. */
  constructor(
    private readonly constraints: readonly Constraint[],
    private readonly budget: Budget,
  ) {
    const { simplex, columns } = this;
    for (const variable of variablesOf(constraints)) columns.set(variable, simplex.addVariable());
    this.rows = constraints.map(({ sum }) => {
      const monomials = [...sum.terms].map(([variable, factor]) => [columns.get(variable)!, factor] as const);
      return monomials.length === 1 && monomials[0][1].num === 1 ? monomials[0][0] : simplex.addRow(monomials);
    });
  }

  /** Asserts the limits of all constraints, and checks them. Returns a core, if there is one. */
  *solve(): Task<number[] | undefined> {
    for (const [i, { lower, upper }] of this.constraints.entries()) {
      const core = this.assert(this.rows[i], false, lower) ?? this.assert(this.rows[i], true, upper);
      if (core) return core;
    }
    return yield* this.check();
  }

  check(): Task<number[] | undefined> {
    return resuming(this.budget, () => this.simplex.check(this.budget));
  }

  assert(column: number, isUpper: boolean, limit: Limit | undefined): number[] | undefined {
    return limit && this.simplex.assertBound(sideOf(column, isUpper), limit.value, this.reasons.push(limit.reason) - 1);
  }

  /** The reasons behind a core's entries. Negative ones are not this class's, and are left out. */
  explain(core: Iterable<number>): Reason[] {
    return [...core].filter((index) => index >= 0).map((index) => this.reasons[index]);
  }

  /** After a check without a core: values that satisfy all bounds. */
  point(): Point {
    const delta = this.simplex.safeDelta();
    return new Map([...this.columns].map(([variable, column]) => [variable, this.simplex.value(column).at(delta)]));
  }
}
