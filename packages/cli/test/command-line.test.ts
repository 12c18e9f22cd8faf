import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { Rational } from 'dpllt';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { Decoder, encodingOf } from '../src/decode.js';
import { parseCommandLine } from '../src/flags.js';
import { Input, MAX_INPUT_BYTES } from '../src/input.js';
import { progressLine } from '../src/progress.js';

const fromRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const BIN = fromRoot('bin/dpllt.js');
const folder = mkdtempSync(join(tmpdir(), 'dpllt-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function dpllt(args, input = '', options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    input,
    encoding: 'utf8',
    ...options,
  });
  return { status, stdout, stderr };
}

function converse(args) {
  const child = spawn(process.execPath, [BIN, ...args]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const next = async () => (await lines.next()).value;
  return { child, next, ask: (command) => (child.stdin.write(command), next()) };
}

/** Clauses that put 15 pigeons in 14 holes, which takes clause learning years to refute. */
const PIGEONS = (() => {
  const range = (length) => Array.from({ length }, (_, i) => i);
  const sits = (pigeon, hole) => 14 * pigeon + hole + 1;
  const apart = (a, b) => range(14).map((hole) => [-sits(a, hole), -sits(b, hole)]);
  return range(15).flatMap((a) => [range(14).map((hole) => sits(a, hole)), ...range(a).flatMap((b) => apart(a, b))]);
})();
const HARD_CNF = `p cnf 210 ${PIGEONS.length}\n${PIGEONS.map((clause) => `${clause.join(' ')} 0\n`).join('')}`;
const HARD_SCRIPT = [
  ...Array.from({ length: 210 }, (_, i) => `(declare-const p${i + 1} Bool)`),
  ...PIGEONS.map((clause) => `(assert (or ${clause.map((n) => (n > 0 ? `p${n}` : `(not p${-n})`)).join(' ')}))`),
].join('');

describe('running', () => {
  test('the job shop example gets a schedule', () => {
    const { status, stdout, stderr } = dpllt([fromRoot('examples/jobshop.smt2'), '--check-models', '--stats']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^sat\n\((\([a-z-]+ \d+\)\s*){9}\)\n$/);
    expect(stderr).toMatch(/:conflicts \d+/);
  });

  test('an error reply makes the exit code 1', () => {
    expect(dpllt(['--model'], '(declare-const x Int)(assert y)(assert (= x 2))(check-sat)')).toEqual({
      status: 1,
      stdout: '(error "line 1 column 30: unknown symbol y")\nsat\n(\n  (define-fun x () Int 2)\n)\n',
      stderr: '',
    });
  });

  test('the deadline ends the reading of DIMACS', () => {
    const long = file('long.cnf', `${'1 2 0\n'.repeat(50_000)} never read`);
    const proof = join(folder, 'long.drat');
    const reply = { status: 0, stdout: 's UNKNOWN\n', stderr: 'c timeout\n' };
    expect(dpllt([long, '--deadline', '0.001', '--proof', proof])).toEqual(reply);
  });

  test('DIMACS is known by its content', () => {
    expect(dpllt([file('a.SMT2', 'c note\np cnf 2 2\n1 0\n-1 -2 0\n'), '--check-models'])).toEqual({
      status: 10,
      stdout: 's SATISFIABLE\nv 1 -2\nv 0\n',
      stderr: '',
    });
    expect(dpllt([], gzipSync('p cnf 1 2\n1 0 -1 0'))).toMatchObject({ status: 20, stdout: 's UNSATISFIABLE\n' });
    expect(dpllt([], 'p cnf 1 1\n1 x 0')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching('line 2 column 3'),
    });
  });

  test('a theory is taken up in the middle of a dialogue', () => {
    const script = `(declare-const n Int)(assert (> n 2))(check-sat)(push)
      (declare-const b (_ BitVec 8))(assert (= (bvmul b #x03) #x01))(check-sat)(get-value (b))(pop)(assert (< n 3))(check-sat)`;
    expect(dpllt([], script)).toEqual({ status: 0, stdout: 'sat\nsat\n((b #xab))\nunsat\n', stderr: '' });
  });

  test('--version is that of the package', () => {
    const { version } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
    expect(dpllt(['--version']).stdout).toBe(`dpllt ${version}\n`);
  });

  test('the manual describes every flag in the help', () => {
    const manual = readFileSync(fromRoot('docs/command-line.md'), 'utf8');
    const flags = dpllt(['--help']).stdout.match(/--[a-z-]+/g);
    expect(flags).toContain('--timeout');
    expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  });

  test.each([
    [['--timeout', 'soon'], '--timeout takes a time'],
    [['missing.smt2'], 'cannot read missing.smt2: no such file'],
    [['--theory', file('plain.mjs', 'export default 3')], 'must be a plugin'],
    [['--theory', file('alien.mjs', 'export default { name: "a", create() {}, sorts: [{}] }')], 'the copy of dpllt'],
    [['--theory', file('named.mjs', 'export const MOD = 1, modular = {}')], 'it has none, and exports MOD, modular'],
    [['--theory', file('module.cjs', 'export default {}')], 'name it .mjs, or set "type": "module"'],
  ])('%j is a wrong call', (args, message) => {
    expect(dpllt(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('--theory adds symbols, and a plugin that throws gives an error reply', () => {
    const plugin = `export default {
      name: 'moody',
      notation: { maybe: ([formula]) => formula },
      create() { throw new Error('not today'); },
    }`;
    const script = '(declare-const p Bool)(simplify (maybe p))(assert p)(check-sat)(echo "still here")';
    const { stdout } = dpllt(['--theory', file('moody.mjs', plugin)], script);
    expect(stdout).toMatch(/^p\n\(error "line 1 column \d+: .*not today"\)\n"still here"\n$/);
  });

  test("--theory takes TypeScript's CommonJS output", () => {
    const plugin = `Object.defineProperty(exports, '__esModule', { value: true });
      exports.default = { name: 'same', notation: { same: ([term]) => term }, create() {} };`;
    expect(dpllt(['--theory', file('compiled.cjs', plugin)], '(simplify (same 1))').stdout).toBe('1\n');
  });

  test('--theory takes a package of the working directory, even one that is for import only', () => {
    mkdirSync(join(folder, 'node_modules/@some/theory'), { recursive: true });
    file('node_modules/@some/theory/package.json', '{ "exports": { "./plugin": { "import": "./main.mjs" } } }');
    file(
      'node_modules/@some/theory/main.mjs',
      'export default { name: "t", notation: { same: ([p]) => p }, create() {} }',
    );
    const script = '(declare-const p Bool)(simplify (same p))';
    expect(dpllt(['--theory', '@some/theory/plugin'], script, { cwd: folder }).stdout).toBe('p\n');
    expect(dpllt(['--theory', '@some/theory/plugin'], script).stderr).toContain('no such file or package');
  });

  test("Z3's parameters are no files, unless there is such a file", () => {
    file('n=3', '(echo "read")');
    const why3 = ['-smt2', 'sat.random_seed=42', 'nlsat.randomize=false', 'rlimit=1000000', 'n=3'];
    expect(dpllt(why3, '', { cwd: folder })).toEqual({ status: 0, stdout: '"read"\n', stderr: '' });
    expect(dpllt(['n=4.smt2']).stderr).toContain('cannot read n=4.smt2');
  });

  test('replies and diagnostics go to the channels that the script names', () => {
    const log = file('log', 'older\n');
    const to = (channel, name) => `(set-option :${channel}-output-channel "${name}")`;
    const script = `${to('regular', 'stderr')}(echo "a")${to('regular', log)}(echo "b")${to('regular', 'stdout')}
      ${to('regular', join(folder, 'no/folder'))}${to('diagnostic', 'stdout')}`;
    const { stdout, stderr } = dpllt(['--stats'], script);
    expect([stderr, readFileSync(log, 'utf8')]).toEqual(['"a"\n', 'older\n"b"\n']);
    expect(stdout).toMatch(/^\(error .*cannot write.*:seconds/s);
  });

  test('a directory on standard input is an error', () => {
    const stderr = 'dpllt: cannot read standard input: it is a directory\n';
    expect(dpllt([], '', { input: undefined, stdio: [openSync(folder, 'r')] })).toEqual({
      status: 2,
      stdout: '',
      stderr,
    });
  });

  test('--trace shows the search on standard error', () => {
    const { stdout, stderr } = dpllt(['--trace', '--debug', fromRoot('examples/jobshop.smt2')]);
    expect(stdout).toMatch(/^sat\n/);
    expect(stderr).toContain('chair-saw');
  });
});

describe('stopping', () => {
  test('limits on time and memory give unknown', () => {
    const script = `${HARD_SCRIPT}(check-sat)(get-info :reason-unknown)`;
    expect(dpllt(['--timeout', '0.05'], script).stdout).toBe('unknown\n(:reason-unknown "timeout")\n');
    expect(dpllt(['--memory=1'], script).stdout).toBe('unknown\n(:reason-unknown "memory limit of 1 MB")\n');
    expect(dpllt(['--tlimit=50'], HARD_CNF)).toMatchObject({ status: 0, stdout: 's UNKNOWN\n' });
  });

  test('a script that outgrows the memory while it is read says so', () => {
    expect(dpllt(['--memory=1', file('long', `${' '.repeat(3_000_000)}(check-sat)`)])).toEqual({
      status: 1,
      stdout: '',
      stderr: 'dpllt: the script is too large for the memory limit of 1 MB\n',
    });
  });

  test('a limit on steps gives unknown', () => {
    const script = `${HARD_SCRIPT}(check-sat)(get-info :reason-unknown)`;
    expect(dpllt(['rlimit=20'], script).stdout).toBe('unknown\n(:reason-unknown "step limit")\n');
    expect(dpllt(['--steps=20'], HARD_CNF)).toEqual({ status: 0, stdout: 's UNKNOWN\n', stderr: 'c conflicts\n' });
  });

  const many = (length, make) => Array.from({ length }, (_, i) => make(i)).join('');
  test.each([
    ['a header', () => 'p cnf 50000000 1\n1 0\n'],
    ['a text', () => `;${' '.repeat(70_000_000)}`],
    [
      'an assertion',
      () => `(declare-const x Int)(assert (and ${many(400_000, (i) => `(distinct x ${i})`)}))(check-sat)`,
    ],
    [
      'definitions',
      () => `(declare-fun f0 (Int) Int)${many(30, (i) => `(define-fun f${i + 1} ((x Int)) Int (f${i} (f${i} x)))`)}`,
    ],
    [
      'a search',
      () =>
        `${many(3000, (i) => `(declare-const x${i} Int)(assert (< 0 x${i} 9999))`)}(assert (distinct ${many(3000, (i) => `x${i} `)}))(check-sat)(get-info :reason-unknown)`,
    ],
    ['many commands', () => many(600_000, (i) => `(declare-const x${i} Int)`)],
  ])('%s too large for the heap ends with a message', (_, make) => {
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
    const { status, stdout, stderr } = dpllt([file('filling', make())], '', { env });
    expect(stdout + stderr).toContain("memory limit of Node's heap, 64 MB");
    expect([0, 1]).toContain(status);
  });

  test('a dialogue is answered command by command, and survives Ctrl-C', async () => {
    const { child, ask, next } = converse(['-smt2', '-in']);
    expect(await ask(`(check-sat)(push)${HARD_SCRIPT}`)).toBe('sat');
    expect(await ask('(echo "go")(check-sat)')).toBe('"go"');
    child.kill('SIGINT');
    expect(await next()).toBe('unknown');
    expect(await ask('(get-info :reason-unknown)')).toBe('(:reason-unknown "interrupted")');
    expect(await ask('(pop)(check-sat)')).toBe('sat');
    child.stdin.write('(exit)');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  /** It multiplies numbers of 30,000 digits for many seconds. */
  const SLOW_TERM = `(let ((a (* x x))) (+ ${many(20_000, (i) => `(mod (* a (+ a ${i})) 7)`)}))`;
  const BIG_MODEL = `(declare-const x Int)(assert (= x ${'7'.repeat(15_000)}))(check-sat)`;

  test('the deadline stops a query', () => {
    expect(dpllt(['--deadline=3'], `${BIG_MODEL}(get-value (${SLOW_TERM}))(echo "on")`).stdout).toMatch(
      /timeout"\)\n"on"\n$/,
    );
  });

  test('Ctrl-C stops a query', async () => {
    const { child, ask, next } = converse([]);
    expect(await ask(BIG_MODEL)).toBe('sat');
    expect(await ask(`(define-fun slow () Int ${SLOW_TERM})(echo "read")`)).toBe('"read"');
    expect(await ask('(echo "go")(get-value (slow))')).toBe('"go"');
    child.kill('SIGINT');
    expect(await next()).toMatch(/^\(error .*interrupted/);
    expect(await ask('(get-value ((> x 0)))')).toBe('(((> x 0) true))');
    child.kill();
  });

  // util-linux's `script` gives the program a terminal.
  test.runIf(spawnSync('script', ['--version']).status === 0)(
    'a terminal shows progress, and Ctrl-C gives up',
    async () => {
      const command = `exec '${process.execPath}' '${BIN}' '${file('hard', `${HARD_SCRIPT}(check-sat)`)}'`;
      const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null']);
      let screen = '';
      child.stdout.on('data', (text) => (screen += text));
      await once(child.stdout, 'data');
      child.stdin.write('\x03');
      expect(await once(child, 'close')).toEqual([0, null]);
      expect(screen).toMatch(/\d+ s, \d+ conflicts.*unknown\r\n$/s);
    },
  );

  test.each([
    [345, 335, '12 s, best 345, bound 335, gap 2.9% (Ctrl-C gives up)'],
    ['-1/3', undefined, '12 s, best -0.333333333, no bound yet (Ctrl-C gives up)'],
    [0, 4, '12 s, best 0, bound 4 (Ctrl-C gives up)'],
  ])('progress shows a best value of %s and a bound of %s', (value, bound, line) => {
    expect(progressLine(12.2, {}, { value: Rational.from(value), bound: bound && Rational.from(bound) })).toBe(line);
  });

  test('a closed output ends the program quietly', async () => {
    const child = spawn(process.execPath, [BIN, file('chatty', `(echo "${'x'.repeat(99)}")`.repeat(20_000))]);
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
  });
});

describe('flags', () => {
  test.each([
    ['-in -smt2 -T:5 -t:200 -st', { deadline: '5', timeout: '200ms', stats: true }],
    ['--lang smt2.6 --incremental --tlimit=900 --dump-models', { lang: 'smt2.6', deadline: '900ms', model: true }],
    ['-L smt2 --tlimit-per 7 --tlimit=0 smt.random_seed=4', { lang: 'smt2', timeout: '7ms', seed: '4' }],
    ['Timeout=30 rlimit=9 SAT.random-seed=2 auto_config=false model=true', { timeout: '30ms', steps: '9', seed: '2' }],
    ['timeout=4294967295 rlimit=0 unsat_core=true --proof a=b', { cores: true, proof: 'a=b' }],
    ['--theory a.js -t 3 --theory=b.js', { theory: ['a.js', 'b.js'], timeout: '3' }],
  ])('%s', (line, flags) => {
    expect(parseCommandLine([...line.split(' '), '--', '-in'])).toEqual({ flags, operands: ['-in'] });
  });

  test.each([
    ['--modle', 'unknown flag --modle'],
    ['-xyz', 'unknown flag -xyz'],
    ['--timeout --stats', '--timeout needs a value'],
    ['--model=no', '--model takes no value'],
  ])('%s is refused', (line, message) => {
    expect(() => parseCommandLine(line.split(' '))).toThrow(message);
  });
});

describe('input', () => {
  const text = '; café “x”\n(declare-const |é| Int)';
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', utf16(text)],
    ['UTF-16 with a mark', utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', utf16(text).swap16()],
    ['big-endian UTF-16 with a mark', utf16(`\ufeff${text}`).swap16()],
    ['Windows-1252', Buffer.from(text.replace('“', '\x93').replace('”', '\x94'), 'latin1')],
    ['UTF-8 and Latin-1 mixed', Buffer.concat([Buffer.from(text.slice(0, 11)), Buffer.from(text.slice(11), 'latin1')])],
  ])('%s reads whole, compressed and byte by byte', async (_, bytes) => {
    expect(await new Input(file('plain', bytes)).text()).toBe(text);
    expect(await new Input(file('packed', gzipSync(bytes))).text()).toBe(text);
    const decoder = new Decoder(encodingOf(bytes));
    expect([...bytes].map((byte) => decoder.decode(Buffer.of(byte))).join('') + decoder.end()).toBe(text);
  });

  test.each([
    [gzipSync(text).subarray(0, 20), 'damaged gzip'],
    [Buffer.from('BZh91AY'), 'compressed with bzip2'],
    [Buffer.alloc(100), 'is not text'],
  ])('what cannot be read is named (%#)', async (bytes, message) => {
    await expect(new Input(file('odd', bytes)).text()).rejects.toThrow(message);
  });

  test('a script of 50 MB is solved', () => {
    const name = 'x'.repeat(500);
    const bounds = Array.from({ length: 100_000 }, (_, i) => `(assert (> ${name} ${i % 1000}))\n`).join('');
    const script = `(declare-const ${name} Int)${bounds}(check-sat)(assert (< ${name} 1000))(check-sat)`;
    expect(dpllt([file('large', script)])).toEqual({ status: 0, stdout: 'sat\nunsat\n', stderr: '' });
  });

  test('a file past the limit is refused unread', async () => {
    truncateSync(file('huge', '('), MAX_INPUT_BYTES + 1);
    await expect(new Input(join(folder, 'huge')).text()).rejects.toThrow('past the limit of 256 MB');
  });
});

function installedClient() {
  try {
    return createRequire(import.meta.url)('smtlib');
  } catch {
    return undefined;
  }
}

// Optional: install the npm package smtlib anywhere, and put its node_modules folder in NODE_PATH.
test.runIf(installedClient())('the smtlib client takes dpllt for cvc4', async () => {
  const smt = installedClient();
  symlinkSync(BIN, join(folder, 'cvc4'));
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  const solver = new smt.LocalCVC4Solver('QF_ALL_SUPPORTED');
  solver.enableAssignments();
  for (const name of ['x', 'y']) solver.add(smt.DeclareFun(name, [], 'Bool'));
  solver.assert(smt.And(smt.Or('x', 'y'), smt.Not('x')));
  expect(await solver.checkSat()).toEqual([true, { x: false, y: true }]);
  solver.assert(smt.Not('y'));
  expect(await solver.checkSat()).toEqual([false, undefined]);
  vi.unstubAllEnvs();
});
