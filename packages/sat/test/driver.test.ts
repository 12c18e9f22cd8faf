import { expect, test } from 'vitest';
import { SatSolver } from '../src/index.js';
import { bruteForce, Random, randomClause, randomClauses, randomOptions, RupChecker } from './support.js';

class Interruption extends Error {}

function insist(condition, message) {
  if (!condition) throw new Error(message);
}

/** A theory made of hidden clauses, which it reveals late, out of order and in every way that a driver may. */
class MockDriver {
  solver;
  level = 0;
  quiet = false;
  reasons = new Map();

  constructor(hidden, random, checker) {
    Object.assign(this, { hidden, random, checker });
  }

  reveal(clause) {
    this.checker.add(clause);
    return clause;
  }

  open(clause) {
    return [...new Set(clause.filter((literal) => this.solver.value(literal) >= 0))];
  }

  propagate() {
    const { solver, random } = this;
    insist(solver.level === this.level, 'a level went unannounced');
    this.quiet = false;
    let quiet = true;
    for (const clause of this.hidden) {
      if (random.below(200) === 0) throw new Interruption();
      if (random.below(3) > 0) continue;
      const open = this.open(clause);
      if (open.length === 0 && random.below(2) === 0) return this.reveal(clause);
      if (open.length === 1 && solver.value(open[0]) === 0 && random.below(4) > 0) {
        this.reasons.set(open[0], [open[0], ...clause.filter((literal) => literal !== open[0])]);
        solver.imply(open[0]);
        quiet = false;
      } else if (random.below(40) === 0) {
        solver.addClause(this.reveal(clause), random.below(2) === 0);
        quiet = false;
      }
    }
    this.quiet = quiet;
  }

  finalCheck() {
    const { solver, random } = this;
    insist(this.quiet, 'the final check came before a quiet propagate');
    if (random.below(10) === 0) throw new Interruption();
    const violated = this.hidden.filter((clause) => this.open(clause).length === 0);
    if (violated.length === 0) return true;
    if (random.below(2) === 0) return this.reveal(violated[0]);
    for (const clause of violated) {
      const link = 2 * solver.newVariable();
      solver.addClause(this.reveal([link, ...clause.slice(0, 1)]));
      solver.addClause(this.reveal([link ^ 1, ...clause.slice(1)]));
    }
    return false;
  }

  explain(literal) {
    insist(this.solver.value(literal) > 0, 'asked to explain a literal that is not true');
    return this.reveal(this.reasons.get(literal));
  }

  openLevel() {
    insist(this.quiet, 'a level opened before a quiet propagate');
    this.level++;
  }

  backtrack(level) {
    insist(level < this.level && level === this.solver.level, 'a backtrack to the wrong level');
    this.level = level;
    this.quiet = false;
  }

  choosePhase(preferred) {
    return preferred ^ this.random.below(2);
  }
}

function finish(solver) {
  for (;;) {
    try {
      const status = solver.search(() => true);
      if (status !== 'paused') return status;
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
    }
  }
}

test('with an erratic driver, answers match brute force and proofs check', () => {
  const answers = { sat: 0, unsat: 0 };
  for (let seed = 0; seed < 1200; seed++) {
    const random = new Random(seed);
    const variables = 4 + random.below(8);
    const hidden = randomClauses(random, variables, random.below(4 * variables), 1 + random.below(3));
    if (seed % 100 === 0) hidden.push([]);
    const checker = new RupChecker();
    const driver = new MockDriver(hidden, random, checker);
    const solver = (driver.solver = new SatSolver(randomOptions(random), driver, checker));
    for (let i = 0; i < variables; i++) solver.newVariable();
    for (const literal of hidden.flat()) solver.freeze(literal >> 1);
    const clauses = [...hidden];
    for (let round = 0; round < 4; round++) {
      for (const clause of randomClauses(random, variables, variables, 2)) {
        clauses.push(clause);
        solver.addClause(driver.reveal(clause));
      }
      const assumptions = randomClause(random, variables, random.below(4));
      const withUnits = (units) => [...units.map((unit) => [unit]), ...clauses];
      solver.start(assumptions);
      const status = finish(solver);
      answers[status]++;
      if (status === 'sat') {
        expect(withUnits(assumptions).every((clause) => clause.some((l) => solver.value(l) > 0))).toBe(true);
      } else {
        const core = solver.failedAssumptions();
        expect(core.every((literal) => assumptions.includes(literal))).toBe(true);
        expect(bruteForce(variables, withUnits(core))).toBe(false);
        if (core.length === 0) expect(checker.refuted).toBe(true);
      }
    }
  }
  expect(Math.min(answers.sat, answers.unsat)).toBeGreaterThan(1000);
});
