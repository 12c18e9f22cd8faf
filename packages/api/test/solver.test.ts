import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as dpllt from 'dpllt';
import allDifferent, { ALL_DIFFERENT } from '../../../examples/plugins/all-different.js';
import { having, pigeonhole } from './support.js';

const { Bool, IncompleteError, Int, Rational, Real, ScriptError, Solver, SortError, Unsupported, and, array } = dpllt;
const { bool, declareFunction, declareSort, distinct, exists, forall, fromOperator, int, not, or, real } = dpllt;
const { filledArray, runScript } = dpllt;

const [x, y, r, p, q] = [int('x'), int('y'), real('r'), bool('p'), bool('q')];

function solverOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver;
}

describe('names', () => {
  test('one name is one constant, function or sort', () => {
    having('unsat', solverOf(int('x').lt(int('x'))).check());
    const image = () => declareFunction('f', [declareSort('U')], Int)(declareSort('U').constant('a'));
    having('unsat', solverOf(image().neq(image())).check());
  });

  test('a name has one sort, until its scope is popped', () => {
    const solver = new Solver();
    solver.push();
    solver.assert(x.gt(0));
    expect(() => solver.assert(real('x').lt(1))).toThrow('x has sort Int in this solver');
    solver.pop();
    solver.assert(real('x').between(0.25, 0.25));
    expect(having('sat', solver.check()).model.get(real('x'))).toEqual(Rational.from('1/4'));
  });

  test('a refused assertion leaves no trace', () => {
    const solver = solverOf(p);
    expect(() => solver.assert([not(p), x.pow(300).eq(1)])).toThrow(Unsupported);
    solver.assert(bool('x'));
    expect(solver.assertions.map(String)).toEqual(['p', 'x']);
    having('sat', solver.check());
  });
});

