import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';

const BIN = fileURLToPath(new URL('../../../bin/dpllt.js', import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), 'dpllt-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const read = (name) => readFileSync(join(cwd, name), 'utf8');
const write = (name, content) => writeFileSync(join(cwd, name), content);

function dpllt(args, input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args.split(' ')], {
    cwd,
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

const SCRIPT = '(declare-const |é| Int) (assert (< 0 |é| 2)) (check-sat) (assert (distinct |é| 1)) (check-sat)';
write('a.smt2', SCRIPT);

test("a script's certificate is checked, however the two files are saved", () => {
  expect(dpllt('--proof a.proof a.smt2')).toEqual({ status: 0, stdout: 'sat\nunsat\n', stderr: '' });
  const verified = { status: 0, stdout: 'verified: unsat at check-sat 2 of 2\n', stderr: '' };
  expect(dpllt('check a.smt2 a.proof')).toEqual(verified);
  write('latin', Buffer.from(SCRIPT, 'latin1'));
  const saved = gzipSync(Buffer.from(`\ufeff${read('a.proof').replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect(dpllt('check latin -', saved)).toEqual(verified);
  const other = dpllt('check - a.proof', SCRIPT.replace('2', '3'));
  expect(other).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^rejected: a.proof line \d+: .*another problem/),
  });
});

test('a lemma on trust has an exit code of its own', () => {
  expect(dpllt('--proof t.proof', SCRIPT).status).toBe(0);
  write('t.proof', read('t.proof').replace(/farkas(.*):.*/, 'trust$1: "mine"'));
  const { status, stdout } = dpllt('check a.smt2 t.proof');
  expect([status, stdout]).toEqual([3, 'trusted: unsat at check-sat 2 of 2\n1 lemma of "mine" taken on trust\n']);
});

test('an answer without a certificate stands, and an older certificate goes', () => {
  write('q.smt2', '(assert (forall ((x Int)) (< x 0))) (check-sat)');
  write('q.proof', 'older');
  const stderr = 'dpllt: no certificate for check-sat 1: it has quantifiers\n';
  expect(dpllt('--proof q.proof q.smt2')).toEqual({ status: 0, stdout: 'unsat\n', stderr });
  expect(dpllt('check q.smt2 q.proof')).toMatchObject({ status: 1, stdout: expect.stringContaining('refutes no') });
});

test('DIMACS gets DRAT', () => {
  write('a.cnf', 'p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n');
  expect(dpllt('--proof a.drat a.cnf').status).toBe(20);
  expect(read('a.drat')).toMatch(/^-?[12] 0\n0\n$/);
  expect(dpllt('check a.cnf a.drat')).toEqual({ status: 0, stdout: 'verified: unsat\n', stderr: '' });
  expect(dpllt('check - a.drat', 'p cnf 2 1\n1 2 0\n').status).toBe(1);
});

test('a fault in the problem has its position', () => {
  const stderr = expect.stringContaining('standard input: line 1 column 9');
  expect(dpllt('check - a.smt2', '(assert p)')).toEqual({ status: 1, stdout: '', stderr });
});

test.each([
  ['--proof a.smt2', 'would overwrite'],
  ['--proof ./plain plain', 'would overwrite'],
  ['--proof no/such/folder a.smt2', 'cannot write'],
  ['--proof b.drat --threads 2 plain', 'one search'],
  ['check a.smt2', 'takes a problem and'],
  ['check a.smt2 missing', 'cannot read'],
  ['check --model a.smt2 plain', 'for solving'],
])('dpllt %s is a wrong call', (args, message) => {
  write('plain', 'p cnf 1 1\n1 0\n');
  expect(dpllt(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(read('a.smt2')).toBe(SCRIPT);
});
