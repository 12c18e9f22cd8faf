import { type Budget, Rational } from '@dpllt/core';
import { type Side, directionOf, isUpperSide, sideOf } from './bounds.js';
import { DeltaRational } from './delta.js';
import type { Simplex } from './simplex.js';

/** The steps in a row that gain nothing, after which Bland's rule takes over until one does. */
const STALLS_BEFORE_BLAND = 50;

/** How far a non-basic variable can move, and the bound that stops it: its own, or that of a basic variable. */
export interface Room {
  readonly distance: DeltaRational;
  readonly side: Side;
}

/** In a checked state: the room of a non-basic variable towards one side; undefined if nothing stops it. */
export function roomTowards(simplex: Simplex, side: Side): Room | undefined {
  const ahead = new Map(simplex.boundsAhead(side).map((limit) => [limit >> 1, limit]));
  // Most often there is no room at all, which takes no exact arithmetic to see.
  const reached = [...ahead.values()].filter(
    (limit) => simplex.compareValue(limit >> 1, simplex.bounds.at(limit)!) === 0,
  );
  if (reached.length > 0) return { distance: DeltaRational.ZERO, side: reached.reduce((a, b) => Math.min(a, b)) };
  const rates = simplex.column(side >> 1, (basic) => ahead.has(basic));
  if (ahead.has(side >> 1)) rates.push([side >> 1, Rational.ONE]);
  let room: Room | undefined;
  for (const [variable, rate] of rates) {
    const limit = ahead.get(variable)!;
    const gap = simplex.bounds.at(limit)!.sub(simplex.value(variable));
    const distance = gap.times((isUpperSide(side) ? rate : rate.neg()).inverse());
    // Ties go to the least variable, as Bland's rule demands.
    if (!room || (distance.compare(room.distance) || limit - room.side) < 0) room = { distance, side: limit };
  }
  return room;
}

/**
 * In a checked state, which it keeps: drives a variable as far as the bounds allow, by the primal simplex method.
 * Returns its extreme value, or undefined if it has none. A value with a multiple of δ is approached but not attained.
 */
export function optimize(simplex: Simplex, objective: Side, budget?: Budget): DeltaRational | undefined {
  for (let stalls = 0; ;) {
    budget?.poll();
    const side = improvingSide(simplex, objective, stalls >= STALLS_BEFORE_BLAND);
    if (side === undefined) return simplex.value(objective >> 1);
    const room = roomTowards(simplex, side);
    if (!room) return undefined;
    const bound = simplex.bounds.at(room.side)!;
    if (room.side === side) simplex.move(side >> 1, bound);
    else simplex.pivot(room.side >> 1, side >> 1, bound);
    stalls = room.distance.real.isZero() && room.distance.delta.isZero() ? stalls + 1 : 0;
  }
}

export function maximize(simplex: Simplex, variable: number, budget?: Budget): DeltaRational | undefined {
  return optimize(simplex, sideOf(variable, true), budget);
}

export function minimize(simplex: Simplex, variable: number, budget?: Budget): DeltaRational | undefined {
  return optimize(simplex, sideOf(variable, false), budget);
}

/** A side towards which a non-basic variable is free to move, taking the objective along: the steepest, or the least. */
function improvingSide(simplex: Simplex, objective: Side, followsBland: boolean): Side | undefined {
  const variable = objective >> 1;
  if (!simplex.isBasic(variable)) return simplex.isAtBound(objective) ? undefined : objective;
  simplex.wake(variable);
  const { start, size, other, coefficient } = simplex.tableau;
  let best: Side | undefined;
  let bestScore = -Infinity;
  for (let slot = start[variable], end = slot + size[variable]; slot < end; slot++) {
    const side = sideOf(other[slot], coefficient[slot] * directionOf(objective) > 0);
    const score = followsBland ? -side : Math.abs(coefficient[slot]);
    if (simplex.isAtBound(side) || score <= bestScore) continue;
    best = side;
    bestScore = score;
  }
  return best;
}
