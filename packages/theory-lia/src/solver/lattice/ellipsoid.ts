import { type Budget, Rational, type Task, negInt, offerPause } from '@dpllt/core';
import type { Point } from '../linear/affine.js';
import type { Space } from '../linear/constraint.js';
import { type Basis, subtractVector } from './basis.js';
import { reduceBasis } from './reduce.js';
import { type Triangular, backSubstitute, dot, subtractMultiple, toInteger, triangulate } from './triangular.js';

/** Limits move outwards by this, so that every solution is strictly inside. Over the integers, that adds no point. */
const INTEGER_MARGIN = 0.5;
const REAL_MARGIN = 2 ** -10;

const MAX_NEWTON_STEPS = 60;
const MAX_REDUCTIONS = 50;
const MAX_SHIFTS = 20;
/** The centre is found once a Newton step is this short, in the ellipsoid's own norm. */
const CENTRED = 0.2;
/** The ratio of a vector's length to its distance from the earlier ones, beyond which doubles lose too many digits. */
const ILL_CONDITIONED = 2 ** 20;

/**
 * The shape of a polyhedron within a box, in doubles: Dikin's ellipsoid at the analytic centre, the point that maximises
 * the product of its distances from all limits. A basis that is reduced in the ellipsoid's norm has the directions in
 * which the polyhedron is thin as its last coordinates (Lenstra, "Integer Programming with a Fixed Number of Variables").
 * Nothing here decides an answer.
 *
 * Rows are as in the basis: the constraints, and then the variables, whose limits are the box. The centre is kept only
 * as its distance from each row's limits, which stays accurate however far out or thin the polyhedron is.
 */
export class Ellipsoid {
  private readonly lower: (Rational | undefined)[];
  private readonly upper: (Rational | undefined)[];
  private readonly margins: Float64Array;
  private readonly roomBelow: Float64Array;
  private readonly roomAbove: Float64Array;

  /** The box starts as the one point `start`, which satisfies the constraints but for integrality. */
  constructor(
    readonly basis: Basis,
    start: Point,
    space: Space,
    private readonly budget: Budget,
  ) {
    const { constraints, variables } = basis;
    const corner = variables.map((variable) => start.get(variable)!);
    const values = constraints.map(({ sum }) => sum.valueAt(start)).concat(corner);
    this.lower = constraints.map(({ lower }) => lower?.value.real).concat(corner);
    this.upper = constraints.map(({ upper }) => upper?.value.real).concat(corner);
    this.margins = new Float64Array(values.length);
    constraints.forEach(({ sum }, row) => {
      this.margins[row] = space.realOf(sum) === undefined ? INTEGER_MARGIN : REAL_MARGIN;
    });
    this.roomBelow = this.margins.map(
      (margin, row) => margin - (this.lower[row]?.sub(values[row]).toNumber() ?? -Infinity),
    );
    this.roomAbove = this.margins.map(
      (margin, row) => margin + (this.upper[row]?.sub(values[row]).toNumber() ?? Infinity),
    );
  }

