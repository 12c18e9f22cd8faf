import { expect, test } from 'vitest';
import { CnfSolver, parseDimacs } from '../src/index.js';
import { pigeonhole, RupChecker } from './support.js';

function solverFor(clauses, options?) {
  const solver = new CnfSolver(options);
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

test('models, cores and later clauses', () => {
  const solver = new CnfSolver();
  expect(solver.solve()).toEqual({ status: 'sat', model: [] });
  solver.addClause([-4, 2]);
  solver.addClause([-2, -1]);
  expect(solver.solve({ assumptions: [4] })).toEqual({ status: 'sat', model: [-1, 2, -3, 4] });
  expect(solver.solve({ assumptions: [4, 7, 1] })).toEqual({ status: 'unsat', core: [4, 1] });
  expect(solver.solve({ assumptions: [5, -5] })).toEqual({ status: 'unsat', core: [5, -5] });
  solver.addClause([]);
  expect(solver.solve({ assumptions: [4] })).toEqual({ status: 'unsat', core: [] });
});

test('a model covers every variable of the header', () => {
  const solver = new CnfSolver();
  solver.addCnf(parseDimacs('p cnf 3 1\n2 0\n'));
  expect(solver.solve()).toEqual({ status: 'sat', model: [-1, 2, -3] });
});

test('each budget stops the search, which then goes on unchanged', () => {
  const [straight, solver] = [0, 1].map(() => solverFor(pigeonhole(7)));
  expect(solver.solve({ maxConflicts: 10 })).toEqual({ status: 'unknown', reason: 'conflicts' });
  expect(solver.statistics.conflicts).toBe(10);
  expect(solver.solve({ timeoutMs: 0 })).toEqual({ status: 'unknown', reason: 'timeout' });
  expect(solver.solve({ shouldStop: () => true })).toEqual({ status: 'unknown', reason: 'stopped' });
  expect(solver.solve()).toEqual(straight.solve());
  expect(solver.statistics).toEqual(straight.statistics);
});

test('other assumptions start a new search', () => {
  const solver = solverFor(pigeonhole(6).map((clause) => [...clause, 100]));
  expect(solver.solve({ assumptions: [-100], maxConflicts: 5 }).status).toBe('unknown');
  expect(solver.solve().status).toBe('sat');
});

test('the proof is DRAT text that ends in the empty clause', () => {
  const inner = (literal) => (literal > 0 ? 2 * literal : 1 - 2 * literal);
  const clauses = [...pigeonhole(6), [1, 1, 2, 50], [-50]];
  const lines = [];
  expect(solverFor(clauses, { proof: (line) => lines.push(line) }).solve().status).toBe('unsat');
  const checker = new RupChecker();
  for (const clause of clauses) checker.add(clause.map(inner));
  for (const line of lines) {
    expect(line).toMatch(/^(d )?(-?[1-9]\d* )*0\n$/);
    const clause = line.match(/-?\d+/g).slice(0, -1).map(Number).map(inner);
    if (line[0] === 'd') checker.deleted(clause);
    else checker.learned(clause);
  }
  expect(lines.indexOf('0\n')).toBe(lines.length - 1);
});

test('an error from the proof callback ends the proof, and the solver goes on', () => {
  let lines = 0;
  const proof = () => {
    if (++lines >= 700) throw new Error('disk full');
  };
  const solver = solverFor(pigeonhole(6), { proof });
  expect(() => solver.solve()).toThrow('disk full');
  expect(solver.solve().status).toBe('unsat');
  expect(lines).toBe(700);
});

test('bad arguments are refused and change nothing', () => {
  const solver = solverFor([[1]]);
  for (const bad of [0, 1.5, NaN, 2 ** 31, '1', undefined]) {
    expect(() => solver.addClause([-1, 9, bad])).toThrow(/literal|limit/);
    expect(() => solver.solve({ assumptions: [bad] })).toThrow(/literal|limit/);
  }
  expect(() => solver.addClause(-1)).toThrow('expected an array');
  expect(() => solver.solve({ timeoutMs: NaN })).toThrow('timeoutMs must be 0 or more');
  expect(solver.solve()).toEqual({ status: 'sat', model: [1] });
});
