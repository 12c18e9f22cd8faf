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
    235,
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

describe.each(Object.keys(BUNDLERS))('under %s', (bundler) => {
  test.each(Object.keys(PROGRAMS))('%s keeps to its budget, in one file that runs', async (name) => {
    const [kilobytes, source, expected] = PROGRAMS[name];
    const entry = join(project, 'program.js');
    writeFileSync(entry, source);
    const files = await BUNDLERS[bundler](entry);
    expect(files.length).toBe(1);
    const size = gzipSync(files[0]).length / 1000;
    if (process.env.SIZES) console.log(`${bundler}, ${name}: ${size.toFixed(1)} KB`);
    expect(size).toBeLessThanOrEqual(kilobytes);

    const reported = [];
    const { code } = await esbuild.transform(files[0], { format: 'iife', logLevel: 'silent' });
    runInNewContext(code, { performance, TextEncoder, TextDecoder, report: (value) => reported.push(value) });
    expect(reported).toEqual([expected]);
  });
});
