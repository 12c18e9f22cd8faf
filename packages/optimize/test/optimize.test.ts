import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as dpllt from 'dpllt';
import allDifferent, { ALL_DIFFERENT } from '../../../examples/plugins/all-different.js';
import { having, pigeonhole } from '../../api/test/support.js';

const { Bool, Int, Rational, Real, Solver, and, array, bool, declareFunction, distinct, exists, forall } = dpllt;
const { fromOperator, int, ite, not, or, real, runScript, sum } = dpllt;

const [x, y, r, s, p] = [int('x'), int('y'), real('r'), real('s'), bool('p')];
const f = declareFunction('f', [Real], Real);
const a = array('a', Int, Int);

function solverOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver;
}

/** The result in a word or a number. */
function summary({ status, value, bound, reason }) {
  if (status === 'optimal') return `${value}`;
  return status === 'not-attained' ? `towards ${bound}` : (reason ?? status);
}

test.each([
  [r.add(s), [r.mul(3).add(s).le(2), s.le(1)], '4/3'],
  [r, [r.lt(2.5)], 'towards 5/2'],
  [r, [or(r.lt(3), r.eq(3))], '3'],
  [r, [or(r.le(1), r.gt(7))], 'unbounded'],
  [r, [r.le(3), r.neq(3)], 'towards 3'],
  [x, [x.mul(3).lt(10n ** 30n)], '333333333333333333333333333333'],
  [x, [x.mul(2).eq(y.mul(3).add(1))], 'unbounded'],
  [x, [x.lt(0), x.gt(0)], 'unsat'],
  [x, [], 'unbounded'],
  [Int.value(4), [], '4'],
  [x.toReal().div(3).add(1), [x.le(7)], '10/3'],
  [x.add(r), [x.mul(2).le(2_000_001), r.lt(0.5)], 'towards 2000001/2'],
  [r, [r.le(x.toReal().div(7)), x.le(1_000_000), x.mod(5).eq(3)], '999998/7'],
  [r.sub(r.floor()), [], 'towards 1'],
  [x.mod(7).add(x.div(10)), [x.le(45)], '10'],
  [x.abs(), [x.between(-9, 4)], '9'],
  [ite(p, r, s.neg()), [r.le(1), s.gt(-2)], 'towards 2'],
  [f(r).sub(f(s)), [r.eq(s)], '0'],
  [f(r).sub(f(s)), [r.le(s)], 'unbounded'],
  [r, [f(r).neq(f(Real.value(1))), r.le(1)], 'towards 1'],
  [r.div(0).sub(s.div(0)), [r.eq(s)], '0'],
  [a.select(x), [a.select(y).le(5), x.between(y, y)], '5'],
  [a.store(x, 3).select(y), [a.select(y).le(1)], '3'],
  [y, [a.eq(a.store(x, y)), a.select(x).lt(9)], '8'],
  [x, [distinct(x, y, 9), x.le(y.add(1)), y.le(8)], '8'],
  [x, [exists(y, y.mul(4).eq(x)), x.lt(100)], '96'],
  [x, [exists(y, y.mul(4).eq(x))], 'unbounded'],
  [r, [forall(s, s.ge(1).implies(r.lt(s)))], 'towards 1'],
])('the most that %s can be, given %s', (objective, formulas, expected) => {
  const solver = solverOf(...formulas);
  expect(summary(solver.maximize(objective))).toBe(expected);
  expect(summary(solver.minimize(objective.neg())).replace('-', '')).toBe(expected);
});

