import { describe, expect, it } from 'vitest';
import {
  Bool,
  Int,
  Solver,
  array,
  distinct,
  declareFunction,
  describeEvent,
  fromOperator,
  fromSort,
  int,
  not,
  runScript,
  sum,
} from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { EQ, INT, LE, Rational, Trail } from 'dpllt/plugin';
import { checkConformance } from 'dpllt/testing';
import allDifferentPlugin, { ALL_DIFFERENT } from '../../../examples/plugins/all-different.js';
import partialOrder, { BEFORE, TASK } from '../../../examples/plugins/partial-order.js';
import weekdays, { DAY, DAYS, DAY_NUMBER, NEXT, WEEKEND } from '../../../examples/plugins/weekdays.js';

describe('the partial order', () => {
  const Task = fromSort(TASK);
  const before = fromOperator(BEFORE, [Task, Task], Bool);
  const [a, b, c] = ['a', 'b', 'c'].map((name) => Task.constant(name));

  it('conforms', () => {
    const atom = ({ terms, pick, constant }) => {
      const task = () => constant(pick(['a', 'b', 'c', 'd']), TASK);
      return terms.apply(pick([BEFORE, BEFORE, EQ]), [task(), task()]);
    };
    expect(checkConformance(partialOrder, { atom, runs: 40 }).conflicts).toBeGreaterThan(10);
  });

  it('works under push, pop and names', () => {
    const solver = new Solver({ theories: [partialOrder], debug: true });
    solver.assert(before(a, b), { name: 'ab' });
    solver.assert(before(a, c), { name: 'ac' });
    solver.push();
    solver.assert(before(b, a), { name: 'ba' });
    expect(solver.check().core).toEqual(['ab', 'ba']);
    solver.pop();
    expect(solver.check({ assumptions: [before(c, b)] }).status).toBe('sat');
  });

  it('combines with functions and arithmetic', () => {
    const taskOf = declareFunction('taskOf', [Int], Task);
    const [x, y] = [int('x'), int('y')];
    const solver = new Solver({ theories: [partialOrder], debug: true });
    solver.assert([before(taskOf(x), taskOf(y)), x.le(y)]);
    expect(solver.check().status).toBe('sat');
    expect(solver.check({ assumptions: [y.le(x)] }).status).toBe('unsat');
  });

  it('shows in the trace', () => {
    const lines = [];
    const solver = new Solver({ theories: [partialOrder], trace: (event) => lines.push(describeEvent(event)) });
    solver.assert([before(a, b).or(before(a, a)), before(b, a).or(before(b, b))]);
    expect(solver.check().status).toBe('unsat');
    expect(lines[0]).toBe('start');
    for (const start of ['decide @1', 'propagate @1', 'core from partial-order: (before', 'backjump to @0', 'learn']) {
      expect(
        lines.some((line) => line.startsWith(start)),
        start,
      ).toBe(true);
    }
    expect(lines.at(-1)).toBe('learn false');
  });
});

describe('all-different', () => {
  const allDifferent = fromOperator(ALL_DIFFERENT, Int, Bool);
  const numbers = ['a', 'b', 'c', 'd'].map(int);

  it('conforms', () => {
    const atom = ({ terms, pick, constant, integer }) => {
      const unknown = () => constant(pick(['a', 'b', 'c', 'd']), INT);
      const number = terms.value(Rational.from(integer(0, 1)), INT);
      if (integer(0, 2) === 0) return terms.apply(ALL_DIFFERENT, [unknown(), unknown(), unknown()]);
      return terms.apply(pick([EQ, EQ, LE]), [unknown(), number]);
    };
    expect(checkConformance(allDifferentPlugin, { atom, runs: 40 }).conflicts).toBeGreaterThan(5);
  });

  it('shares its variables with arithmetic', () => {
    const solver = new Solver({ theories: [allDifferentPlugin], debug: true });
    solver.assert([allDifferent(...numbers), ...numbers.map((number) => number.ge(1))]);
    const { model } = solver.check({ assumptions: [sum(numbers).le(10)] });
    expect(numbers.map((number) => model.get(number)).sort()).toEqual([1n, 2n, 3n, 4n]);
    expect(solver.check({ assumptions: [sum(numbers).le(9)] }).status).toBe('unsat');
    expect(solver.check({ assumptions: [not(allDifferent(numbers[0], numbers[2]))] }).status).toBe('unsat');
  });

  it('propagates', () => {
    const events = [];
    const script = `(declare-const x Int) (declare-const y Int) (assert (all-different x y))
      (check-sat-assuming ((= x 1) (= y 1)))`;
    expect(runScript(script, { theories: [allDifferentPlugin] })).toBe('unsat\n');
    const solver = new Solver({ theories: [allDifferentPlugin], trace: (event) => events.push(describeEvent(event)) });
    solver.assert(allDifferent(...numbers));
    solver.check({ assumptions: [numbers[0].eq(1)] });
    expect(events).toContain('propagate @1 (not (= b 1)) by all-different');
  });
});

