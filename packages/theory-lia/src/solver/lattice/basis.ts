import { type Integer, Rational, mulInt, subInt } from '@dpllt/core';
import { DeltaRational } from '@dpllt/theory-arith';
import { Affine, type Point } from '../linear/affine.js';
import { type Constraint, type Limit, type Space, variablesOf } from '../linear/constraint.js';

/**
 * Exact coordinates for the points of a mixed-integer problem: origin + Σ coordinate · vector. The first `realCount`
 * coordinates are real and the others integer. Only steps that keep the set of points as it is are ever taken.
 *
 * A vector lists how each constraint's sum changes along it, and then how each variable does; the origin lists their
 * values. The constraints must have integer coefficients.
 */
export class Basis {
  readonly variables: readonly number[];
  readonly realCount: number;
  readonly vectors: Integer[][];
  readonly origin: Integer[];

  constructor(
    readonly constraints: readonly Constraint[],
    space: Space,
  ) {
    const all = variablesOf(constraints);
    const reals = all.filter((variable) => !space.isInteger(variable));
    this.realCount = reals.length;
    this.variables = reals.concat(all.filter((variable) => space.isInteger(variable)));
    this.vectors = this.variables.map((variable) =>
      constraints
        .map(({ sum }) => sum.terms.get(variable)?.num ?? 0)
        .concat(this.variables.map((other) => (other === variable ? 1 : 0))),
    );
    this.origin = new Array<Integer>(constraints.length + all.length).fill(0);
  }

  /** Whether no constraint changes along a vector. */
  isIdle(index: number): boolean {
    return this.constraints.every((_, row) => this.vectors[index][row] === 0);
  }

  /** The constraints in these coordinates: variable j is the j-th coordinate. */
  restated(): Constraint[] {
    return this.constraints.map(({ lower, upper }, row) => {
      const sum = new Affine();
      this.vectors.forEach((vector, index) => sum.addTerm(index, Rational.of(vector[row])));
      const offset = new DeltaRational(Rational.of(this.origin[row]));
      const shift = (limit?: Limit): Limit | undefined => limit && { ...limit, value: limit.value.sub(offset) };
      return { sum, lower: shift(lower), upper: shift(upper) };
    });
  }

  /** The variables' values at these coordinates; those left out are 0. */
  pointAt(coordinates: Point): Point {
    const point: Point = new Map();
    this.variables.forEach((variable, i) => {
      const row = this.constraints.length + i;
      let value = Rational.of(this.origin[row]);
      for (const [index, weight] of coordinates) value = value.add(weight.mul(Rational.of(this.vectors[index][row])));
      point.set(variable, value);
    });
    return point;
  }
}

/** target -= factor · source, exactly. */
export function subtractVector(target: Integer[], source: readonly Integer[], factor: Integer): void {
  for (let row = 0; row < target.length; row++) {
    if (source[row] !== 0) target[row] = subInt(target[row], mulInt(factor, source[row]));
  }
}