test('plain checks confirm the optima of random problems', () => {
  const leaves = [x, y, r, s, f(r), f(s), a.select(x), a.select(y), x.mod(3), ite(p, x, r)];
  const linear = (choices) =>
    fc
      .array(fc.tuple(fc.constantFrom(...choices), fc.integer({ min: -3, max: 3 })), { minLength: 1, maxLength: 2 })
      .map((monomials) => sum(monomials.map(([leaf, factor]) => leaf.mul(factor))));
  const problem = fc.subarray(leaves, { minLength: 2, maxLength: 4 }).chain((choices) => {
    const atom = fc
      .tuple(linear(choices), fc.constantFrom('le', 'lt', 'ge', 'gt', 'eq', 'neq'), fc.integer({ min: -9, max: 9 }))
      .map(([left, relation, right]) => left[relation](right));
    const clause = fc.array(atom, { minLength: 1, maxLength: 2 }).map(or);
    return fc.tuple(linear(choices), fc.array(clause, { minLength: 4, maxLength: 9 }));
  });
  const seen = new Set();
  fc.assert(
    fc.property(problem, ([objective, formulas]) => {
      const solver = solverOf(...formulas);
      const { status, value, bound, model, reason } = solver.minimize(objective);
      const statusWith = (formula) => solverOf(...formulas, formula).check().status;
      seen.add(status);
      expect(reason).toBeUndefined();
      expect(solver.check().status).toBe(status === 'unsat' ? 'unsat' : 'sat');
      if (model) expect([model.get(and(formulas)), model.get(objective)]).toEqual([true, value]);
      if (status === 'optimal') expect(statusWith(objective.lt(value))).toBe('unsat');
      if (status === 'unbounded') expect(statusWith(objective.lt(-1e6))).toBe('sat');
      if (status !== 'not-attained') return;
      expect([objective.le(bound), objective.le(Real.value(bound).add(1e-6))].map(statusWith)).toEqual([
        'unsat',
        'sat',
      ]);
    }),
    { seed: 1, numRuns: 400 },
  );
  expect([...seen].sort()).toEqual(['not-attained', 'optimal', 'unbounded', 'unsat']);
});

test('objectives count in their order', () => {
  const solver = solverOf(x.add(y).le(10), x.between(0, 7), y.between(0, 7), r.gt(x));
  expect(solver.optimize([{ maximize: x }, { maximize: y }]).value).toEqual([7n, 3n]);
  expect(solver.optimize([{ maximize: y }, { maximize: x }], { assumptions: [y.lt(6)] }).value).toEqual([5n, 5n]);
  const result = having('not-attained', solver.optimize([{ maximize: x }, { minimize: r }, { minimize: y }]));
  expect([result.objective, result.bound, result.value[0]]).toEqual([1, Rational.from(7), 7n]);
});

test("a plugin's constraint is respected", () => {
  const solver = new Solver({ theories: [allDifferent] });
  solver.assert([fromOperator(ALL_DIFFERENT, Int, Bool)(x, y, 9), x.between(0, 9), y.between(0, 9)]);
  expect(summary(solver.maximize(x.add(y)))).toBe('15');
  expect(summary(solver.maximize(r, { assumptions: [r.lt(x)] }))).toBe('towards 8');
});

