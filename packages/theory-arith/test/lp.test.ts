import { Budget, type Integer, Interrupt, Random, Rational, fromBigInt } from '@dpllt/core';
import { describe, expect, it } from 'vitest';
import {
  type Combination,
  DeltaRational,
  LinearProgram,
  type Row,
  Simplex,
  commonDenominator,
  explain,
  minimize,
  sideOf,
} from '../src/index.js';

const RUNS = Number(process.env.LP_RUNS ?? 150);

const between = (random: Random, low: number, high: number) => low + random.below(high - low + 1);
const columnsOf = (lp: LinearProgram) => Array.from({ length: lp.columnCount }, (_, column) => column);

function randomBounds(random: Random, openShare: number): [number, number] {
  const lower = between(random, -4, 1);
  const open = () => random.fraction() < openShare;
  return [open() ? -Infinity : lower, open() ? Infinity : lower + random.below(9)];
}

function randomRow(random: Random, lp: LinearProgram, coefficient: () => Integer): Row {
  const columns = columnsOf(lp).filter(() => random.below(lp.columnCount) < 4);
  const lower = between(random, -20, 3);
  const kind = random.below(6);
  const upper = kind === 0 ? lower : kind < 3 ? Infinity : lower + between(random, 5, 30);
  return { columns, coefficients: columns.map(coefficient), lower: kind === 5 ? -Infinity : lower, upper };
}

/** The least objective by the exact simplex: infinite if the program is infeasible or unbounded. */
function exactOptimum(lp: LinearProgram): number {
  const simplex = new Simplex();
  const slackOf = ({ columns, coefficients }) =>
    simplex.addRow(columns.map((column, k) => [column, Rational.of(coefficients[k])]));
  const limits: [number, Integer, Integer][] = columnsOf(lp).map((c) => [
    simplex.addVariable(),
    lp.lower(c),
    lp.upper(c),
  ]);
  for (const row of lp.rows) limits.push([slackOf(row), row.lower, row.upper]);
  const objective = slackOf(lp.goal);
  for (const [variable, ...sides] of limits) {
    sides.forEach((bound, isUpper) => {
      if (Math.abs(Number(bound)) === Infinity) return;
      simplex.assertBound(sideOf(variable, isUpper === 1), new DeltaRational(Rational.of(bound)), 0);
    });
  }
  return simplex.check() ? Infinity : (minimize(simplex, objective)?.real.toNumber() ?? -Infinity);
}

/** Checks a combination against its rows, and returns the bound on the objective that it proves. */
function provenBound(lp: LinearProgram, combination: Combination): number {
  const sums = columnsOf(lp).map(() => 0n);
  const add = ({ columns, coefficients }, factor: Integer) =>
    columns.forEach((column, k) => (sums[column] += BigInt(coefficients[k]) * BigInt(factor)));
  let bound = 0n;
  add(lp.goal, combination.scale);
  combination.rows.forEach((row, k) => {
    const multiplier = combination.multipliers[k];
    add(lp.rows[row], -multiplier);
    bound -= BigInt(multiplier) * BigInt(multiplier > 0 ? lp.rows[row].lower : lp.rows[row].upper);
  });
  add(combination, -1);
  expect(sums.filter((sum) => sum !== 0n)).toEqual([]);
  expect(combination.bound).toBe(fromBigInt(bound));

  let least = -bound;
  for (const [k, column] of combination.columns.entries()) {
    const extreme = combination.coefficients[k] > 0 ? lp.lower(column) : lp.upper(column);
    if (!Number.isFinite(extreme)) return -Infinity;
    least += BigInt(combination.coefficients[k]) * BigInt(extreme);
  }
  if (combination.scale === 0) return least > 0n ? Infinity : -Infinity;
  return Rational.of(fromBigInt(least), combination.scale).toNumber();
}

/** Changes a random program in every way, and calls `check` after each change. */
function evolve(seed: number, openShare: number, coefficient: (random: Random) => Integer, check) {
  const random = new Random(seed);
  const lp = new LinearProgram();
  const addRow = () => lp.addRow(randomRow(random, lp, () => coefficient(random)));
  const addColumn = () => lp.addColumn(...randomBounds(random, openShare));
  const setObjective = () =>
    lp.setObjective(
      columnsOf(lp),
      columnsOf(lp).map(() => coefficient(random)),
    );
  const setBounds = () => lp.setBounds(random.below(lp.columnCount), ...randomBounds(random, openShare));
  const removeRows = () => lp.removeRows(() => random.below(2) === 0);
  const setRowBounds = () =>
    lp.rows.length && lp.setRowBounds(random.below(lp.rows.length), ...randomBounds(random, 0.7));
  for (let count = between(random, 1, 16); count > 0; count--) addColumn();
  for (let count = random.below(lp.columnCount + 2); count > 0; count--) addRow();
  setObjective();
  const changes = [addRow, addRow, addColumn, setObjective, setBounds, setBounds, removeRows, setRowBounds];
  for (let step = 0; step < 8; step++) {
    check(lp, random);
    for (let count = between(random, 1, 3); count > 0; count--) changes[random.below(changes.length)]();
  }
}

