import { describe, expect, test } from 'vitest';
import { Bool, Int, ScriptError, Solver, SortError, Unsupported, array, bool, declareFunction } from 'dpllt';
import { declareSort, fromOperator, fromSort, int, or, real, simplify } from 'dpllt';
import { Sort, SortFamily } from 'dpllt/plugin';
import { apply, declareWithAxioms, defineSort } from '@dpllt/api';
import allDifferent, { ALL_DIFFERENT } from '../../../examples/plugins/all-different.js';
import { having } from './support.js';

const [x, y] = [int('x'), int('y')];
const differ = fromOperator(ALL_DIFFERENT, Int, Bool, allDifferent);
const SCRIPT = '(declare-const x Int) (assert (all-different x 0))';

describe('a plugin that an expression carries', () => {
  test('is taken on after checks have begun, by every kind of search', () => {
    const solver = new Solver();
    solver.assert([x.between(0, 1), y.between(0, 1)], { name: 'box' });
    having('sat', solver.check());
    expect([...solver.solutions([x, y], { assumptions: [differ(x, y)] })].length).toBe(2);
    const assumptions = [x.ge(0), differ(x, y, 0)];
    expect(having('unsat', solver.check({ assumptions, minimalCore: true })).failedAssumptions.length).toBe(1);
  });

  test('is known to a model whose solver never met it', () => {
    const { model } = new Solver().check();
    expect(model.get(apply({ name: 'all-different', plugin: allDifferent }, [x, y], Bool))).toBe(false);
  });

  test('lets addSmtLib read its symbols, and until then the error says what to do', () => {
    const solver = new Solver();
    expect(() => solver.addSmtLib(SCRIPT)).toThrow(ScriptError);
    expect(() => solver.addSmtLib(SCRIPT)).toThrow(/line 1 column \d+: .*new Solver\(\{ theories/);
    expect(() => solver.addSmtLib('(declare-const b (_ BitVec 8))')).toThrow('new Solver({ theories');
    solver.assert(differ(x, 1));
    solver.addSmtLib(SCRIPT);
    having('unsat', solver.check({ assumptions: [x.between(0, 1)] }));
  });

  test('stays with an expression that is simplified or read from a script', () => {
    const reader = new Solver({ theories: [allDifferent] });
    reader.addSmtLib(SCRIPT);
    for (const formula of [reader.assertions[0], simplify(differ(x, 0))]) {
      having('unsat', new Solver().check({ assumptions: [formula, x.eq(0)] }));
    }
  });

  test('comes with a sort that is only a parameter', () => {
    const TAG = new Sort('Tag', { defaultValue: () => ({ text: 'tag' }), isInfinite: true });
    defineSort(TAG, { plugin: { ...allDifferent, sorts: [TAG] } });
    const solver = new Solver();
    solver.assert(array('a', fromSort(TAG), Int).neq(array('b', fromSort(TAG), Int)));
    expect(solver.toSmtLib()).not.toContain('declare-sort');
    expect(() => defineSort(TAG, {})).toThrow('defined already');
  });
});

test('a symbol that is applied wrongly is refused when it is asserted', () => {
  expect(() => new Solver().assert(apply('nonsense', [x], Bool))).toThrow(Unsupported);
  expect(() => new Solver().assert(apply('+', [x, y], Bool))).toThrow('+ gives sort Int, not Bool');
});

test('a declared sort can be a parameter of a family', () => {
  const SET = new SortFamily('Set', 1);
  const [first, second] = [0, 1].map(() => SET.of(declareSort('U').core));
  expect(first).toBe(second);
  expect(`${fromSort(first)}`).toBe('(Set U)');
});

test('the axioms of a function hold wherever it is used, and are not listed', () => {
  const successor = declareWithAxioms('next', [Int], Int, () => [successor(0).eq(1)]);
  const solver = new Solver();
  for (let round = 0; round < 2; round++) {
    solver.push();
    solver.assert(successor(x).eq(2));
    expect(solver.assertions.length).toBe(1);
    having('unsat', solver.check({ assumptions: [x.eq(0)], minimalCore: true }));
    solver.pop();
  }
  having('unsat', solver.check({ assumptions: [successor(0).eq(2)] }));
  having('sat', solver.check({ assumptions: [declareFunction('next', [Int], Int)(0).eq(2)] }));
});

test('a search that throws leaves its names free', async () => {
  const assumptions = [real('n').gt(0), 'no formula'];
  const solver = new Solver();
  expect(() => solver.check({ assumptions })).toThrow(SortError);
  expect(() => solver.solutions([], { assumptions })).toThrow(SortError);
  expect(() => solver.toSmtLib({ assumptions })).toThrow(SortError);
  await expect(solver.checkAsync({ assumptions })).rejects.toThrow(SortError);
  solver.assert(bool('n'));
  having('sat', solver.check());
});

test('an expression means the same after a pop has collected its term', () => {
  const [premium, cap] = [bool('premium'), x.le(10)];
  const solver = new Solver();
  solver.assert(premium);
  solver.assertSoft(or(premium, cap));
  for (let round = 0; round < 2; round++) {
    expect(having('optimal', solver.maximize(x, { assumptions: [cap] })).value).toBe(10n);
    solver.push();
    for (let i = 0; i < 100; i++) solver.assert(or(y.lt(i), y.gt(i + 1000)));
    solver.check();
    solver.pop();
  }
});

describe('consequences', () => {
  const [sport, manual, tow] = ['sport', 'manual', 'tow'].map(bool);
  const solver = new Solver();
  solver.assert([sport.implies(manual), manual.implies(x.eq(6))], { name: 'rules' });

  test('are the forced values, each with the choices that force it', async () => {
    const options = { assumptions: [sport, y.gt(0)] };
    const forced = [
      { expr: manual, value: true, because: [sport] },
      { expr: x, value: 6n, because: [sport] },
    ];
    expect(solver.consequences([manual, tow, x, y], options).forced).toEqual(forced);
    expect((await solver.consequencesAsync([manual, tow, x, y], options)).forced).toEqual(forced);
  });

  test('are those of the lists as they were at the call', async () => {
    const [over, assumptions] = [[manual], [sport]];
    const pending = solver.consequencesAsync(over, { assumptions });
    over.length = assumptions.length = 0;
    expect((await pending).forced).toEqual([{ expr: manual, value: true, because: [sport] }]);
  });

  test('give way to a core, a timeout or an error', () => {
    expect(having('unsat', solver.consequences([tow], { assumptions: [sport, x.eq(5)] })).core).toEqual(['rules']);
    expect(solver.consequences([tow], { timeoutMs: 0 })).toEqual({ status: 'unknown', reason: 'timeout' });
    expect(() => solver.consequences(tow)).toThrow('takes a list');
    expect(() => solver.consequences([array('a', Int, Int)])).toThrow(SortError);
  });
});
