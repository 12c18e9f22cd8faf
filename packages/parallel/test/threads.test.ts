import { spawnSync } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
// Workers run the built files.
import { bitVec } from '../../../dist/bv.js';
import * as dpllt from '../../../dist/main.js';
import { having } from '../../api/test/support.js';
import { handicapped } from './handicap.js';
import { crowded } from './scripts.js';

const { Bool, Int, Rational, Real, Solver, array, atMost, bool, declareFunction, declareSort, forall, int, or, real } =
  dpllt;

/** How many workers this test has started, and what any have sent. */
let spawnCount;
let mail;
const hasSent = (kind) => mail.some((content) => content.kind === kind);
beforeEach(() => {
  [spawnCount, mail] = [0, []];
  const spy = vi.spyOn(Worker.prototype, 'emit').mockImplementation(function (event, ...args) {
    if (event === 'online') spawnCount++;
    if (event === 'message') mail.push(args[0].content);
    return EventEmitter.prototype.emit.call(this, event, ...args);
  });
  return () => spy.mockRestore();
});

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

const leftToWorkers = (solver, options) => handicapped(Worker, () => solver.checkAsync(options));

test('an easy problem starts no worker', async () => {
  const solver = new Solver();
  solver.assert(bool('p'));
  having('sat', await solver.checkAsync({ threads: 2 }));
  expect(spawnCount).toBe(0);
});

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
  expect(hasSent('verdict')).toBe(true);
  expect(formulas.filter((formula) => !model.get(formula))).toEqual([]);
  expect([model.get(x), model.get(weight(a, true))]).toEqual([1000n, Rational.from('1/3')]);
});

test('a worker takes up a theory, and its values come back, with those of a declared sort', async () => {
  const Odd = declareSort('two words');
  const [word, a, b] = [bitVec('word', 8), Odd.constant('a'), Odd.constant('b')];
  const solver = new Solver();
  solver.assert([a.neq(b), ...pigeons(8, 7).map((formula) => or(formula, word.mul(3).eq(1)))]);
  const { model } = having('sat', await leftToWorkers(solver, { threads: 2, assumptions: [bool('q')] }));
  expect([hasSent('verdict'), model.get(word), model.get(a.eq(b))]).toEqual([true, 171n, false]);
});

test("a worker's core comes back whole", async () => {
  const solver = new Solver();
  const [first, ...rest] = pigeons(8, 7);
  solver.assert(bool('unrelated'), { name: 'unrelated' });
  solver.push();
  solver.assert(rest, { name: 'the rest' });
  const result = having('unsat', await leftToWorkers(solver, { threads: 2, assumptions: [bool('q'), first] }));
  expect([hasSent('verdict'), result.core, result.failedAssumptions]).toEqual([true, ['the rest'], [first]]);
  solver.pop();
  having('sat', solver.check());
});

test('a timeout stops the workers, which have shared clauses and serve the next check too', async () => {
  const solver = new Solver();
  solver.push();
  solver.addSmtLib(crowded(16, 15));
  const onProgress = () => hasSent('learned') && controller.abort();
  const controller = new AbortController();
  expect((await solver.checkAsync({ threads: 2, signal: controller.signal, onProgress })).reason).toBe('aborted');
  const before = spawnCount;
  expect(await solver.checkAsync({ threads: 2, timeoutMs: 200 })).toEqual({ status: 'unknown', reason: 'timeout' });
  expect(spawnCount).toBe(before);
  solver.pop();
  having('sat', solver.check());
});

test('the worker of a race that stalls refutes cubes', async () => {
  const isCubeRefuted = ({ node, verdict }) => node > 0 && verdict?.status === 'unsat';
  // A worker proposes atoms by its own clock, so the problem grows until it lasts that long.
  for (let slots = 8; !mail.some(isCubeRefuted); slots++) {
    const solver = new Solver();
    solver.addSmtLib(crowded(slots + 1, slots));
    const controller = new AbortController();
    const { status } = await handicapped(Worker, ({ skip }) => {
      const onProgress = () => (mail.some(isCubeRefuted) ? controller.abort() : skip(10_000));
      return solver.checkAsync({ threads: 2, signal: controller.signal, onProgress });
    });
    expect(status).not.toBe('sat');
  }
});

test('a warm worker does not keep the process alive', () => {
  const program = `
    import { Solver } from './dist/main.js';
    const solver = new Solver();
    solver.addSmtLib(${JSON.stringify(crowded(12, 11))});
    let workers = 0;
    const controller = new AbortController();
    process.on('worker', () => (workers++, controller.abort()));
    console.log((await solver.checkAsync({ threads: 2, signal: controller.signal })).reason, workers);`;
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    encoding: 'utf8',
    timeout: 50_000,
  });
  expect(run).toMatchObject({ status: 0, stdout: 'aborted 1\n' });
});

test('threads optimise together, and each better model is reported once', async () => {
  const [x, y] = [int('x'), int('y')];
  const solver = new Solver();
  const [first, ...rest] = pigeons(8, 7);
  solver.assert([...rest, x.ge(0), x.le(50), y.ge(0), y.le(x), or(first, x.add(y).le(41))]);
  solver.assertSoft(x.le(30), { weight: '1/2' });
  const seen = [];
  const onModel = (model) => seen.push([model.get(x.le(30)) ? 1 : 0, model.get(x), model.get(y)].map(Number));
  const result = await handicapped(Worker, () =>
    solver.optimizeAsync([{ maximize: x }, { maximize: y }], { threads: 2, onModel }),
  );
  expect([result.status, result.value, hasSent('model'), hasSent('floors')]).toEqual([
    'optimal',
    [30n, 11n],
    true,
    true,
  ]);
  const worth = seen.map(([soft, a, b]) => 10_000 * soft + 100 * a + b);
  expect(worth).toEqual([...new Set(worth)].sort((a, b) => a - b));
  expect(worth.at(-1)).toBe(13_011);
});

/** A theory by which `never` is false, as no evaluation can tell. */
const PLUGIN = `
  export default {
    name: 'never',
    module: import.meta.url,
    create: () => {
      let never;
      return {
        claim: (atom, literal) => atom.operator.name === 'never' && (never = literal) >= 0,
        assert: (literal) => (literal === never ? [literal] : undefined),
        check() {}, checkpoint() {}, backtrack() {}, solution: () => new Map(),
      };
    },
  };`;

test('workers load a plugin from its module, and one without is refused', async () => {
  const folder = mkdtempSync(join(resolve('.cache'), 'plugin-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'never.mjs');
  writeFileSync(file, PLUGIN);
  const plugin = { ...(await import(file)).default, module: pathToFileURL(file).href };
  const solver = new Solver({ theories: [plugin] });
  solver.assert(pigeons(8, 7).map((formula) => or(formula, bool('never'))));
  having('unsat', await leftToWorkers(solver, { threads: 2 }));
  expect(mail.find(({ kind }) => kind === 'verdict').verdict.status).toBe('unsat');
  const args = ['bin/dpllt.js', '--threads', '2', '--theory', file];
  expect(spawnSync(process.execPath, args, { input: solver.toSmtLib(), encoding: 'utf8' }).stdout).toBe('unsat\n');
  const local = new Solver({ theories: [{ ...plugin, module: undefined }] });
  await expect(local.checkAsync({ threads: 2 })).rejects.toThrow("the plugin 'never' needs module");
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