const small = (random: Random) => between(random, -5, 5);

/** Assigns `size` workers to as many jobs, at costs with many ties. */
function assignment(size: number): LinearProgram {
  const random = new Random(size);
  const lp = new LinearProgram();
  const cells = Array.from({ length: size * size }, () => lp.addColumn(0, 1));
  for (let line = 0; line < size; line++) {
    for (const columns of [cells.slice(line * size, (line + 1) * size), cells.filter((cell) => cell % size === line)]) {
      lp.addRow({ columns, coefficients: columns.map(() => 1), lower: 1, upper: 1 });
    }
  }
  lp.setObjective(
    cells,
    cells.map(() => 1 + random.below(12)),
  );
  return lp;
}

describe('the floating-point simplex', () => {
  it.each([0, 0.3])('agrees with the exact one and proves it, when %d of the bounds are missing', (openShare) => {
    const seen = new Set();
    let unproven = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      evolve(seed, openShare, small, (lp: LinearProgram) => {
        const optimum = exactOptimum(lp);
        const status = lp.solve();
        seen.add(status);
        expect(status).toBe(optimum === Infinity ? 'infeasible' : optimum === -Infinity ? 'unbounded' : 'optimal');
        if (status === 'unbounded') return;
        if (status === 'optimal') expect(lp.objective).toBeCloseTo(optimum, 4);
        const proven = provenBound(lp, explain(lp, status)!);
        if (proven === -Infinity) unproven++;
        else expect(proven).toBeCloseTo(optimum, 2);
      });
    }
    expect(seen.size).toBe(openShare > 0 ? 3 : 2);
    expect(unproven).toBeLessThanOrEqual((openShare * RUNS) / 3);
  });

  it.each([30n, 53n, 80n, 1100n])('proves nothing false with coefficients near 2^%d', (power) => {
    const large = (random: Random) => fromBigInt(BigInt(between(random, -1, 1)) * 2n ** power + BigInt(small(random)));
    for (let seed = 0; seed < RUNS / 15; seed++) {
      evolve(seed, 0.05, large, (lp: LinearProgram) => {
        const combination = explain(lp, lp.solve());
        const optimum = exactOptimum(lp);
        const roundedUp = optimum * (1 + Math.sign(optimum) * 1e-15);
        if (combination) expect(provenBound(lp, combination)).toBeLessThanOrEqual(roundedUp);
      });
    }
  });

  it('probes, cuts off, and gives rows of the tableau', () => {
    for (let seed = 0; seed < RUNS / 2; seed++) {
      evolve(seed, 0, small, (lp: LinearProgram, random: Random) => {
        if (lp.solve() !== 'optimal') return;
        const { objective } = lp;
        const values = columnsOf(lp).map((column) => lp.value(column));
        const basic = columnsOf(lp).filter((column) => lp.isBasic(column));
        for (const column of basic) {
          const sums = values.map(() => 0);
          lp.tableauRow(column).forEach((multiplier, row) => {
            lp.rows[row].columns.forEach((c, k) => (sums[c] += multiplier * Number(lp.rows[row].coefficients[k])));
          });
          for (const other of basic) expect(sums[other]).toBeCloseTo(other === column ? 1 : 0, 7);
        }
        lp.removeRows(() => seed % 2 === 0);
        const column = random.below(lp.columnCount);
        const lower = lp.lower(column);
        const probed = lp.probe(column, lower, lower, { maxIterations: 100 });
        values.forEach((value, other) => expect(lp.value(other)).toBeCloseTo(value, 7));
        lp.setBounds(column, lower, lower);
        const optimum = exactOptimum(lp);
        expect(probed).toBeCloseTo(optimum, 2);
        if (optimum < objective + 1) return;
        const status = lp.solve({ cutoff: objective + 0.5 });
        expect(provenBound(lp, explain(lp, status)!)).toBeGreaterThan(objective + 0.49);
      });
    }
  });

  it('goes on after a limit or an interruption, through a degenerate program', () => {
    const lp = assignment(40);
    expect(lp.solve({ maxIterations: 5 })).toBe('stopped');
    expect(lp.iterations).toBe(5);
    expect(() => lp.solve({ budget: new Budget({ maxSteps: 7 }) })).toThrow(Interrupt);
    expect(lp.solve()).toBe('optimal');
    const cost = lp.goal.coefficients.reduce((sum: number, c, cell) => sum + Number(c) * Math.round(lp.value(cell)), 0);
    expect(provenBound(lp, explain(lp, 'optimal')!)).toBe(cost);
  });

  it('recovers fractions from doubles', () => {
    expect(commonDenominator([1 / 3, -5 / 14, 2, 0.75], 1e-12, 1000)).toBe(84);
    expect(commonDenominator([Math.PI], 1e-12, 1000)).toBeUndefined();
  });
});
