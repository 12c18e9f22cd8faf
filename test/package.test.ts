import { readFileSync, readdirSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const subpaths = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter((key) => !key.endsWith('.json'))
  .map((key) => key.slice(2) || 'main');

/** Fails on an import of a Node built-in. */
async function bundleForBrowser(name, options) {
  const settings = {
    entryPoints: [`dist/${name}.js`],
    bundle: true,
    platform: 'browser',
    write: false,
    logLevel: 'silent',
  };
  return (await build({ ...settings, format: 'esm', ...options })).outputFiles[0].text;
}

test('the manifest exports each entry', () => {
  expect(subpaths.toSorted()).toEqual(readdirSync('packages/solver/src/entries').map((file) => file.slice(0, -3)));
});

test.each([...subpaths, 'worker'])('%s bundles for browsers', async (name) => {
  expect(await bundleForBrowser(name)).not.toContain('SharedArrayBuffer');
});

test('the library needs no global of Node', async () => {
  const library = await bundleForBrowser('main', { format: 'iife', globalName: 'dpllt' });
  const program = `
    const solver = new dpllt.Solver();
    const x = dpllt.int('x');
    solver.assert(x.mul(7).lt(1000));
    const onModel = () => { for (const end = performance.now() + 20; performance.now() < end; ); };
    solver.maximizeAsync(x, { onModel }).then(({ value }) => value);`;
  expect(await runInNewContext(library + program, { performance, MessageChannel })).toBe(142n);
});
