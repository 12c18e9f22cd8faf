import { Algebraic, Int, Rational, Real, Solver, Unsupported, array, declareFunction, forall } from 'dpllt';
import { int, real, runScript, sum } from 'dpllt';
import { describe, expect, test } from 'vitest';

const [a, b, c] = ['a', 'b', 'c'].map(int);
const [x, y, z] = ['x', 'y', 'z'].map(real);

function solverOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver;
}

const check = (...formulas) => solverOf(...formulas).check();
const rootOf = (n) => check(x.pow(2).eq(n), x.gt(0)).model.get(x.exact());
const f = declareFunction('f', [Real], Real);

test.each([
  ['a factoring', 'sat', [a.mul(b).eq(10403), a.between(2, b)]],
  ['the factoring of a prime', 'unsat', [a.mul(b).eq(10007), a.between(2, b)]],
  ['three cubes', 'sat', [sum(a.pow(3), b.pow(3), c.pow(3)).eq(29)]],
  ['a whole root of 2', 'unsat', [a.mul(a).eq(2)]],
  ['two squares with bounds', 'unsat', [a.pow(2).add(b.pow(2)).eq(1003)]],
  ['a remainder as large as its divisor', 'unsat', [b.gt(0), a.mod(b).ge(b)]],
  ['a negative divisor', 'sat', [a.div(b).eq(-3), a.mod(b).eq(2), b.lt(-4)]],
  ['a division by zero', 'sat', [b.eq(c), c.mul(c).le(0), a.div(b).eq(7), a.mod(b).eq(-1)]],
  ['two values for one division by zero', 'unsat', [y.mul(y).le(0), z.eq(y.mul(x)), x.div(y).neq(x.div(z))]],
  ['quotients that differ, unless both are 0/0', 'sat', [x.div(x).eq(1), y.div(x).gt(x.pow(2).add(1)), y.mul(x).le(3)]],
  ['a negative square of a sum', 'unsat', [x.sub(y).pow(2).lt(0)]],
  ['the inequality of the means', 'unsat', [x.pow(2).add(y.pow(2)).lt(x.mul(y).mul(2))]],
  [
    "Motzkin's polynomial",
    'unsat',
    [
      x
        .pow(4)
        .mul(y.pow(2))
        .add(x.pow(2).mul(y.pow(4)), 1)
        .lt(x.mul(y).pow(2).mul(3)),
    ],
  ],
  ['a circle and a cubic', 'sat', [x.pow(2).add(y.pow(2)).eq(3), y.eq(x.pow(3).sub(x, 1))]],
  ['an irrational floor', 'sat', [x.pow(2).eq(2), x.mul(100).floor().eq(141)]],
  ['a function at irrational points', 'sat', [x.pow(2).eq(2), y.pow(2).eq(2), f(x).neq(f(y))]],
  ['a function at three roots of 2', 'unsat', [x, y, z].flatMap((each, i) => [each.pow(2).eq(2), f(each).eq(i)])],
  ['an array', 'unsat', [a.eq(b), array('m', Int, Int).store(a.mul(c), 1).select(c.mul(b)).eq(2)]],
  ['an axiom about products', 'unsat', [forall([x], f(x).ge(x.mul(x))), f(y).lt(0)]],
])('%s is %s', (_, status, formulas) => {
  expect(check(...formulas).status).toBe(status);
});

test('a product may come after linear checks, under any solver for them, and go again', () => {
  for (const linear of [[a.le(b)], [a.add(b, c).le(900)], [a, b].map((each) => each.between(0, 9))]) {
    const solver = solverOf(...linear);
    expect(solver.check().status).toBe('sat');
    solver.push();
    solver.assert([a.mul(b).eq(35), b.mod(a).eq(2)]);
    const { model } = solver.check();
    expect(model.get(a) * model.get(b)).toBe(35n);
    solver.pop();
    solver.assert(a.eq(0));
    expect(solver.check().status).toBe('sat');
  }
});

test('a core leaves out what does not matter', () => {
  const script = `(set-option :produce-unsat-cores true) (declare-const x Real) (declare-const y Real) (declare-const z Real)
    (assert (! (< (+ (* x x) (* y y)) 1) :named disc)) (assert (! (> (* z z) x) :named other))
    (assert (! (> (* x y) 1) :named hyperbola)) (check-sat) (get-unsat-core)`;
  expect(runScript(script)).toBe('unsat\n(disc hyperbola)\n');
});

