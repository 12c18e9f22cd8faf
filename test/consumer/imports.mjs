// Runs in a project that has installed the package.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { Rational, Solver, int } from 'dpllt';
import * as plugin from 'dpllt/plugin';

const require = createRequire(import.meta.url);

const x = int('x');
const solver = new Solver();
solver.assert(x.mul(3).lt(100));
assert.equal(solver.maximize(x).value, 33n);

// One copy of the core serves every subpath, by import and by require.
assert.equal(plugin.Rational, Rational);
for (const subpath of Object.keys(require('dpllt/package.json').exports).filter((key) => !key.endsWith('.json'))) {
  const name = `dpllt${subpath.slice(1)}`;
  assert.deepEqual({ ...require(name) }, { ...(await import(name)) });
}

const input = '(declare-const p Bool) (assert p) (check-sat) (get-value (p))';
assert.equal(execFileSync('node_modules/.bin/dpllt', { input, encoding: 'utf8' }), 'sat\n((p true))\n');
assert.equal(
  execFileSync('node_modules/.bin/dpllt', ['--theory', 'theory.mjs'], {
    input: '(assert (= (double 21) 42)) (check-sat)',
    encoding: 'utf8',
  }),
  'sat\n',
);
