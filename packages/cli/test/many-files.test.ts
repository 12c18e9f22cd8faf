import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { freePort } from '../../parallel/test/redis-server.js';
import { crowded } from '../../parallel/test/scripts.js';

const folder = mkdtempSync(join(tmpdir(), 'dpllt-'));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = {
  'yes.smt2': '(declare-const x Int) (assert (< 1 x 3)) (check-sat)',
  'twice.smt2': '(check-sat) (assert false) (check-sat)',
  'bad.smt2': '(assert y)',
  'no.cnf': 'p cnf 1 2\n1 0\n-1 0\n',
  'hard.smt2': `${crowded(16, 15)}(check-sat)`,
  work: '(check-sat)',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

function dpllt(line, bin = resolve('bin/dpllt.js')) {
  const env = { ...process.env, NODE_PATH: '' };
  return spawnSync(process.execPath, [bin, ...line.split(' ')], { cwd: folder, encoding: 'utf8', env });
}

test('a batch ends with a table, and a bad file costs only its own row', () => {
  const { status, stdout } = dpllt('yes.smt2 twice.smt2 bad.smt2 no.cnf missing');
  expect(status).toBe(1);
  expect(
    stdout
      .replace(/\d+\.\d+/g, 'T')
      .replace(/ +/g, ' ')
      .split('\n'),
  ).toEqual([
    'file answer seconds',
    'yes.smt2 sat T',
    'twice.smt2 unsat T the last of 2 checks',
    expect.stringMatching(/^bad.smt2 error T line 1 column 9: unknown/),
    'no.cnf unsat T',
    'missing error T cannot read missing: no such file or directory',
    '5 files in T s: 1 sat, 2 unsat, 2 error',
    '',
  ]);
});

test('each file gets the flags, and the JSON has its replies', () => {
  const { status, stdout } = dpllt('--json --model --timeout 0.1 yes.smt2 hard.smt2');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    [
      { file: 'yes.smt2', status: 'sat', answers: ['sat'], output: expect.stringContaining('(define-fun x () Int 2)') },
      { file: 'hard.smt2', status: 'unknown', answers: ['unknown'] },
    ],
  ]);
});

test('the deadline is for the whole batch', () => {
  const results = JSON.parse(dpllt('--json --jobs 1 --deadline 0.5 hard.smt2 yes.smt2').stdout);
  expect(results).toMatchObject([
    { status: 'unknown', reason: 'timeout' },
    { status: 'unknown', reason: 'timeout' },
  ]);
});

test('split writes its parts, and never among older ones', () => {
  expect(dpllt('split yes.smt2 --parts 3 --out a/b')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^(a.b.part-\d.smt2\n){3}$/),
  });
  expect(dpllt('a/b/part-1.smt2 a/b/part-2.smt2 a/b/part-3.smt2').stdout).toContain('1 sat, 2 unsat');
  expect(dpllt('split twice.smt2 --parts 2 --out a/b')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already'),
  });
  expect(dpllt('split bad.smt2 --parts 2 --out a/c')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('line 1'),
  });
  expect(readdirSync(join(folder, 'a'))).toEqual(['b']);
});

test('a file that is named like a command is still solved', () => {
  expect(dpllt('work')).toMatchObject({ status: 0, stdout: 'sat\n' });
});

test.each([
  ['split yes.smt2 --parts 2', 'usage: dpllt split'],
  ['split no.cnf --parts 2 --out x', 'no.cnf is DIMACS'],
  ['split yes.smt2 --parts 5000 --out x', 'at most 4096'],
  ['--proof p yes.smt2 no.cnf', '--proof is not for a batch'],
  ['--timeout soon yes.smt2 no.cnf', '--timeout takes a time'],
  ['yes.smt2 -', 'standard input'],
  ['work --queue x --timeout 1', '--timeout is not for dpllt work'],
  ['--queue x --threads 2 yes.smt2', '--threads is not for a queue'],
])('%s is a wrong call', (line, complaint) => {
  expect(dpllt(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(complaint) });
});

test('without its packages, the queue says what to install', async () => {
  for (const part of ['bin', 'dist/start']) cpSync(part, join(folder, 'alone', part), { recursive: true });
  const { status, stderr } = dpllt(
    `--queue redis://127.0.0.1:${await freePort()} yes.smt2`,
    join(folder, 'alone/bin/dpllt.js'),
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('npm install bullmq ioredis')]);
});
