import { expect, test } from 'vitest';
import { ClauseSimplifier, SatSolver } from '../src/index.js';
import { luby } from '../src/restart.js';
import {
  bruteForce,
  Random,
  randomCircuit,
  randomClause,
  randomClauses,
  randomOptions,
  RupChecker,
} from './support.js';

const never = () => false;

function solverFor(variables, clauses, ...parameters) {
  const solver = new SatSolver(...parameters);
  for (let i = 0; i < variables; i++) solver.newVariable();
  for (const [i, clause] of clauses.entries()) {
    solver.addClause(clause);
    if (i % 2 === 0) solver.addGoal(clause);
    else solver.addGoal(clause.slice(1), clause[0] ^ 1);
  }
  return solver;
}

const satisfies = (solver, clauses) => clauses.every((clause) => clause.some((literal) => solver.value(literal) > 0));

/** Searches with a pause after every turn of the loop, by a conflict limit that holds only when first compared. */
function stepwise(solver, maxSteps = Infinity) {
  for (let step = 0; step < maxSteps; step++) {
    let comparisons = 0;
    const status = solver.search(never, { valueOf: () => (comparisons++ === 0 ? Infinity : 0) });
    if (status !== 'paused') return status;
  }
  return 'paused';
}

test('small formulas agree with brute force', () => {
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const variables = 1 + random.below(10);
    const clauses = randomClauses(random, variables, random.below(7 * variables));
    const solver = solverFor(variables, clauses, randomOptions(random));
    solver.start([]);
    expect(solver.search(never)).toBe(bruteForce(variables, clauses) ? 'sat' : 'unsat');
  }
});

test('goals are served from the top down, before any other variable is decided', () => {
  const decisions = [];
  const solver = solverFor(8, [], { goalThreshold: 1 }, undefined, { decided: (literal) => decisions.push(literal) });
  solver.addGoal([2, 4], 12);
  solver.addGoal([6, 9], 10);
  solver.addGoal([10, 12]);
  solver.start([]);
  expect(solver.search(never)).toBe('sat');
  // Of the disjuncts 6 and 9, the second has the initial phase.
  expect(decisions.slice(0, 2)).toEqual([10, 9]);
});

test('the widest goal is refuted case by case', () => {
  const opening = [];
  const observer = { decided: (literal, level) => level === 1 && opening.push(literal) };
  const solver = solverFor(5, [], { goalThreshold: 1, leastCases: 4 }, undefined, observer);
  const cases = [4, 0, 6, 2];
  solver.addGoal(cases);
  solver.addClause(cases);
  for (const literal of cases.slice(0, 3)) for (const last of [8, 9]) solver.addClause([literal ^ 1, last]);
  solver.start([]);
  expect(solver.search(never)).toBe('sat');
  expect(opening.slice(0, 3)).toEqual([4, 0, 6]);
});

test('in incremental sessions with eager preprocessing, every model, core and proof checks', () => {
  const totals = {
    sat: 0,
    unsat: 0,
    paused: 0,
    eliminatedVariables: 0,
    subsumedClauses: 0,
    vivifiedClauses: 0,
    flips: 0,
  };
  for (let seed = 0; seed < 250; seed++) {
    const random = new Random(seed);
    const [inputs, gates] = [20 + random.below(30), random.below(40)];
    const variables = inputs + gates;
    const checker = new RupChecker();
    const solver = solverFor(
      variables,
      [],
      { ...randomOptions(random), simplifier: ClauseSimplifier },
      undefined,
      checker,
    );
    const clauses = [];
    let batch = randomCircuit(random, inputs, gates, 3 * inputs);
    for (let round = 0; round < 12 && !checker.refuted; round++) {
      for (const clause of batch) {
        clauses.push(clause);
        checker.add(clause);
        solver.addClause(clause);
      }
      batch = Array.from({ length: random.below(16) }, () => randomClause(random, variables, 3));
      const assumptions = randomClause(random, variables, random.below(4));
      solver.start(assumptions);
      const status = stepwise(solver, random.below(3) === 0 ? random.below(300) : Infinity);
      totals[status]++;
      if (status === 'sat') expect(satisfies(solver, [...clauses, ...assumptions.map((unit) => [unit])])).toBe(true);
      if (status !== 'unsat') continue;
      const core = solver.failedAssumptions();
      expect(core.every((literal) => assumptions.includes(literal))).toBe(true);
      expect(core.length === 0 ? checker.refuted : checker.implies(core.map((literal) => literal ^ 1))).toBe(true);
    }
    for (const name of Object.keys(totals)) totals[name] += solver.statistics[name] ?? 0;
  }
  for (const [name, total] of Object.entries(totals)) expect(total, name).toBeGreaterThan(100);
});

test('pausing does not change the search', () => {
  const random = new Random(1);
  const clauses = Array.from({ length: 640 }, () => randomClause(random, 150, 3));
  const [straight, paused] = [0, 1].map(() =>
    solverFor(150, clauses, { simplifier: ClauseSimplifier, preprocessInterval: 20 }),
  );
  expect(stepwise(paused)).toBe(straight.search(never));
  expect(paused.statistics).toEqual(straight.statistics);
  expect(paused.statistics.conflicts).toBeGreaterThan(200);
});

test('a long chain of implications needs no deep recursion', () => {
  const length = 200_000;
  const chain = Array.from({ length }, (_, i) => [2 * i + 1, 2 * i + 2]);
  const [a, b] = [2 * length + 2, 2 * length + 4];
  const clash = [b, b + 1].map((last) => [1, 2 * length + 1, a + 1, last]);
  const solver = solverFor(length + 3, [...chain, ...clash]);
  solver.start([0, a]);
  expect(solver.search(never)).toBe('unsat');
  expect(solver.failedAssumptions()).toEqual([0, a]);
});

test('decisions follow bumps and phases, and the observer hears each step', () => {
  const events = [];
  const record = (name) => (first) => events.push(`${name} ${first}`);
  const names = ['decided', 'propagated', 'conflict', 'learned', 'backtracked'];
  const observer = Object.fromEntries(names.map((name) => [name, record(name)]));
  const solver = solverFor(2, [[3, 0], [3, 1]], {}, undefined, observer); // prettier-ignore
  solver.bump(1);
  solver.setPhase(2);
  expect(solver.search(never)).toBe('sat');
  expect(events).toEqual(['decided 2', 'propagated 0', 'conflict 3,1', 'learned 3', 'backtracked 0', 'decided 0']);
});

test("Luby's sequence", () => {
  expect(Array.from({ length: 15 }, (_, i) => luby(i + 1))).toEqual([1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
});

test('an eliminated variable breaks no clause for the sake of one that dormant variables leave open', () => {
  const [gone, live, first, second, a, b] = [0, 2, 4, 6, 8, 10];
  // The last three make the conflict after which variables are eliminated.
  const clauses = [
    [gone, first, second],
    [gone ^ 1, live],
    [a, b],
    [a, b ^ 1],
    [a ^ 1, b],
  ];
  const solver = solverFor(6, clauses, { simplifier: ClauseSimplifier, preprocessInterval: 1 });
  for (const literal of [first, second]) {
    solver.freeze(literal >> 1);
    solver.setDormant(literal >> 1, true);
  }
  solver.start([live ^ 1]);
  expect(solver.search(never)).toBe('sat');
  expect(solver.statistics.eliminatedVariables).toBeGreaterThan(0);
  expect(solver.value(gone)).toBe(-1);
});
