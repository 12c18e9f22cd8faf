import { type Distance, type Inequality, distanceOf } from './distances.js';
import { type Point, isModest } from './point.js';

/**
 * Each side of each row as a knapsack: an inequality over binary distances, with positive coefficients, heaviest first.
 * Other columns are taken at their most favourable bounds. Sides that every choice satisfies are left out.
 */
export function knapsacksOf(point: Point): Inequality[] {
  const knapsacks: Inequality[] = [];
  for (const row of point.rows) {
    if (!row) continue;
    for (const sign of [1, -1]) {
      const terms: Distance[] = [];
      let limit = sign > 0 ? row.upper : -row.lower;
      let total = 0;
      for (let k = 0; k < row.columns.length && isModest(limit); k++) {
        const range = point.columns[row.columns[k]];
        const coefficient = sign * row.coefficients[k];
        if (coefficient === 0) continue;
        // A product too large to be exact takes the limit out of the modest range too.
        limit -= coefficient * (coefficient > 0 ? range.lower : range.upper);
        if (!point.isBinary(row.columns[k])) continue;
        terms.push(distanceOf(range, coefficient < 0, Math.abs(coefficient)));
        total += Math.abs(coefficient);
      }
      if (!isModest(limit) || !isModest(total * terms.length) || limit < 0 || total <= limit) continue;
      knapsacks.push({ terms: terms.sort((a, b) => b.coefficient - a.coefficient), limit });
    }
  }
  return knapsacks;
}