  /**
   * Widens the box to a radius, finds the centre, reduces the basis, and moves its origin next to the centre. Returns
   * the vectors in the ellipsoid's norm, with the way from the origin to the centre as a last column.
   */
  *fit(radius: number): Task<Triangular> {
    const { basis, budget, margins } = this;
    for (let row = basis.constraints.length; row < margins.length; row++) {
      this.roomBelow[row] += radius - margins[row];
      this.roomAbove[row] += radius - margins[row];
      margins[row] = radius;
    }
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      const gradient = (row: number): number => 1 / this.roomBelow[row] - 1 / this.roomAbove[row];
      let matrix = this.measure((row, weight) => gradient(row) / weight);
      if (this.isIllConditioned(matrix)) {
        yield* this.reduce();
        matrix = this.measure((row, weight) => gradient(row) / weight);
      }
      if (!this.takeNewtonStep(matrix)) break;
      yield* offerPause(budget);
    }
    yield* this.reduce();
    return this.shiftOrigin();
  }

  private *reduce(): Task<void> {
    const { basis, budget } = this;
    for (let round = 0; round < MAX_REDUCTIONS; round++) {
      const matrix = this.measure(() => 0);
      const isReliable = !this.isIllConditioned(matrix);
      const before = basis.vectors.slice();
      const isReduced = reduceBasis(basis, matrix, budget);
      if (isReduced && (isReliable || before.every((vector, i) => vector === basis.vectors[i]))) return;
      yield* offerPause(budget);
    }
  }

  /** The triangular form of the vectors in the ellipsoid's norm, followed by one more column. */
  private measure(lastColumn: (row: number, weight: number) => number): Triangular {
    const weights = this.roomBelow.map((room, row) => Math.sqrt(room ** -2 + this.roomAbove[row] ** -2));
    const columns = this.basis.vectors.map((vector) => {
      const column = new Float64Array(weights.length);
      for (let row = 0; row < column.length; row++) column[row] = weights[row] * Number(vector[row]);
      return column;
    });
    columns.push(weights.map((weight, row) => lastColumn(row, weight)));
    return triangulate(columns);
  }

  private isIllConditioned(matrix: Triangular): boolean {
    const { realCount, vectors } = this.basis;
    for (let j = realCount; j < vectors.length; j++) {
      const part = matrix[j].subarray(realCount);
      if (Math.sqrt(dot(part, part)) > ILL_CONDITIONED * matrix[j][j]) return true;
    }
    return false;
  }

  /** Moves the centre in Newton's direction, as far as is best. Returns false if there is nothing more to gain. */
  private takeNewtonStep(matrix: Triangular): boolean {
    const { roomBelow, roomAbove } = this;
    const change = new Float64Array(roomBelow.length);
    backSubstitute(matrix).forEach((weight, index) => {
      const vector = this.basis.vectors[index];
      for (let row = 0; row < change.length; row++) change[row] += weight * Number(vector[row]);
    });
    const distance = bestDistance(change, roomBelow, roomAbove);
    if (!(distance > 0 && distance < Infinity)) return false;
    subtractMultiple(roomBelow, change, -distance, change.length);
    subtractMultiple(roomAbove, change, distance, change.length);
    const step = matrix[matrix.length - 1].subarray(0, matrix.length - 1);
    return dot(step, step) > CENTRED ** 2;
  }

  /** Babai's nearest plane method, repeated because a long way is known only to a few digits. */
  private shiftOrigin(): Triangular {
    const { basis, roomBelow, roomAbove, margins } = this;
    const wayToCentre = (row: number): number => {
      const isLow = roomBelow[row] <= roomAbove[row];
      // Where doubles have overflowed, the nearer limit may seem to be one that is missing.
      const toLimit = (isLow ? this.lower : this.upper)[row]?.sub(Rational.of(basis.origin[row])).toNumber();
      if (toLimit === undefined) return 0;
      return toLimit + (isLow ? roomBelow[row] - margins[row] : margins[row] - roomAbove[row]);
    };
    for (let round = 0; ; round++) {
      const matrix = this.measure((row, weight) => weight * wayToCentre(row));
      const shift = backSubstitute(matrix, Math.round);
      if (round === MAX_SHIFTS || shift.every((steps) => steps === 0) || (round > 0 && isShort(shift))) return matrix;
      shift.forEach((steps, index) => subtractVector(basis.origin, basis.vectors[index], negInt(toInteger(steps))));
    }
  }
}

function isShort(shift: readonly number[]): boolean {
  return shift.every((steps) => Math.abs(steps) < 2 ** 10);
}

/** How many times `change` maximises the product of the rooms: the root of the derivative, by bisection. */
function bestDistance(change: Float64Array, roomBelow: Float64Array, roomAbove: Float64Array): number {
  let low = 0;
  let high = Infinity;
  change.forEach((rate, row) => (high = Math.min(high, (rate > 0 ? roomAbove : roomBelow)[row] / Math.abs(rate))));
  for (let round = 0; round < 64 && high - low > low / 64; round++) {
    const middle = (low + high) / 2;
    let slope = 0;
    for (let row = 0; row < change.length; row++) {
      const rate = change[row];
      slope += rate / (roomBelow[row] + middle * rate) - rate / (roomAbove[row] - middle * rate);
    }
    if (slope > 0) low = middle;
    else high = middle;
  }
  return low;
}
