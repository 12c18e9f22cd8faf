import { type Budget, Rational } from '@dpllt/core';
import type { Point } from '../linear/affine.js';
import { holdsAt } from '../linear/constraint.js';
import type { Basis } from './basis.js';
import { type Triangular, dot, subtractMultiple, toInteger } from './triangular.js';

/** A vector this short, against the ellipsoid's radius of 1, leaves so much room that one value for it is enough. */
const ROOMY = 0.25;

/** A choice of the last coordinates. Below them, `state` is the rest of the way to the centre; from there on, themselves. */
interface Candidate {
  readonly state: Float64Array;
  readonly squaredDistance: number;
}

/**
 * Looks for a solution among the integer points near the ellipsoid's centre. It chooses the coordinates from the last to
 * the first, and keeps the `width` nearest choices at each step. All variables must be integers.
 */
export function roundCentre(basis: Basis, matrix: Triangular, width: number, budget: Budget): Point | undefined {
  const count = basis.vectors.length;
  let beam: Candidate[] = [{ state: matrix[count].slice(0, count), squaredDistance: 0 }];
  for (let index = count - 1; index >= 0; index--) {
    budget.enforce();
    beam = extend(beam, matrix[index], index, width);
  }
  const seemsToHold = roughTest(basis);
  for (const { state } of beam) {
    if (!seemsToHold(state)) continue;
    const point = basis.pointAt(new Map(Array.from(state, (value, index) => [index, Rational.of(toInteger(value))])));
    if (basis.constraints.every((constraint) => holdsAt(constraint, point))) return point;
  }
  return undefined;
}

function extend(beam: readonly Candidate[], column: Float64Array, index: number, width: number): Candidate[] {
  const length = column[index];
  const reach = length < ROOMY ? 0 : 1;
  const choices: { parent: Candidate; value: number; squaredDistance: number }[] = [];
  for (const parent of beam) {
    const ideal = parent.state[index] / length;
    for (let offset = -reach; offset <= reach; offset++) {
      const value = Math.round(ideal) + offset;
      choices.push({ parent, value, squaredDistance: parent.squaredDistance + ((value - ideal) * length) ** 2 });
    }
  }
  choices.sort((a, b) => a.squaredDistance - b.squaredDistance);
  return choices.slice(0, width).map(({ parent, value, squaredDistance }) => {
    const state = reach === 0 ? parent.state : parent.state.slice();
    subtractMultiple(state, column, value, index);
    state[index] = value;
    return { state, squaredDistance };
  });
}

/** Tests coordinates against the constraints in doubles, which spares most candidates the exact test. */
function roughTest({ constraints, vectors, origin }: Basis): (coordinates: Float64Array) => boolean {
  const rows = constraints.map(({ lower, upper }, row) => ({
    rates: Float64Array.from(vectors, (vector) => Number(vector[row])),
    least: lower?.value.real.sub(Rational.of(origin[row])).toNumber() ?? -Infinity,
    most: upper?.value.real.sub(Rational.of(origin[row])).toNumber() ?? Infinity,
  }));
  return (coordinates) =>
    rows.every(({ rates, least, most }) => {
      const value = dot(rates, coordinates);
      return value >= least && value <= most;
    });
}
