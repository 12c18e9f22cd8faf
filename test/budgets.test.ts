// A program pays only for what it imports, whichever bundler builds it.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

// `runScript` brings every theory, and these their typed expressions. The other subpaths are libraries of their own.
const theories = ['bv', 'datatypes', 'nonlinear', 'strings'].map((name) => `dpllt/${name}`);

/** Each program, the kilobytes that it may take once minified and gzipped, and what it reports. */
const PROGRAMS = {
  Rational: [10, `import { Rational } from 'dpllt'; report(Rational.from(0.5).toString());`, '1/2'],
  Trail: [10, `import { Trail } from 'dpllt/plugin'; report(new Trail().checkpoint());`, 0],
  'dpllt/sat': [20, `import * as sat from 'dpllt/sat'; report(new sat.CnfSolver().solve().status, sat);`, 'sat'],
  'Solver and int': [
    // The goal is 180. docs/performance.md says what stands in the way; this keeps it from growing.
    200,
    // Arrays are not imported, but their values must still be converted.
    `import { Solver, int } from 'dpllt';
     const solver = new Solver();
     solver.addSmtLib('(declare-const a (Array Int Int)) (declare-const x Int) (assert (= a ((as const (Array Int Int)) x)))');
     solver.assert(int('x').mul(6).eq(42));
     report(solver.check().model.entries()[0][1].otherwise);`,
    7n,
  ],
  'every theory and runScript': [
    320,
    `import * as main from 'dpllt';
     ${theories.map((name, i) => `import * as theory${i} from '${name}';`).join('\n')}
     report(main.runScript('(check-sat)'), main, ${theories.map((_, i) => `theory${i}`)});`,
    'sat\n',
  ],
};

let project;
beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), 'dpllt-budgets-'));
  for (const part of ['package.json', 'dist']) {
    cpSync(part, join(project, 'node_modules', 'dpllt', part), { recursive: true });
  }
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

/** Each gives the contents of all the files that it emits. */
const BUNDLERS = {
  async esbuild(entry) {
    const settings = { bundle: true, minify: true, format: 'esm', write: false, logLevel: 'silent' };
    return (await esbuild.build({ ...settings, entryPoints: [entry] })).outputFiles.map(({ text }) => text);
  },
  async Vite(entry) {
    const build = { write: false, rolldownOptions: { input: entry } };
    const { output } = await vite.build({ root: project, configFile: false, logLevel: 'silent', build });
    return output.map(({ code, source }) => code ?? source);
  },
};

/** The one file that a program becomes. */
async function bundle(bundler, source) {
  const entry = join(project, 'program.js');
  writeFileSync(entry, source);
  const files = await BUNDLERS[bundler](entry);
  expect(files.length).toBe(1);
  return files[0];
}

/** What a bundle reports, or warns of. */
async function reportsOf(text) {
  const reported = [];
  const report = (value) => reported.push(value);
  const { code } = await esbuild.transform(text, { format: 'iife', logLevel: 'silent' });
  runInNewContext(code, { performance, TextEncoder, TextDecoder, setImmediate, report, console: { warn: report } });
  return reported;
}

const QUANTIFIED_TEXTS = `
  const answerTo = (text) => {
    const solver = new Solver();
    solver.addSmtLib('(declare-const x Int) (declare-fun f (Int) Int)' + text);
    const { status, reason } = solver.check();
    report(reason ?? status);
  };
  answerTo('(assert (forall ((y Int)) (or (< y x) (> y (f 0))))) (assert (> x 5))');
  answerTo('(assert (or (< x x) (forall ((y Int)) (exists ((z Int)) (= (+ x y) (* 2 z))))))');
  answerTo('(assert (or (> x 0) (exists ((y Int)) (> (f y) y)))) (assert (< x 0))');
  answerTo('(assert (forall ((y Int)) (> (f y) 0))) (assert (< (f 3) 0))');`;

describe.each(Object.keys(BUNDLERS))('under %s', (bundler) => {
  test.each(Object.keys(PROGRAMS))('%s keeps to its budget, in one file that runs', async (name) => {
    const [kilobytes, source, expected] = PROGRAMS[name];
    const text = await bundle(bundler, source);
    const size = gzipSync(text).length / 1000;
    if (process.env.SIZES) console.log(`${bundler}, ${name}: ${size.toFixed(1)} KB`);
    expect(size).toBeLessThanOrEqual(kilobytes);
    expect(await reportsOf(text)).toEqual([expected]);
  });

  test.each([
    ['', expect.stringContaining("add import 'dpllt/quantifiers'")],
    [`import 'dpllt/quantifiers';`, 'unsat'],
    [`import { forall } from 'dpllt'; globalThis.kept = forall;`, 'unsat'],
    [`import { runScript } from 'dpllt'; globalThis.kept = runScript;`, 'unsat'],
  ])('quantifiers in text are decided if they are linear, and else as the imports allow: %s', async (more, last) => {
    const text = await bundle(bundler, `import { Solver } from 'dpllt'; ${more} ${QUANTIFIED_TEXTS}`);
    expect(await reportsOf(text)).toEqual(['sat', 'unsat', 'sat', last]);
  });

  test('without its import, threads answers alone and says what to add', async () => {
    const source = `import { Solver } from 'dpllt';
      new Solver().checkAsync({ threads: 2 }).then(({ status }) => report(status));`;
    const reported = await reportsOf(await bundle(bundler, source));
    await expect.poll(() => reported).toEqual([expect.stringContaining("import 'dpllt/threads'"), 'sat']);
  });
});
