import { IncompleteError, Rational, Solver, and, bool, int, ite, not, or, real, runScript, sum } from 'dpllt';
import { describe, expect, test } from 'vitest';
import { pigeonhole } from '../../api/test/support.js';

const [x, y, r, p, q] = [int('x'), int('y'), real('r'), bool('p'), bool('q')];
const UP = [{ maximize: x }, { maximize: y }];

function solverOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver;
}

const triangle = () => solverOf(x.ge(1), y.ge(1), x.add(y).le(4));
const run = (text) => runScript(text).replace(/\n ?/g, ' ').trim();
const TRIANGLE = '(declare-const x Int) (declare-const y Int) (assert (and (<= 1 x) (<= 1 y) (<= (+ x y) 4)))';

/** x can be 1000. That it cannot be 1001 takes too long to prove, but 1002 is plainly too much. */
function hardAtTheTop() {
  const { housed, alone } = pigeonhole(14);
  return solverOf(...alone, x.between(0, 1001), x.gt(1000).implies(and(housed)));
}

describe('a box', () => {
  test('has a result for each objective, whatever becomes of the others', async () => {
    const solver = triangle();
    const objectives = [{ minimize: x }, { maximize: r }, { maximize: x }, { minimize: r }];
    const options = { assumptions: [r.gt(x)] };
    const expected = [
      { status: 'optimal', value: 1n },
      { status: 'unbounded', objective: 1 },
      { status: 'optimal', value: 3n },
      { status: 'not-attained', objective: 3, bound: Rational.from(1) },
    ];
    expect(solver.optimizeEach(objectives, options)).toMatchObject(expected);
    expect(await solver.optimizeEachAsync(objectives, options)).toMatchObject(expected);
    expect(solver.optimizeEach(UP, { assumptions: [x.lt(0)] })).toMatchObject([
      { status: 'unsat' },
      { status: 'unsat' },
    ]);
    expect(await solver.optimizeEachAsync(UP, { signal: AbortSignal.abort() })).toHaveLength(2);
  });

  test('lies within the best models for the soft constraints', () => {
    const solver = triangle();
    solver.assertSoft(y.ge(2));
    expect(solver.optimizeEach(UP).map(({ value }) => value)).toEqual([2n, 3n]);
  });

  test('gives a script the model of one objective after another', () => {
    const checks = '(check-sat) (get-objectives) (get-value (x)) (check-sat) (get-value (x))';
    expect(run(`(set-option :opt.priority box) ${TRIANGLE} (minimize x) (maximize x) (maximize y) ${checks}`)).toBe(
      'sat (objectives (x 1) (x 3) (y 3) ) ((x 1)) sat ((x 3))',
    );
  });
});

describe('a Pareto front', () => {
  const valuesOf = (points) => Array.from(points, ({ value }) => value.join()).sort();

  test('has each best trade-off once, and leaves the solver free', async () => {
    const solver = triangle();
    const front = solver.paretoFront(UP);
    const points = [];
    for await (const point of solver.paretoFrontAsync(UP, { assumptions: [x.neq(2)] })) points.push(point);
    expect(valuesOf(points)).toEqual(['1,3', '3,1']);
    solver.assertSoft(y.ge(2));
    expect(valuesOf(solver.paretoFront(UP))).toEqual(['1,3', '2,2']);
    solver.assert(false);
    expect(valuesOf(front)).toEqual(['1,3', '2,2', '3,1']);
    expect(valuesOf(solver.paretoFront(UP))).toEqual([]);
  });

  test('may have no end, or no point', () => {
    const endless = solverOf(x.add(y).le(0)).paretoFront(UP);
    const points = Array.from({ length: 5 }, () => endless.next().value.value);
    expect(points.map(([a, b]) => a + b)).toEqual([0n, 0n, 0n, 0n, 0n]);
    expect(new Set(points.map(String)).size).toBe(5);
    expect(() => [...solverOf(x.le(0)).paretoFront(UP)]).toThrow(IncompleteError);
  });

  test('starts again in a script once it is exhausted, or the problem changes', () => {
    const checks = (count) => '(check-sat)'.repeat(count);
    const script = `(set-option :opt.priority pareto) ${TRIANGLE} (maximize x) (maximize y)`;
    expect(run(`${script} ${checks(5)} (assert (< x 3)) ${checks(3)}`)).toBe('sat sat sat unsat sat sat sat unsat');
  });
});

