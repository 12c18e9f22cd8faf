import { expect, test } from 'vitest';
import { Random } from '@dpllt/core';
import { Bool, Int, Solver, fromOperator, int, runScript } from 'dpllt';
import plugin, { CUMULATIVE } from '../../../examples/plugins/cumulative.js';

const cumulative = fromOperator(CUMULATIVE, Int, Bool);

function schedule(jobs, capacity, options = {}) {
  const solver = new Solver({ theories: [plugin], ...options });
  const starts = jobs.map((_, i) => int(`s${i}`));
  solver.assert(jobs.map(({ earliest, latest }, i) => starts[i].between(earliest, latest)));
  solver.assert(cumulative(capacity, ...jobs.flatMap(({ length, demand }, i) => [starts[i], length, demand])));
  return { solver, starts };
}

test('prunes its way to a refutation without one decision', () => {
  // The first job is certain to run at 2 and 3, which pushes the second to 4, and that leaves the third no room.
  const jobs = [
    [0, 2, 4],
    [1, 5, 3],
    [3, 6, 2],
  ].map(([earliest, latest, length]) => ({ earliest, latest, length, demand: 2 }));
  const { solver } = schedule(jobs, 3);
  expect(solver.check().status).toBe('unsat');
  expect(solver.statistics().cumulativePrunings).toBeGreaterThan(0);
  expect(solver.statistics()).toMatchObject({ decisions: 0, finalChecks: 0 });
});

test('has exactly the schedules that brute force finds', () => {
  const random = new Random(5);
  for (let run = 0; run < 25; run++) {
    const jobs = Array.from({ length: 3 }, () => {
      const earliest = random.below(3);
      return { earliest, latest: earliest + random.below(4), length: 1 + random.below(3), demand: 1 + random.below(2) };
    });
    const rows = jobs.reduce(
      (partial, { earliest, latest }) =>
        partial.flatMap((row) => Array.from({ length: latest - earliest + 1 }, (_, i) => [...row, earliest + i])),
      [[]],
    );
    const loadAt = (row, time) =>
      jobs.reduce((sum, job, i) => sum + (row[i] <= time && time < row[i] + job.length ? job.demand : 0), 0);
    const expected = rows.filter((row) => row.every((time) => loadAt(row, time) <= 3));
    const { solver, starts } = schedule(jobs, 3, { debug: run % 5 === 0 });
    const found = Array.from(solver.solutions(starts), (model) => starts.map((start) => model.get(start)).join());
    expect(found.sort()).toEqual(expected.map(String).sort());
  }
});

test('reads the bounds of a start that has been replaced by a sum', () => {
  const script = `(declare-const a Int) (declare-const b Int) (declare-const c Int)
    (assert (and (<= 0 a 1) (<= 0 c 1) (= b (+ a c 1)))) (assert (cumulative 1 a 3 1 b 1 1)) (check-sat)`;
  expect(runScript(script, { theories: [plugin] })).toBe('unsat\n');
});
