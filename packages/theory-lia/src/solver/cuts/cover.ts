import type { Row } from '@dpllt/theory-arith';
import { type Distance, type Inequality, rowOf } from './distances.js';
import { type Point, TOLERANCE } from './point.js';

/** A cover is a set of items that do not fit into a knapsack together, so that one of them at least stays out. */
export function* coverCuts(knapsacks: readonly Inequality[], point: Point): Generator<Row | undefined> {
  for (const knapsack of knapsacks) {
    const { terms, limit } = knapsack;
    if (limit === 0 || (terms[0].coefficient === 1 && terms.at(-1)!.coefficient === 1)) continue;
    const packed = terms.filter(({ value }) => value > TOLERANCE);
    if (packed.every(({ value }) => value > 1 - TOLERANCE)) continue;
    const fullest = packed.toSorted((a, b) => b.value - a.value);
    const cheapest = packed.toSorted((a, b) => (1 - a.value) / a.coefficient - (1 - b.value) / b.coefficient);
    for (const order of [fullest, cheapest]) {
      const cover = minimalCover(order, limit);
      if (cover) yield lift(cover, knapsack, point);
    }
  }
}

/** Takes items in order until they overflow, and then leaves out those that are not needed, emptiest first. */
function minimalCover(order: readonly Distance[], capacity: number): Distance[] | undefined {
  let excess = -capacity;
  let count = 0;
  while (excess <= 0 && count < order.length) excess += order[count++].coefficient;
  if (excess <= 0) return undefined;
  const taken = order.slice(0, count).sort((a, b) => a.value - b.value);
  return taken.filter(({ coefficient }) => {
    if (coefficient >= excess) return true;
    excess -= coefficient;
    return false;
  });
}

/**
 * Gives all items their coefficients at once (Letchford and Souli). The cover's weights are capped at the level where
 * they just fill the knapsack. An item that is heavier than the k largest capped weights together displaces k of them.
 */
function lift(cover: readonly Distance[], { terms, limit }: Inequality, point: Point): Row | undefined {
  const weights = cover.map(({ coefficient }) => coefficient).sort((a, b) => b - a);
  // The level is `share / capped`. Weights are multiplied by `capped`, to stay whole.
  let capped = weights.length;
  let share = limit;
  while (weights[capped - 1] * capped <= share) share -= weights[--capped];
  const sums = [0];
  weights.forEach((weight, k) => sums.push(sums[k] + (k < capped ? share : weight * capped)));

  const inCover = new Set(cover);
  let activity = 0;
  const coefficients = terms.map((term) => {
    let displaced = inCover.has(term) ? 1 : 0;
    while (displaced < weights.length && term.coefficient * capped > sums[displaced + 1]) displaced++;
    activity += displaced * term.value;
    return displaced;
  });
  return activity > cover.length - 1 + TOLERANCE ? rowOf(terms, coefficients, cover.length - 1, point) : undefined;
}