test('a negative weight rewards a violation', () => {
  const solver = solverOf(or(p, q));
  solver.assertSoft(p, { weight: -3 });
  solver.assertSoft(q, { weight: -2 });
  solver.assertSoft(not(q), { weight: 0 });
  const { penalty, model } = solver.optimize();
  expect([`${penalty}`, model.get(p), model.get(q)]).toEqual(['-3', false, true]);
});

describe('a search that stops early', () => {
  test('stops within the gap, and goes on to the next objective', () => {
    const solver = hardAtTheTop();
    const result = solver.optimize([{ maximize: x }, { minimize: y }], { gap: 0.01, assumptions: [y.ge(0)] });
    expect(result).toMatchObject({ status: 'unknown', reason: 'within the gap', objective: 0 });
    expect(result.bound.toNumber()).toBeGreaterThanOrEqual(1000);
    expect(result.bound.toNumber()).toBeLessThanOrEqual(1.01 * Number(result.value[0]));
    expect(result.value[1]).toBe(0n);
  });

  test('answers sat in a script, with an interval', () => {
    const commands = '(set-option :opt.gap 0.001) (maximize x) $& (get-objectives)';
    expect(run(hardAtTheTop().toSmtLib().replace('(check-sat)', commands))).toBe(
      'sat (objectives (x (interval 1000 1001)) )',
    );
  });

  test('shows value and bound as it goes, and ends with them', async () => {
    const controller = new AbortController();
    const seen = [];
    const result = await hardAtTheTop().maximizeAsync(x, {
      signal: controller.signal,
      onModel: (model, { value }) => seen.push([model.get(x), value.numerator]),
      onProgress: ({ standing }) => `${standing?.value} ${standing?.bound}` === '1000 1001' && controller.abort(),
    });
    expect(result).toMatchObject({ reason: 'aborted', value: 1000n, bound: Rational.from(1001) });
    expect(seen.map(([own]) => own)).toEqual(seen.map(([, told]) => told));
  });

  test('names a soft group that the call does not list', () => {
    const solver = solverOf(x.between(0, 3));
    solver.assertSoft(x.eq(2), { group: 'taste' });
    const objectives = new Set();
    solver.maximize(x, { hint: [x.eq(0)], onModel: (_, { objective }) => objectives.add(objective) });
    expect([...objectives]).toEqual(['taste']);
  });
});

describe('a hint', () => {
  const items = Array.from({ length: 6 }, (_, k) => bool(`item${k}`));
  const count = sum(items.map((item) => ite(item, 1, 0)));
  const firstModel = (solver, hint) => {
    const models = [];
    expect(solver.minimize(x, { hint, onModel: (model) => models.push(model) }).value).toBe(2n);
    return models[0];
  };

  test('is the first model, as far as it fits', () => {
    const solver = solverOf(count.eq(x), x.ge(2), y.between(0, 50));
    const old = solverOf(count.eq(x), x.eq(5), not(items[2]), y.eq(41), int('other').eq(1)).check().model;
    expect([x, y, ...items].map((e) => firstModel(solver, old).get(e))).toEqual(
      [x, y, ...items].map((e) => old.get(e)),
    );
    expect(firstModel(solver, [x.eq(0), y.eq(17)]).get(y)).toBe(17n);
    expect(firstModel(solver, solverOf(bool('y'), x.eq(4)).check().model).get(x)).toBe(4n);
  });

  test('is set-initial-value in a script', () => {
    const hints = '(declare-const z Int) (assert (< 0 z 99)) (set-initial-value z 7) (set-initial-value z 42)';
    expect(run(`${TRIANGLE} ${hints} (assert-soft (> x 0)) (check-sat) (get-value (z))`)).toBe('sat ((z 42))');
  });
});

test.each([
  [(solver) => solver.minimize(x, { gap: -1 }), 'gap must be 0 or more'],
  [(solver) => solver.minimize(x, { hint: { x: 1 } }), 'hint must be a model or a list of formulas'],
  [(solver) => solver.paretoFront([]), 'at least one objective'],
  [(solver) => solver.paretoFront(UP, { gap: 1 }), 'has no option gap'],
  [(solver) => solver.optimizeEach(x), 'a list of objectives'],
])('refuses %s', (call, message) => {
  const solver = triangle();
  expect(() => call(solver)).toThrow(message);
  expect(solver.maximize(x).value).toBe(3n);
});

test('a script is told which priorities there are', () => {
  expect(run('(set-option :opt.priority best)')).toMatch('lex, box or pareto');
});