describe('an irrational value', () => {
  test('is never handed out as a Rational', () => {
    const { model } = check(x.pow(2).eq(2), x.gt(0));
    expect(() => model.get(x)).toThrow(/1\.41.* is irrational.*x\.exact\(\)/);
    expect(model.get(x.pow(2))).toEqual(Rational.from(2));
    expect(`${model}`).toBe('x = (root-obj (+ (^ x 2) (- 2)) 2)');
  });

  test('is compared and approximated exactly', () => {
    const root = rootOf(2);
    expect(root).toBeInstanceOf(Algebraic);
    expect([root.rational, root.polynomial, root.toNumber()]).toEqual([undefined, [-2n, 0n, 1n], Math.SQRT2]);
    expect([root.compare('1.4142'), root.compare(rootOf(3)), root.compare(rootOf(2))]).toEqual([1, -1, 0]);
    expect(root.toFixed(30)).toBe('1.414213562373095048801688724210');
    const [low, high] = root.bounds('1e-500');
    expect([root.compare(low), root.compare(high), high.sub(low).compare(Rational.from('1e-500'))]).toEqual([
      1, -1, -1,
    ]);
    expect(() => root.bounds(0)).toThrow(RangeError);
    expect(() => root.toFixed(-1)).toThrow(RangeError);
  });

  test('has the same interface as a fraction', () => {
    const third = check(x.mul(3).eq(-1)).model.get(x.exact());
    expect([`${third.rational}`, third.toFixed(3), third.toFixed(), third.polynomial]).toEqual([
      '-1/3',
      '-0.333',
      '0',
      [1n, 3n],
    ]);
  });

  test('can go back into a problem', () => {
    const root = Real.value(rootOf(2));
    expect(check(x.gt(root), x.mul(x).le(2)).status).toBe('unsat');
    expect(check(x.add(y).eq(root), x.sub(y).eq(1)).model.get(x.exact()).toFixed(4)).toBe('1.2071');
    const roots = [...solverOf(x.pow(3).eq(x.mul(2))).solutions([x])].map((model) => model.get(x.exact()));
    expect(roots.sort((p, q) => p.compare(q)).map((each) => each.toFixed(1))).toEqual(['-1.4', '0.0', '1.4']);
  });

  test.each([
    ['(root-obj (- (* x x x) (* 2 x)) 1)', '(root-obj (+ (^ x 2) (- 2)) 1)'],
    ['(root-obj (- (* x x) 4) 2)', '2.0'],
    ['(root-obj (+ (* x x) 1) 1)', 'has 0 real roots'],
    ['(root-obj 3 1)', 'takes a polynomial in x'],
    ['(root-obj (^ x 999) 1)', 'at most 256'],
  ])('is read from %s', (term, reply) => {
    expect(runScript(`(declare-const r Real) (assert (= r ${term})) (check-sat) (get-value (r))`)).toContain(reply);
  });
});

test.each([
  [[a.add(b).eq(101)], a.mul(b), '2550'],
  [[a.between(1, 50)], Int.value(1000).mod(a), '40'],
  [[x.add(y).eq(7)], x.mul(y), '49/4'],
])('given %s, the most that %s can be is %s', (formulas, objective, most) => {
  const { status, model } = solverOf(...formulas).maximize(objective);
  expect([status, `${model.get(objective)}`]).toEqual(['optimal', most]);
});

test('an irrational optimum is enclosed', () => {
  const { status, reason, model } = solverOf(x.mul(x).le(2)).maximize(x);
  expect([status, reason]).toEqual(['unknown', expect.stringContaining('irrational')]);
  expect(model.get(x).toNumber()).toBeCloseTo(Math.SQRT2, 10);
});

describe('limits', () => {
  test('refuse a high degree, and lose nothing', () => {
    const solver = solverOf(a.pow(256).eq(1));
    expect(() => solver.assert(a.pow(2 ** 40).eq(1))).toThrow(Unsupported);
    expect(() => a.pow(-1)).toThrow(RangeError);
    expect(solver.check().status).toBe('sat');
  });

  test('leave a large product as it is', () => {
    const total = sum(Array.from({ length: 30 }, (_, i) => int(`n${i}`)));
    expect(check(total.pow(4).lt(0)).status).toBe('unsat');
  });

  test('end a search that never would, in time', async () => {
    const solver = solverOf(a.pow(3).add(b.pow(3)).eq(c.pow(3)), a.gt(0), b.gt(0));
    expect(await solver.checkAsync({ timeoutMs: 200 })).toMatchObject({ status: 'unknown', reason: 'timeout' });
  });
});
