import { Budget, type Integer, Random, fromBigInt } from '@dpllt/core';
import { LinearProgram, type Row } from '@dpllt/theory-arith';
import { describe, expect, it } from 'vitest';
import { Separator, attemptsAt } from '../src/solver/cuts/index.js';
import { Point } from '../src/solver/cuts/point.js';

const RUNS = Number(process.env.CUT_RUNS ?? 200);

/** A column that is not an integer is tried at the multiples of 1/GRAIN. */
const GRAIN = 6;

function domainOf(lp: LinearProgram, real = -1) {
  return { isInteger: (c: number) => c !== real, lower: (c: number) => lp.lower(c), upper: (c: number) => lp.upper(c) };
}

function holds({ columns, coefficients, lower, upper }: Row, grains: number[]): boolean {
  const sum = columns.reduce((total, column, k) => total + BigInt(coefficients[k]) * BigInt(grains[column]), 0n);
  const scaled = (side: Integer) => (Math.abs(Number(side)) === Infinity ? side : BigInt(side) * BigInt(GRAIN));
  return scaled(lower) <= sum && sum <= scaled(upper);
}

function solutionsOf(lp: LinearProgram, real: number): number[][] {
  let points: number[][] = [[]];
  for (let column = 0; column < lp.columnCount; column++) {
    const values: number[] = [];
    for (let v = lp.lower(column) * GRAIN; v <= lp.upper(column) * GRAIN; v += column === real ? 1 : GRAIN)
      values.push(v);
    points = points.flatMap((point) => values.map((value) => [...point, value]));
  }
  return points.filter((point) => lp.rows.every((row) => holds(row, point)));
}

function randomProgram(random: Random, unit: bigint): LinearProgram {
  const lp = new LinearProgram();
  const columns = Array.from({ length: 5 + random.below(3) }, (_, column) => {
    const lower = random.below(4) === 0 ? random.below(5) - 2 : 0;
    return lp.addColumn(lower, lower + (column < 2 ? 1 + random.below(3) : 1));
  });
  const inside = columns.map((column) => lp.lower(column) + random.below(2));
  for (let count = 2 + random.below(6); count > 0; count--) {
    const share = [0.3, 0.5, 1][random.below(3)];
    const largest = [1, 3, 20][random.below(3)];
    const noisy = (value: number) => BigInt(value) * unit + BigInt(unit > 1n ? random.below(3) : 0);
    const used = columns.filter(() => random.fraction() < share);
    const coefficients = used.map(() => noisy((random.below(4) === 0 ? -1 : 1) * (1 + random.below(largest))));
    const sum = used.reduce((total, column, k) => total + coefficients[k] * BigInt(inside[column]), 0n);
    const [lower, upper] = [sum - noisy(random.below(largest)), sum + noisy(random.below(largest))].map(fromBigInt);
    lp.addRow({
      columns: used,
      coefficients: coefficients.map(fromBigInt),
      lower: random.below(4) ? -Infinity : lower,
      upper,
    });
  }
  lp.setObjective(
    columns,
    columns.map(() => 2 - random.below(12)),
  );
  return lp;
}

/** The bound after cutting until nothing more is found. */
function boundAfterCuts(lp: LinearProgram, isUsable?: (row: number) => boolean): number {
  const separator = new Separator(lp, domainOf(lp));
  for (let round = 0; lp.solve() === 'optimal' && round < 20; round++) {
    for (const cut of separator.separate(new Budget(), isUsable)) lp.addRow(cut);
  }
  return lp.objective;
}

function oddCycle(length: number): LinearProgram {
  const lp = new LinearProgram();
  const nodes = Array.from({ length }, () => lp.addColumn(0, 1));
  for (const node of nodes)
    lp.addRow({ columns: [node, (node + 1) % length], coefficients: [1, 1], lower: 1, upper: Infinity });
  lp.setObjective(
    nodes,
    nodes.map(() => 1),
  );
  return lp;
}

describe('cuts', () => {
  it.each([1n, 1000n, 2n ** 36n, 2n ** 42n, 2n ** 53n])(
    'keep every solution, with coefficients in units of %d',
    (unit) => {
      const counts = [0, 0, 0, 0, 0];
      for (let seed = 0; seed < (unit === 1n ? RUNS : RUNS / 4); seed++) {
        const lp = randomProgram(new Random(seed), unit);
        const real = seed % 3 === 0 ? 0 : -1;
        const solutions = solutionsOf(lp, real);
        const domain = domainOf(lp, real);
        for (let round = 0; round < 3 && lp.solve() === 'optimal'; round++) {
          const found = attemptsAt(new Point(lp, domain, () => true), lp).map((cuts) =>
            [...cuts].filter((cut) => !!cut),
          );
          found.forEach((cuts, separator) => (counts[separator] += cuts.length));
          const chosen = new Separator(lp, domain).separate(new Budget());
          for (const cut of [...found.flat(), ...chosen]) expect(solutions.find((s) => !holds(cut, s))).toBeUndefined();
          for (const cut of chosen) lp.addRow(cut);
        }
      }
      if (unit === 1n) expect(Math.min(...counts)).toBeGreaterThan(10);
    },
  );

  it('close the gap of an odd cycle, unless one of its rows may not be used', () => {
    expect(boundAfterCuts(oddCycle(9))).toBeCloseTo(5);
    expect(boundAfterCuts(oddCycle(9), (row) => row !== 4)).toBeCloseTo(4.5);
  });

  it('make a set-up pay in full for what it lets through', () => {
    const lp = new LinearProgram();
    const [made, stock, setUp] = [lp.addColumn(0, 1000), lp.addColumn(0, Infinity), lp.addColumn(0, 1)];
    lp.addRow({ columns: [made, stock], coefficients: [1, -1], lower: 30, upper: 30 });
    lp.addRow({ columns: [made, setUp], coefficients: [1, -1000], lower: -Infinity, upper: 0 });
    lp.setObjective([stock, setUp], [1, 500]);
    expect(boundAfterCuts(lp)).toBeCloseTo(500);
  });
});
