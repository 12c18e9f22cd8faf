import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../../playground/test/chromium.js';
import { handicapped } from './handicap.js';

const PROGRAM = `
import { Solver, atMost, bool, or } from 'dpllt';
let workerSaid = 'nothing';
globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    this.addEventListener('message', ({ data: { content } }) => {
      if (content.kind === 'verdict') workerSaid = content.verdict.status;
    });
  }
};
const sits = Array.from({ length: 8 }, (_, p) => Array.from({ length: 7 }, (_, h) => bool('p' + p + 'h' + h)));
const solver = new Solver();
solver.assert([...sits.map((row) => or(row)), ...sits[0].map((_, h) => atMost(sits.map((row) => row[h]), 1))]);
(${handicapped})(Worker, () => solver.checkAsync({ threads: 2 })).then(({ status }) => (globalThis.result = { status, workerSaid }));
`;

async function runWithVite(program) {
  const root = mkdtempSync(join(tmpdir(), 'dpllt-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(process.cwd(), join(root, 'node_modules/dpllt'));
  writeFileSync(join(root, 'index.html'), '<script type="module" src="app.js"></script>');
  writeFileSync(join(root, 'app.js'), program);
  const config = { root, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } };
  await build(config);
  const [server, browser] = [await preview(config), await launchChromium()];
  onTestFinished(() => Promise.all([server.close(), browser.close()]));

  const page = await browser.newPage();
  const warnings = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  await page.goto(server.resolvedUrls.local[0], { waitUntil: 'commit' });
  const result = await (await page.waitForFunction(() => globalThis.result, null, { timeout: 0 })).jsonValue();
  return { ...result, warnings, fileCount: readdirSync(join(root, 'dist/assets')).length };
}

it("has a worker answer in a bundle that imports 'dpllt/threads'", async () => {
  const run = await runWithVite(`import 'dpllt/threads';${PROGRAM}`);
  expect(run).toEqual({ status: 'unsat', workerSaid: 'unsat', warnings: [], fileCount: 2 });
});

it('answers alone in a bundle that does not, and says what to import', async () => {
  const warnings = [expect.stringContaining("import 'dpllt/threads'")];
  expect(await runWithVite(PROGRAM)).toEqual({ status: 'unsat', workerSaid: 'nothing', warnings, fileCount: 1 });
});
