import type { Plan } from './plan.js';

/** A random whole number from `low` to `high`. */
export type Draw = (low: number, high: number) => number;

export interface Family {
  readonly sizes: readonly number[];
  build(plan: Plan, size: number, draw: Draw): void;
}

export const list = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, k) => make(k));
export const grid = <T>(rows: number, columns: number, make: (row: number, column: number) => T): T[][] =>
  list(rows, (row) => list(columns, (column) => make(row, column)));
export const column = <T>(table: readonly T[][], index: number): T[] => table.map((row) => row[index]);
export const sumOf = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** Up to `count` different numbers below `limit`. */
export const subset = (count: number, limit: number, draw: Draw): number[] => [
  ...new Set(list(count, () => draw(0, limit - 1))),
];

export function distances(from: number, to: number, draw: Draw): number[][] {
  const [starts, ends] = [from, to].map((count) => grid(count, 2, () => draw(0, 100)));
  return starts.map(([x, y]) => ends.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
}
