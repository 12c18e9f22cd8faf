// Runs in a project that has installed the package.
const assert = require('node:assert/strict');
const { Rational, Solver, bool, or, runScript } = require('dpllt');

assert.equal(require('dpllt/plugin').Rational, Rational);
assert.equal(runScript('(declare-const p Bool) (check-sat)'), 'sat\n');

// Fourteen pigeons in thirteen holes keep the workers busy; the process must end all the same.
const sits = Array.from({ length: 14 }, (_, p) => Array.from({ length: 13 }, (_, h) => bool(`${p} in ${h}`)));
const solver = new Solver();
solver.assert(sits.map((holes) => or(holes)));
// As pairs, since a count would be refuted at once.
for (const [p, one] of sits.entries()) {
  for (const other of sits.slice(0, p)) solver.assert(one.map((sit, h) => or(sit.not(), other[h].not())));
}

let workers = 0;
const controller = new AbortController();
process.on('worker', (worker) => {
  worker.on('error', assert.ifError);
  worker.on('online', () => setTimeout(() => controller.abort(), 500));
  workers++;
});
solver.checkAsync({ threads: 2, signal: controller.signal, timeoutMs: 30_000 }).then((result) => {
  assert.deepEqual([result, workers], [{ status: 'unknown', reason: 'aborted' }, 1]);
});
