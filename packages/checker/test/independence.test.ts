import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { RULES } from '../../solver/src/rules.js';
import { ON_DEMAND } from '../../solver/src/theories.js';

/** The source files that have code in the bundle of an entry. A bundler may leave a stray constant of others. */
async function filesOf(entry) {
  const entryPoints = [`packages/solver/src/entries/${entry}.ts`];
  const { metafile } = await build({ entryPoints, bundle: true, write: false, metafile: true, format: 'esm' });
  const { inputs } = Object.values(metafile.outputs)[0];
  return Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 150);
}

test('the checker has no search, no simplification and no prover in it', async () => {
  const files = await filesOf('checker');
  expect(files).toContain('packages/theory-arith/src/proof/rules.ts');
  const search =
    /src\/(solver|simplify|engine|session\/(session|workspace)|elimination|analyze)\b|packages\/proof\/|prover/;
  expect(files.filter((file) => search.test(file))).toEqual([]);
});

test("nor has a user's bundle of the built checker, whose chunks hold more than it needs", async () => {
  const settings = { bundle: true, write: false, format: 'esm', logLevel: 'silent' };
  const [{ text }] = (await build({ ...settings, entryPoints: ['dist/checker.js'] })).outputFiles;
  const classes = [...text.matchAll(/^var (\w+) = class\b/gm)].map(([, name]) => name);
  expect(classes).toContain('Refutation');
  expect(classes.filter((name) => /^(Series|Session|Engine|Interpreter|Rewriter)$|Solver|Theory/.test(name))).toEqual(
    [],
  );
});

test('a program that asks for no certificates has neither provers nor rules in it', async () => {
  expect(
    (await filesOf('main')).filter((file) => /packages\/(proof|checker)\/|proof\/(prover|rules)/.test(file)),
  ).toEqual([]);
});

test('the checker knows the language of every built-in theory', () => {
  expect(RULES.map(({ name }) => name)).toEqual(expect.arrayContaining(ON_DEMAND.map(({ name }) => name)));
});