describe('the weekdays', () => {
  const theories = [weekdays];
  const Day = fromSort(DAY);
  const [next, number] = [fromOperator(NEXT, [Day], Day), fromOperator(DAY_NUMBER, [Day], Int)];
  const weekend = fromOperator(WEEKEND, [Day], Bool);
  const [a, b, c] = ['a', 'b', 'c'].map((name) => Day.constant(name));

  it('conform', () => {
    const atom = ({ terms, pick, constant, integer }) => {
      const plain = () => (integer(0, 3) === 0 ? terms.apply(pick(DAYS)) : constant(pick(['a', 'b']), DAY));
      const day = () => (integer(0, 2) === 0 ? terms.apply(NEXT, [plain()]) : plain());
      const position = terms.value(Rational.from(integer(0, 7)), INT);
      if (integer(0, 4) === 0) return terms.apply(LE, [terms.apply(DAY_NUMBER, [day()]), position]);
      return integer(0, 2) === 0 ? terms.apply(WEEKEND, [day()]) : terms.eq(day(), day());
    };
    expect(checkConformance(weekdays, { atom, runs: 15 }).conflicts).toBeGreaterThan(10);
  });

  it('have constants that stand for their values', () => {
    const script = `(declare-const a Day) (assert (= (next a) (next (next sun))))
      (check-sat) (get-value (a (day-number a))) (check-sat-assuming ((distinct a mon)))`;
    expect(runScript(script, { theories }).replace(/\s+/g, ' ')).toBe('sat ((a mon) ((day-number a) 1)) unsat ');
  });

  it('combine with arithmetic and arrays, and are optimised', () => {
    const solver = new Solver({ theories, debug: true });
    const rota = array('rota', Day, Day);
    solver.assert([weekend(a), weekend(b), rota.select(a).eq(next(b)), rota.select(b).eq(b)]);
    expect(solver.minimize(number(rota.select(a)).add(number(a))).value).toBe(7n);
    expect(solver.check({ assumptions: [weekend(c), distinct(a, b, c)] }).status).toBe('unsat');
  });

  it.each([
    ['have constants', weekdays],
    ['have no name', { ...weekdays, operators: [NEXT, WEEKEND, DAY_NUMBER] }],
  ])('get a certificate that holds where their values %s', (_, plugin) => {
    const script = `(declare-const a Day) (declare-const b Day)
      (assert (weekend a)) (assert (= (next a) b)) (assert (= (day-number b) 3)) (check-sat)`;
    const { certificate } = certify(script, { theories: [plugin] });
    expect(certificate.includes('fresh')).toBe(plugin !== weekdays);
    expect(checkCertificate(script, certificate, { theories: [plugin] }).status).toBe('trusted');
  });
});

describe('a trail', () => {
  it('restores each of its containers, as often as it is asked to', () => {
    const trail = new Trail();
    const [cell, list, map, set] = [trail.cell(0), trail.list(), trail.map(), trail.set()];
    const contents = () => [cell.get(), [...list], [...map], [...set], list.length, map.size, set.size];
    map.set('kept', undefined);
    set.add('kept');
    const [before, token] = [contents(), trail.checkpoint()];
    for (let round = 0; round < 2; round++) {
      cell.set(1);
      list.push(2);
      map.set('kept', 3);
      map.set('new', 4);
      map.delete('kept');
      set.add('kept');
      set.delete('kept');
      expect(contents()).toEqual([1, [2], [['new', 4]], [], 1, 1, 0]);
      trail.backtrack(token);
      expect(contents()).toEqual(before);
    }
  });
});
