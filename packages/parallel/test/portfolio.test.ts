import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { afterEach, beforeEach, expect, test } from 'vitest';
// Workers run the built files.
import { bitVec } from '../../../dist/bv.js';
import * as dpllt from '../../../dist/main.js';
import { having } from '../../api/test/support.js';

const { Bool, Int, Rational, Real, Solver, array, atMost, bool, declareFunction, declareSort, forall, int, or, real } =
  dpllt;

let workers;
let hasReply;
const onWorker = (worker) => {
  workers.push(once(worker, 'exit'));
  worker.on('message', () => (hasReply = true));
};
beforeEach(() => {
  [workers, hasReply] = [[], false];
  process.on('worker', onWorker);
});
afterEach(() => void process.off('worker', onWorker));

function pigeons(count, holes) {
  const sits = Array.from({ length: count }, (_, p) => Array.from({ length: holes }, (_, h) => bool(`p${p}h${h}`)));
  return [
    ...sits.map((row) => or(row)),
    ...sits[0].map((_, h) =>
      atMost(
        sits.map((row) => row[h]),
        1,
      ),
    ),
  ];
}

/** Starves the solver's own search, so that a worker answers first. */
async function leftToWorkers(solver, options) {
  const timer = setInterval(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200));
  return solver.checkAsync(options).finally(() => clearInterval(timer));
}

test("a worker's model comes back whole", async () => {
  const Node = declareSort('Node');
  const [a, b, x, r] = [Node.constant('a'), Node.constant('and'), int('a|b'), real('r')];
  const [weight, grid] = [
    declareFunction('weight', [Node, Bool], Real),
    array('grid', Int, dpllt.arraySort(Node, Int)),
  ];
  const formulas = [
    weight(a, true).eq('1/3'),
    weight(b, true).eq(r),
    r.lt(-1),
    grid
      .select(x)
      .select(b)
      .eq(2n ** 70n),
    x.div(0).eq(5),
    forall(int('y'), or(int('y').lt(x), int('y').gt(6))),
    ...pigeons(8, 7).map((formula) => or(formula, x.eq(1000))),
  ];
  const solver = new Solver();
  solver.assert(formulas);
  const { model } = having('sat', await leftToWorkers(solver, { threads: 2, assumptions: [bool('q')] }));
  expect(hasReply).toBe(true);
  expect(formulas.filter((formula) => !model.get(formula))).toEqual([]);
  expect([model.get(x), model.get(weight(a, true))]).toEqual([1000n, Rational.from('1/3')]);
  await Promise.all(workers);
});

test('a worker takes up a theory, and its values come back, with those of a declared sort', async () => {
  const Odd = declareSort('two words');
  const [word, a, b] = [bitVec('word', 8), Odd.constant('a'), Odd.constant('b')];
  const solver = new Solver();
  solver.assert([a.neq(b), ...pigeons(8, 7).map((formula) => or(formula, word.mul(3).eq(1)))]);
  const { model } = having('sat', await leftToWorkers(solver, { threads: 2, assumptions: [bool('q')] }));
  expect([hasReply, model.get(word), model.get(a.eq(b))]).toEqual([true, 171n, false]);
  await Promise.all(workers);
});

test("a worker's core comes back whole", async () => {
  const solver = new Solver();
  const [first, ...rest] = pigeons(8, 7);
  solver.assert(bool('unrelated'), { name: 'unrelated' });
  solver.push();
  solver.assert(rest, { name: 'the rest' });
  const result = having('unsat', await leftToWorkers(solver, { threads: 3, assumptions: [bool('q'), first] }));
  expect([hasReply, result.core, result.failedAssumptions]).toEqual([true, ['the rest'], [first]]);
  expect(await Promise.all(workers)).toHaveLength(2);
  solver.pop();
  having('sat', solver.check());
});

test('a timeout ends the workers, and an easy problem starts none', async () => {
  const solver = new Solver();
  having('sat', await solver.checkAsync({ threads: 2 }));
  expect(workers).toEqual([]);
  solver.assert(pigeons(14, 13));
  expect(await solver.checkAsync({ threads: 2, timeoutMs: 400 })).toEqual({ status: 'unknown', reason: 'timeout' });
  expect(await Promise.all(workers)).toHaveLength(1);
});

test.each([0, 1.5, '2', 1000])('%s threads are refused', async (threads) => {
  await expect(new Solver().checkAsync({ threads })).rejects.toThrow(RangeError);
});

test('the command line takes --threads', () => {
  const solver = new Solver();
  solver.assert(pigeons(8, 7));
  const run = (input, threads) =>
    spawnSync(process.execPath, ['bin/dpllt.js', '--threads', threads], { input, encoding: 'utf8' });
  expect(run(solver.toSmtLib(), '2')).toMatchObject({ status: 0, stdout: 'unsat\n' });
  const holes = [1, 2, 3, 4, 5, 6, 7];
  const clauses = [0, ...holes].flatMap((p) => [
    holes.map((h) => 7 * p + h),
    ...holes.slice(p).flatMap((q) => holes.map((h) => [-7 * p - h, -7 * q - h])),
  ]);
  const cnf = `p cnf 56 ${clauses.length}\n${clauses.map((clause) => `${clause.join(' ')} 0\n`).join('')}`;
  expect(run(cnf, '2')).toMatchObject({ status: 20, stdout: 's UNSATISFIABLE\n' });
  expect(run('', '0').status).toBe(2);
});