describe('models', () => {
  test('outlive the changes to their solver', () => {
    const solver = new Solver();
    const models = [];
    for (let i = 0; i < 500; i++) {
      solver.push();
      solver.assert([int(`v${i}`).gt(i), int(`v${i}`).add(x).eq(0), x.ge(-i - 1)]);
      models.push(having('sat', solver.check()).model);
      solver.pop();
    }
    models.forEach((model, i) =>
      expect(model.entries()).toEqual([
        [`v${i}`, BigInt(i + 1)],
        ['x', BigInt(-i - 1)],
      ]),
    );
  });

  test('give functions, arrays and members of declared sorts', () => {
    const Node = declareSort('Node');
    const [a, b, c] = ['a', 'b', 'c'].map((name) => Node.constant(name));
    const weight = declareFunction('weight', [Node], Real);
    const memory = array('memory', Int, Node);
    const formulas = [a.eq(c), weight(a).eq(0.5), weight(b).eq(2), memory.select(3).eq(b), memory.select(4).eq(a)];
    const { model } = having('sat', solverOf(...formulas).check());
    const [first, second] = [model.get(a), model.get(b)];
    expect(first).toMatch(/^Node#\d+$/);
    expect([model.get(c) === first, second === first]).toEqual([true, false]);
    expect(model.get(weight).entries).toContainEqual([[second], Rational.from(2)]);
    const { entries, otherwise } = model.get(memory);
    expect([3n, 4n].map((index) => new Map(entries).get(index) ?? otherwise)).toEqual([second, first]);
    expect(`${model}`).toContain(`a = ${first}\n`);
    expect(`${model}`).toMatch(/weight = \{.*Node#\d: 1\/2, .*else: 0\}/);
  });
});

describe('cores', () => {
  test('name assertions and assumptions', () => {
    const solver = solverOf(x.add(y).eq(10));
    solver.assert([x.gt(y.mul(3)), x.gt(0)], { name: 'mostly x' });
    solver.assert(p, { name: 'unrelated' });
    const large = y.gt(2);
    const result = having('unsat', solver.check({ assumptions: [q, large] }));
    expect(result).toMatchObject({ core: ['mostly x'], isMinimal: false });
    expect(result.failedAssumptions).toEqual([large]);
    having('sat', solver.check());
  });

  test('are minimal on request', () => {
    const literal = fc.tuple(fc.nat(3), fc.boolean()).map(([i, sign]) => (sign ? bool(`b${i}`) : not(bool(`b${i}`))));
    const clauses = fc.array(fc.array(literal, { minLength: 1, maxLength: 3 }).map(or), {
      minLength: 14,
      maxLength: 24,
      size: 'max',
    });
    fc.assert(
      fc.property(clauses, (formulas) => {
        const solver = new Solver();
        formulas.slice(4).forEach((formula, i) => solver.assert(formula, { name: `${i + 4}` }));
        const result = solver.check({ assumptions: formulas.slice(0, 4), minimalCore: true });
        fc.pre(result.status === 'unsat');
        const core = [...result.core.map((name) => formulas[name]), ...result.failedAssumptions];
        expect(result.isMinimal).toBe(true);
        having('unsat', solverOf(...core).check());
        core.forEach((_, i) => having('sat', solverOf(...core.toSpliced(i, 1)).check()));
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe('solutions', () => {
  test('are each found once, whatever the other unknowns do', () => {
    const solver = solverOf(x.between(1, 3), y.gt(x), p.implies(x.eq(2)));
    const found = Array.from(solver.solutions([x, p]), (model) => `${model.get(x)} ${model.get(p)}`);
    expect(found.sort()).toEqual(['1 false', '2 false', '2 true', '3 false']);
    expect([...solver.solutions([x.mod(2)], { assumptions: [not(p)] })]).toHaveLength(2);
    expect([...solver.solutions([])]).toHaveLength(1);
  });

  test('over a declared sort are the ways to be equal', () => {
    const members = ['a', 'b', 'c', 'd'].map((name) => declareSort('U').constant(name));
    expect([...new Solver().solutions(members)]).toHaveLength(15);
  });

  test('come on demand, and leave the solver alone', () => {
    const solver = solverOf(x.gt(0));
    const [first, second] = solver.solutions([x]);
    expect(first.get(x)).not.toBe(second.get(x));
    having('sat', solver.check({ assumptions: [x.eq(first.get(x))] }));
  });

  test('do not pretend to be complete', () => {
    expect(() => [...solverOf(x.gt(0)).solutions([x], { timeoutMs: 5 })]).toThrow(IncompleteError);
  });
});

describe('SMT-LIB', () => {
  test('out and in again', () => {
    const Node = declareSort('Node');
    const next = declareFunction('next', [Node], Node);
    const [a, marks] = [Node.constant('a'), array('marks', Node, Bool)];
    const solver = solverOf(marks.eq(filledArray(Node, Bool, false).store(next(a), true)), r.mul(3).eq(x), x.eq(1));
    solver.assert(forall(y, or(y.lt(0), y.ge(x.sub(1)))));
    solver.assert(marks.select(a), { name: 'is marked' });
    const copy = new Solver();
    copy.addSmtLib(solver.toSmtLib());
    expect(having('sat', copy.check()).model.get(r)).toEqual(Rational.from('1/3'));
    expect(having('unsat', copy.check({ assumptions: [next(a).neq(a)] })).core).toEqual(['is marked']);
    expect(runScript(copy.toSmtLib())).toBe('sat\n');
  });

  test('any name can be written', () => {
    const names = ['and', 'a|b', 'a_b', 'x y', '', '1', 'let', 'select', 'back\\slash', '(', 'é'];
    const solver = solverOf(distinct(names.map(int)), ...names.map((name) => int(name).between(1, names.length)));
    expect(runScript(solver.toSmtLib())).toBe('sat\n');
  });

  test('a faulty script adds nothing', () => {
    const solver = new Solver();
    expect(() => solver.addSmtLib('(assert false)\n(assert z)')).toThrow(ScriptError);
    expect(() => solver.addSmtLib('(assert false)\n(assert z)')).toThrow(/line 2.*unknown symbol z/);
    having('sat', solver.check());
  });
});

test('quantifiers bind only their own variables', () => {
  const isEven = exists(y, y.mul(2).eq(x));
  const { model } = having('sat', solverOf(isEven, x.between(3, 4), y.eq(9)).check());
  expect([model.get(x), model.get(y), model.get(isEven)]).toEqual([4n, 9n, true]);
  having('unsat', solverOf(forall(x, isEven)).check());
});

test("a plugin's operator takes one line", () => {
  const allDiffer = fromOperator(ALL_DIFFERENT, Int, Bool);
  const solver = new Solver({ theories: [allDifferent], debug: true });
  solver.assert([allDiffer(x, y, 2), x.between(1, 2), y.between(1, 3)]);
  const { model } = having('sat', solver.check());
  expect([model.get(x), model.get(y)]).toEqual([1n, 3n]);
  expect(() => fromOperator(ALL_DIFFERENT, Real, Bool)(r)).toThrow(SortError);
  expect(() => new Solver().assert(allDiffer(x, y))).toThrow(/all-different.*theories/);
});

test('learned clauses survive from check to check', () => {
  const solver = solverOf(p.implies(and(pigeonhole(5).all)));
  having('unsat', solver.check({ assumptions: [p] }));
  const { conflicts } = solver.statistics();
  expect(conflicts).toBeGreaterThan(20);
  solver.assert(q);
  having('unsat', solver.check({ assumptions: [p] }));
  expect(solver.statistics().conflicts).toBeLessThan(conflicts + 2);
});

test('the search can be traced', () => {
  const events = [];
  const solver = new Solver({ trace: (event) => events.push(dpllt.describeEvent(event)) });
  solver.assert(pigeonhole(2).all);
  having('unsat', solver.check());
  expect(events.join('\n')).toContain('p0h0');
});

describe('long runs', () => {
  const hard = () => solverOf(p.implies(and(pigeonhole(13).all)));

  test('stop at the timeout', async () => {
    const solver = hard();
    expect(solver.check({ assumptions: [p], timeoutMs: 20 })).toEqual({ status: 'unknown', reason: 'timeout' });
    expect(await solver.checkAsync({ assumptions: [p], timeoutMs: 20 })).toEqual({
      status: 'unknown',
      reason: 'timeout',
    });
    having('sat', solver.check());
  });

  test('report progress side by side, and stop when aborted', async () => {
    const controller = new AbortController();
    const solvers = [hard(), hard()];
    const conflicts = [0, 0];
    const runs = solvers.map((solver, i) => {
      const onProgress = ({ statistics }) => {
        conflicts[i] = statistics.conflicts;
        if (conflicts.every((count) => count > 0)) controller.abort();
      };
      return solver.checkAsync({ assumptions: [p], signal: controller.signal, onProgress });
    });
    expect(() => solvers[0].assert(q)).toThrow('busy');
    await expect(solvers[0].checkAsync()).rejects.toThrow('busy');
    for (const run of runs) expect(await run).toEqual({ status: 'unknown', reason: 'aborted' });
    having('sat', await solvers[0].checkAsync());
  });

  test('do not start on an aborted signal', async () => {
    expect(await solverOf(p).checkAsync({ signal: AbortSignal.abort() })).toEqual({
      status: 'unknown',
      reason: 'aborted',
    });
  });

  test('survive a callback that throws', async () => {
    const solver = hard();
    const onProgress = () => expect.fail('from the callback');
    await expect(solver.minimizeAsync(x, { assumptions: [p], onProgress })).rejects.toThrow('from the callback');
    expect(() => solver.pop()).toThrow(RangeError);
    having('sat', solver.check());
  });
});

test.each([
  [(solver) => solver.assert(x), 'assert expects sort Bool'],
  [(solver) => solver.assert(p, q), 'the last argument of assert must be options'],
  [(solver) => solver.assert(p, 'name'), 'must be options: { name }'],
  [(solver) => solver.assert(p, { name: 3 }), 'a name must be a string'],
  [(solver) => solver.assertSoft(p, { weight: 'heavy' }), 'not a number'],
  [(solver) => solver.check([p]), 'must be options: { assumptions,'],
  [(solver) => solver.check({ timeout: 5 }), 'check has no option timeout'],
  [(solver) => solver.assertSoft(p, 3), 'must be options: { weight, group }'],
  [(solver) => solver.check({ assumptions: p }), 'must be a list'],
  [(solver) => solver.check({ assumptions: [x] }), 'an assumption expects sort Bool'],
  [(solver) => solver.check({ timeoutMs: NaN }), 'timeoutMs'],
  [(solver) => solver.pop(), 'cannot pop'],
  [(solver) => solver.minimize(p), 'minimize expects Int or Real'],
  [(solver) => solver.minimize(x.pow(300)), 'past the limit'],
  [(solver) => solver.optimize([x]), 'an objective is one of'],
  [(solver) => solver.optimize([{ soft: 'typo' }]), "no soft constraint is in the group 'typo'"],
  [(solver) => solver.solutions([array('a', Int, Int)]), 'cannot enumerate'],
  [() => new Solver({ theories: [{}] }), 'list of plugins'],
])('refuses %s, and stays usable', (misuse, message) => {
  const solver = solverOf(not(p));
  expect(() => misuse(solver)).toThrow(message);
  having('sat', solver.check());
});
