import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import * as dpllt from 'dpllt';
import { having } from './support.js';

const { Bool, Int, Rational, Real, Solver, SortError, and, array, arraySort, atLeast, atMost, bool } = dpllt;
const { declareFunction, declareSort, distinct, exactly, exists, filledArray, forall, implies, int, ite } = dpllt;
const { not, or, real, substitute, sum } = dpllt;

const [x, y, r, p, q] = [int('x'), int('y'), real('r'), bool('p'), bool('q')];
const f = declareFunction('f', [Int, Bool], Real);
const a = array('a', Int, Int);

function modelOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return having('sat', solver.check()).model;
}

test.each([
  [x.add(y).eq(10), 'x + y = 10'],
  [x.sub(y.sub(1)).mul(2).le(y.neg()), '(x - (y - 1)) * 2 <= -y'],
  [x.sub(y).sub(-1), 'x - y - -1'],
  [r.add(x).div('1/3'), '(r + x) / (1/3)'],
  [x.div(2).mod(3).between(0, y), '0 <= x div 2 mod 3 <= y'],
  [implies(and(p, or(q, not(x.lt(1)))), not(p)), 'p and (q or not (x < 1)) implies not p'],
  [implies(implies(p, q), p), '(p implies q) implies p'],
  [p.eq(x.neq(y)), 'p = (x != y)'],
  [distinct(x, y, 3), 'distinct(x, y, 3)'],
  [ite(p, f(x, true), 0), 'ite(p, f(x, true), 0)'],
  [a.store(x, 1).select(y.add(1)), 'a[x := 1][y + 1]'],
  [and(p, forall([x, y], exists(r, r.gt(x)))), 'p and (forall x, y. exists r. r > x)'],
  [atMost([p, q], 1), 'atMost(p, q, 1)'],
])('prints %s', (expr, text) => {
  expect(`${expr}`).toBe(text);
  expect(inspect(expr)).toBe(text);
});

describe('values', () => {
  const model = modelOf(x.eq(-7), y.eq(2n ** 70n), r.eq(0.1), p, not(q));

  test.each([
    [x.add(1, 2n, '3'), -1n],
    [y.mul(y), 2n ** 140n],
    [x.div(2), -4n],
    [x.mod(-2), 1n],
    [x.abs().neg(), -7n],
    [r.mul(3), Rational.from('3/10')],
    [x.div(Real.value(2)), Rational.from(-3.5)],
    [x.mul(Rational.from('1/7')), Rational.from(-1)],
    [r.sub(1).floor(), -1n],
    [Int.value(10).sub(1, 2), 7n],
    [r.mul(10).isInteger(), true],
    [x.lt(-6.5), true],
    [x.eq('-15/2'), false],
    [sum([x, r], 1), Rational.from(-5.9)],
    [sum(), 0n],
    [and(), true],
    [or([]), false],
    [p.xor(q).and(true, q.not()).or(false), true],
    [ite(q, 1, x), -7n],
    [ite(p, false, true), false],
    [distinct([x]), true],
    [distinct(x, r, -7), false],
    [filledArray(Int, Real, 1).store(2, r).select(x.add(9)), Rational.from(0.1)],
    [filledArray(Int, Bool, false).store(x, true), { entries: [[-7n, true]], otherwise: false }],
    [
      substitute(x.sub(y), [
        [x, y],
        [y, 1],
      ]),
      2n ** 70n - 1n,
    ],
    [int('unmentioned'), 0n],
  ])('%s', (expr, value) => expect(model.get(expr)).toEqual(value));
});

test.each([
  [() => x.add(p), SortError, 'add expects Int or Real, not p of sort Bool'],
  [() => x.add(undefined), SortError, 'not undefined'],
  [() => x.mul(0.5), SortError, 'mul expects an Int, not 1/2'],
  [() => x.eq(NaN), RangeError, 'NaN'],
  [() => x.eq(2 ** 53), RangeError, 'not a safe integer'],
  [() => x.le('y'), RangeError, "'y' is not a number"],
  [() => x.eq(true), SortError, 'eq expects Int or Real, not true'],
  [() => and(p, x), SortError, 'and expects sort Bool, not x of sort Int'],
  [() => ite(p, q, x), SortError, 'ite expects sort Bool'],
  [() => f(x), SortError, 'f takes (Int Bool), but was given 1'],
  [() => f(r, p), SortError, 'f expects sort Int, not r of sort Real'],
  [() => a.select(p), SortError, 'select expects sort Int'],
  [() => a.eq(array('b', Int, Real)), SortError, 'expects sort (Array Int Int)'],
  [() => declareSort('A').constant('a').eq(declareSort('B').constant('b')), SortError, 'expects sort A'],
  [() => declareSort('Int'), SortError, 'built-in'],
  [() => declareSort('A').value('A#0'), SortError, 'no values'],
  [() => forall(x.add(1), p), SortError, 'expects a constant'],
  [() => atMost(1, [p]), TypeError, 'a list of formulas, and then a count'],
  [() => atMost([p], 0.5), RangeError, 'whole number'],
  [() => int(3), TypeError, 'a name must be a string'],
  [() => arraySort('Int', Int), TypeError, 'expected a sort'],
  [() => x < y, TypeError, 'use methods'],
])('refuses %s', (build, kind, message) => {
  expect(build).toThrow(kind);
  expect(build).toThrow(message);
});

test('a binder captures nothing that is substituted into it', () => {
  const formula = substitute(exists(x, x.gt(y)), [[y, x]]);
  expect(modelOf(formula, x.eq(5)).get(formula)).toBe(true);
});

test('counts are right for every input, under both polarities', () => {
  const model = modelOf(p);
  for (const size of [0, 1, 2, 3, 5, 7, 10, 11]) {
    const step = size > 7 ? 13 : 1;
    for (let bits = 0; bits < 2 ** size; bits += step) {
      const inputs = Array.from({ length: size }, (_, i) => ((bits >> i) & 1 ? not(bool(`b${i}`)) : bool(`b${i}`)));
      const ones = inputs.filter((input) => model.get(input)).length;
      for (let count = -1; count <= size + 1; count++) {
        const found = [atMost, atLeast, exactly].map((relate) => model.get(relate(inputs, count)));
        expect(found).toEqual([ones <= count, ones >= count, ones === count]);
      }
    }
  }
});

test('a count propagates without search', () => {
  const inputs = Array.from({ length: 200 }, (_, i) => bool(`b${i}`));
  const solver = new Solver();
  solver.assert(atMost(inputs, 7));
  having('unsat', solver.check({ assumptions: inputs.filter((_, i) => i % 25 === 3) }));
  expect(solver.statistics().conflicts).toBeLessThan(2);
});

test('expressions may be deep, long or heavily shared', () => {
  let [deep, shared] = [x, x];
  for (let i = 0; i < 50_000; i++) deep = deep.add(1);
  for (let i = 0; i < 100; i++) shared = shared.add(shared);
  const long = sum(new Array(200_000).fill(y));
  const model = modelOf(deep.eq(50_001), long.eq(400_000));
  expect([deep, shared, y].map((expr) => model.get(expr))).toEqual([50_001n, 2n ** 100n, 2n]);
  for (const expr of [deep, shared, long]) expect(`${expr}`).toMatch(/^.{2000,2100}\.\.\.$/);
});