describe('soft constraints', () => {
  test('cost what trying every assignment says', () => {
    const flags = [0, 1, 2, 3, 4].map((i) => bool(`b${i}`));
    const everyModel = [...new Solver().solutions(flags)];
    const literal = fc.constantFrom(...flags, ...flags.map(not));
    const clause = fc.array(literal, { minLength: 1, maxLength: 2 }).map(or);
    const soft = fc.tuple(clause, fc.constantFrom(1, 1, 2, 3, 0.5, 20));
    const count = sum(flags.map((flag) => ite(flag, 1, 0)));
    fc.assert(
      fc.property(fc.array(soft, { maxLength: 30, size: 'max' }), clause, (softs, hard) => {
        const solver = solverOf(hard);
        for (const [formula, weight] of softs) solver.assertSoft(formula, { weight });
        const penaltyIn = (model) =>
          softs.reduce((total, [formula, weight]) => total + (model.get(formula) ? 0 : weight), 0);
        const models = everyModel.filter((model) => model.get(hard));
        const least = Math.min(...models.map(penaltyIn));
        const counts = models.filter((model) => penaltyIn(model) === least).map((model) => Number(model.get(count)));
        const { penalty, value, model } = having('optimal', solver.maximize(count));
        expect([penalty.toNumber(), penaltyIn(model), Number(value)]).toEqual([least, least, Math.max(...counts)]);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('come in groups, and go with their scope', () => {
    const solver = solverOf(x.between(0, 9));
    solver.assertSoft(x.le(3), { group: 'low' });
    solver.push();
    solver.assertSoft(x.ge(5), { group: 'high', weight: 4 });
    expect(solver.optimize().penalty).toEqual(Rational.from(4));
    expect(solver.optimize([{ soft: 'high' }, { soft: 'low' }, { minimize: x }]).value.map(String)).toEqual([
      '0',
      '1',
      '5',
    ]);
    solver.pop();
    expect(solver.maximize(x).value).toBe(3n);
  });
});

test('an unsatisfiable problem has its core', () => {
  const solver = new Solver();
  for (const [name, formula] of Object.entries({ low: x.lt(0), free: p, high: x.gt(0) }))
    solver.assert(formula, { name });
  expect(solver.minimize(x, { minimalCore: true })).toMatchObject({ status: 'unsat', core: ['low', 'high'] });
});

test('the best model so far comes with an interruption', async () => {
  const { housed, alone } = pigeonhole(13);
  const solver = solverOf(...alone, x.between(0, 14), ...housed.map((formula, i) => x.gt(i).implies(formula)));
  const controller = new AbortController();
  const values = [];
  const onModel = (model) => values.push(model.get(x)) && model.get(x) === 13n && controller.abort();
  const result = await solver.maximizeAsync(x, { signal: controller.signal, onModel });
  expect(result).toMatchObject({ status: 'unknown', reason: 'aborted', value: 13n });
  expect(values.every((value, i) => i === 0 || value > values[i - 1])).toBe(true);
  expect(solver.maximize(x, { timeoutMs: 0 })).toEqual({ status: 'unknown', reason: 'timeout' });
  having('sat', solver.check({ assumptions: [x.eq(0)] }));
});

describe('in SMT-LIB', () => {
  const run = (text) => runScript(`(declare-const x Int) (declare-const r Real) ${text}`).replace(/\n ?/g, ' ').trim();

  test.each([
    [
      '(assert (< x (- 3))) (maximize (+ x  1)) (check-sat) (get-objectives) (get-value (x))',
      'sat (objectives ((+ x 1) (- 3)) ) ((x (- 4)))',
    ],
    [
      '(minimize x) (maximize r) (check-sat) (get-objectives)',
      'sat (objectives (x (* (- 1) oo)) (r (interval (* (- 1) oo) oo)) )',
    ],
    ['(assert (> r 0.5)) (minimize r) (check-sat) (get-objectives)', 'sat (objectives (r (+ (/ 1.0 2.0) epsilon)) )'],
    [
      '(assert-soft (> x 2) :weight 3 :id a) (assert-soft (< x 0) :id a :weight 2) (minimize x) (check-sat) (get-objectives)',
      'sat (objectives (a 2) (x 3) )',
    ],
    ['(assert false) (minimize x) (check-sat) (get-objectives)', 'unsat (objectives (x (interval (* (- 1) oo) oo)) )'],
    [
      '(assert (<= 0 x 1)) (assert-soft (= x 0) :weight -3) (assert-soft (= x 1) :weight (- 2)) (check-sat) (get-objectives)',
      'sat (objectives ( (- 3)) )',
    ],
    ['(push) (maximize x) (assert-soft false) (pop) (check-sat) (get-objectives)', 'sat (objectives )'],
    ['(assert (< 0 x 9)) (maximize x) (check-sat-assuming ((< x 5))) (get-objectives)', 'sat (objectives (x 4) )'],
  ])('%s', (text, replies) => expect(run(text)).toBe(replies));

  test('the best model so far can be read after unknown', () => {
    const { housed, alone } = pigeonhole(13);
    const problem = solverOf(...alone, x.ge(0), x.gt(5).implies(and(housed))).toSmtLib();
    const commands = '(set-option :timeout 2000) (maximize x) $& (get-objectives) (get-value (x))';
    expect(runScript(problem.replace('(check-sat)', commands))).toMatch(
      /^unknown\n\(objectives\n \(x \(interval (\d) oo\)\)\n\)\n\(\(x \1\)\)\n$/,
    );
  });

  test.each([
    ['(minimize true)', 'minimize takes an Int or a Real'],
    ['(assert-soft true :weight x)', 'a weight must be a number'],
    ['(assert-soft true :size 1)', 'takes :weight and :id'],
    ['(check-sat) (minimize x) (get-objectives)', 'have changed'],
    ['(minimize (^ x 300)) (check-sat)', /past the limit.* unknown$/],
  ])('refuses %s', (text, message) => expect(run(text)).toMatch(message));
});
