import {
  Bool,
  Int,
  Solver,
  SortError,
  array,
  declareFunction,
  forall,
  int,
  ite,
  lambda,
  recursiveFunction,
  runScript,
} from 'dpllt';
import { expect, test } from 'vitest';

const [x, y] = [int('x'), int('y')];
const f = declareFunction('f', [Int], Int);

function solverOf(...assertions) {
  const solver = new Solver();
  solver.assert(assertions);
  return solver;
}

test('patterns and names reach the solver, and scripts', () => {
  const axiom = forall([x, y], x.lt(y).implies(f(x).lt(f(y))), { patterns: [[f(x), f(y)]], name: 'rising' });
  expect(String(axiom)).toBe('forall x, y. x < y implies f(x) < f(y)');
  const solver = solverOf(axiom, f(2).lt(f(1)));
  const script = solver.toSmtLib();
  expect(script).toMatch(/:qid rising.*:pattern \(\(f x\S*\) \(f y\S*\)\)/);
  expect(solver.check().status).toBe('unsat');
  expect(runScript(`${script}(get-info :all-statistics)`)).toMatch(/^unsat.*instances-of-rising/s);
  const copy = new Solver();
  copy.addSmtLib(script);
  expect(copy.check().status).toBe('unsat');
});

test('recursive functions may call each other, and survive a pop', () => {
  const even = recursiveFunction('even', [Int], Bool, (n) => n.le(0).or(odd(n.sub(1))));
  const odd = recursiveFunction('odd', [Int], Bool, (n) => n.gt(0).and(even(n.sub(1))));
  const solver = solverOf(x.between(6, 7));
  solver.push();
  solver.assert(odd(x));
  expect(solver.check().model.get(x)).toBe(7n);
  expect(runScript(solver.toSmtLib())).toBe('sat\n');
  solver.pop();
  solver.assert(even(x));
  const { model } = solver.check();
  expect([model.get(x), model.get(odd(1001))]).toEqual([6n, true]);
});

test('a lambda is a table where it can be', () => {
  const a = array('a', Int, Int);
  expect(
    solverOf(a.eq(lambda(x, ite(x.eq(2), 5, 1))))
      .check()
      .model.get(a),
  ).toEqual({ entries: [[2n, 5n]], otherwise: 1n });
  const { model } = solverOf(a.eq(lambda(x, x.mul(2)))).check();
  expect(model.get(a.select(21))).toBe(42n);
  expect(String(model)).toMatch(/^a = \(lambda/);
  expect(() => model.get(a).otherwise).toThrow(/no finite table/);
});

test('a function is a table where it can be', () => {
  expect(
    solverOf(forall(x, f(x).eq(4)))
      .check()
      .model.get(f).otherwise,
  ).toBe(4n);
  const { model } = solverOf(forall(x, f(x).eq(x.add(1)))).check();
  expect(String(model)).toBe('f = (lambda ((x!0 Int)) (+ x!0 1))');
  expect(() => model.get(f).otherwise).toThrow(/no table/);
});

test.each([
  [() => forall(x, f(x).gt(0), { patterns: f(x) }), TypeError, 'must be a list'],
  [() => forall(x, f(x).gt(0), { patterns: [x] }), SortError, 'a pattern is an application'],
  [() => forall(x, f(x).gt(0), { patterns: [[]] }), SortError, 'a pattern is an application'],
  [() => forall(x, f(x).gt(0), { pattern: [f(x)] }), TypeError, 'has no option pattern'],
  [() => forall(x, f(x).gt(0), { name: 'a|b' }), TypeError, 'name must be'],
  [() => lambda(x.add(1), x), SortError, 'expects a constant'],
  [() => recursiveFunction('h', [Int], Int, 3), TypeError, 'must be a function'],
  [() => solverOf(recursiveFunction('h', [Int], Int, (n) => n.gt(0))(1).gt(0)), SortError, 'h expects sort Int'],
])('misuse %# is refused', (call, kind, message) => {
  expect(call).toThrow(kind);
  expect(call).toThrow(message);
});
