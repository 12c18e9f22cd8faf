import { Rational } from '@dpllt/core';
import { NO_SIDE, type Side, directionOf } from './bounds.js';
import { DeltaRational } from './delta.js';
import type { Simplex } from './simplex.js';

/** A variable in more rows than this would seldom leave them all content. */
const MAX_COLUMN_SIZE = 16;

/**
 * A *crash* start: mends what violated rows it can without a pivot, each by moving one variable a whole step that breaks
 * no other row. In a large sparse system, a pivot for every row would chain the rows together, and their numbers would
 * grow exponentially along the chain.
 */
export function crash(simplex: Simplex, rows: readonly number[]): void {
  const { start, size } = simplex.tableau;
  for (const row of rows) {
    const side = simplex.violatedSide(row);
    if (side === NO_SIDE) continue;
    for (let index = 0; index < size[row]; index++) if (tryMove(simplex, side, start[row] + index)) break;
  }
}

function tryMove(simplex: Simplex, violated: Side, slot: number): boolean {
  const { tableau, bounds } = simplex;
  const row = violated >> 1;
  const towards = simplex.helpingSide(violated, slot);
  const variable = towards >> 1;
  const gap = Math.abs(bounds.at(violated)!.roughReal - simplex.approximate(row));
  const step = Math.floor((gap * tableau.denominator[row]) / Math.abs(tableau.coefficient[slot])) + 1;
  if (tableau.size[variable] > MAX_COLUMN_SIZE || !Number.isSafeInteger(step)) return false;

  const former = simplex.value(variable);
  const value = former.add(new DeltaRational(Rational.from(step * directionOf(towards))));
  if (bounds.has(towards) && value.compare(bounds.at(towards)!) === directionOf(towards)) return false;
  const isContent = (other: number): boolean => simplex.violatedSide(other) === NO_SIDE;
  const content = [row, ...tableau.crossings(variable).filter(isContent)];
  simplex.move(variable, value);
  if (content.every(isContent)) return true;
  simplex.move(variable, former);
  return false;
}
