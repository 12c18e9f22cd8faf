import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';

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
write('a.cnf', 'p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n');
beforeAll(() => dpllt('--proof a.proof a.smt2'));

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
  write('q.smt2', '(assert (= (fp.abs x) x)) (assert false) (check-sat)');
  write('q.proof', read('a.proof'));
  const stderr = 'dpllt: no certificate for check-sat 1: an assertion was refused\n';
  expect(dpllt('--proof q.proof q.smt2')).toEqual({ status: 1, stdout: expect.stringMatching(/\nunsat\n$/), stderr });
  expect(dpllt('check a.smt2 q.proof')).toMatchObject({ status: 1, stdout: expect.stringContaining('refutes no') });
});

test('DIMACS gets DRAT', () => {
  expect(dpllt('--proof a.drat a.cnf').status).toBe(20);
  expect(read('a.drat')).toMatch(/^-?[12] 0\n0\n$/);
  expect(dpllt('check a.cnf a.drat')).toEqual({ status: 0, stdout: 'verified: unsat\n', stderr: '' });
  expect(dpllt('check - a.drat', 'p cnf 2 1\n1 2 0\n').status).toBe(1);
});

test('binary DRAT is checked, and may be replaced', () => {
  const proof = Buffer.from('a\x02\0a\0', 'latin1');
  write('b.drat', proof);
  expect(dpllt('check a.cnf b.drat').stdout).toBe('verified: unsat\n');
  expect(dpllt('check a.cnf -', gzipSync(proof)).stdout).toBe('verified: unsat\n');
  expect(dpllt('check - b.drat', 'p cnf 2 1\n1 2 0\n').status).toBe(1);
  expect(dpllt('--proof b.drat a.cnf').status).toBe(20);
});

test.each([
  ['a script', SCRIPT],
  ['DIMACS', 'c note\np cnf 1 1\n1 0\n'],
  ['clauses without a header', '1 2 0\n-1 0\n'],
  ['a compressed script', gzipSync(SCRIPT)],
  ['UTF-16', Buffer.from(SCRIPT, 'utf16le')],
  ['prose', 'a day\n'],
])('--proof never overwrites %s', (_, content) => {
  write('query', content);
  for (const args of ['--proof query a.proof', '--proof query']) {
    expect(dpllt(args, SCRIPT)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('would overwrite') });
  }
  expect(readFileSync(join(cwd, 'query'))).toEqual(Buffer.from(content));
});

test('--proof never overwrites the input, by any name, even if it reads as a proof', () => {
  write('own', '1 0\n0\n');
  symlinkSync('own', join(cwd, 'soft'));
  linkSync(join(cwd, 'own'), join(cwd, 'hard'));
  const stdio = [openSync(join(cwd, 'own'), 'r')];
  expect(spawnSync(process.execPath, [BIN, '--proof', 'own'], { cwd, stdio }).status).toBe(2);
  for (const args of ['soft own', 'own soft', 'hard own']) expect(dpllt(`--proof ${args}`).status).toBe(2);
  expect(read('own')).toBe('1 0\n0\n');
});

test('a run that cannot start touches no proof', () => {
  const older = read('a.proof');
  write('broken', 'p cnf 1 1\n1 x 0');
  for (const args of ['missing', '.', 'broken', '--seed x a.smt2', '--theory missing a.smt2']) {
    expect(dpllt(`--proof a.proof ${args}`).status).not.toBe(0);
  }
  expect(dpllt('--proof new missing').status).toBe(2);
  expect([read('a.proof'), existsSync(join(cwd, 'new'))]).toEqual([older, false]);
});

test('an older proof is replaced, whatever the answer was', () => {
  const satisfiable = 'p cnf 2 3\n1 2 0\n1 -2 0\n-1 2 0\n';
  const inputs = [satisfiable, read('a.cnf'), 'p cnf 1 1\n0\n', SCRIPT, satisfiable];
  expect(inputs.map((input) => dpllt('--proof again', input).status)).toEqual([10, 20, 20, 0, 10]);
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
