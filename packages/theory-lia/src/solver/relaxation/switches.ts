import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';
import { Draft, type Row } from './rows.js';

/** Σ weight · (side - its least) ≤ room, with positive weights. */
interface Packing {
  readonly sides: readonly Side[];
  readonly weights: readonly number[];
  readonly room: number;
}

/**
 * Ties capacities to the switches that open them. If nothing goes into a bin unless it is used, then "load ≤ 100" holds
 * as "load ≤ 100 · used", which a bin that is half used can no longer meet in full. Returns the rows that this gives.
 */
export function switchedCapacities(rows: readonly Row[], objective: Side, constraints: Constraints): Row[] {
  const { trail } = constraints.network;
  const costly = new Set(constraints.variables.formOf(objective).sides);
  const rangeOf = (side: Side): number => trail.most(side) - trail.least[side];
  const packings = rows.flatMap((row) => packingsOf(row, trail.least));
  /** By side: the sides with two values, and a cost, that must be raised before it can be. */
  const switches = new Map<Side, Set<Side>>();
  for (const { sides, weights, room } of packings.filter((packing) => packing.sides.length === 2)) {
    for (const i of [0, 1]) {
      if (!costly.has(sides[i] ^ 1) || rangeOf(sides[i]) !== 1 || trail.isReal[sides[i] >> 1] || weights[i] < room)
        continue;
      switches.set(sides[1 - i], (switches.get(sides[1 - i]) ?? new Set<Side>()).add(sides[i] ^ 1));
    }
  }
  return packings.flatMap(({ sides, weights, room }) => {
    const isCommon = (opener: Side): boolean => sides.every((side) => switches.get(side)?.has(opener));
    const opener = sides.length > 1 && room > 0 ? [...(switches.get(sides[0]) ?? [])].find(isCommon) : undefined;
    if (opener === undefined) return [];
    const draft = new Draft(constraints);
    for (const [side, weight] of [...sides.map((side, i) => [side, weights[i]]), [opener, -room]])
      draft.addSide(side, weight).addNumber(-weight * draft.leastOf(side));
    return draft.within(-Infinity, 0, true) ?? [];
  });
}

function packingsOf({ sides, coefficients, lower, upper }: Row, least: readonly number[]): Packing[] {
  return [1, -1].flatMap((sign) => {
    const limit = sign > 0 ? upper : -lower;
    if (limit === Infinity) return [];
    const ways = sides.map((side, i) => (sign * coefficients[i] > 0 ? side : side ^ 1));
    const weights = coefficients.map(Math.abs);
    const room = ways.reduce((rest, side, i) => rest - weights[i] * least[side], limit);
    return room < Infinity ? { sides: ways, weights, room } : [];
  });
}
