import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { runScript } from 'dpllt';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { fragmentFor } from '../src/page/link.js';
import { launchChromium } from './chromium.js';

let server, browser, address, page, faults;

beforeAll(async () => {
  server = spawn(process.execPath, ['scripts/playground.js', '--port', '0'], { stdio: ['pipe', 'pipe', 'inherit'] });
  address = /http\S+/.exec((await once(server.stdout, 'data')).join())[0];
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server?.kill();
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

async function visit({ script, fragment = '', ...options } = {}) {
  page = await browser.newPage({ viewport: { width: 1320, height: 640 }, ...options });
  faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.goto(address + (script ? await fragmentFor(script) : fragment));
  await page.waitForFunction(
    (isLinked) => document.querySelector('.cm-line') && !document.querySelector('select').value === isLinked,
    !!script,
  );
}

const press = (name) => page.getByRole('button', { name, exact: true }).click({ force: true });
const textOf = (selector) => page.locator(selector).innerText();
const textsOf = (selector) => page.locator(selector).allInnerTexts();
const untilStatus = (pattern) => page.getByRole('status').filter({ hasText: pattern }).waitFor();
const shoot = (name) => page.screenshot({ path: `.cache/screenshots/${name}.png`, fullPage: true });

async function run(button = 'Run') {
  await press(button);
  await untilStatus(/^Done/);
}

/** Goes from conflict to conflict until the selector shows. */
async function stepUntil(selector) {
  for (let i = 0; i < 30 && (await page.locator(selector).count()) === 0; i++) await press('Next conflict');
}

it('runs every example, with no special headers', async () => {
  await visit();
  expect(await page.evaluate(() => globalThis.crossOriginIsolated)).toBe(false);
  for (const file of readdirSync('examples').filter((name) => name.endsWith('.smt2'))) {
    await page.getByLabel('Example').selectOption(file.replace('.smt2', ''));
    await run();
    expect(await textOf('#replies'), file).toBe(runScript(readFileSync(`examples/${file}`, 'utf8')));
  }
});

it('shows the model as a table', async () => {
  await visit();
  await page.getByLabel('Example').selectOption('knapsack');
  await run();
  expect(await textsOf('#answer tbody td')).toEqual(['tents', 'Int', '2', 'stoves', 'Int', '0', 'lamps', 'Int', '1']);
  await shoot('model');
});

it("plots an objective's best value and proven bound, until they meet", async () => {
  await visit();
  await page.getByLabel('Example').selectOption('knapsack');
  await run();
  expect(await textOf('.plot figcaption')).toBe('Objective 1 (maximize): best 28, proven bound 28');
  const lastHeight = (series) =>
    page.locator(`.plot path.${series}`).evaluate((path) => path.getPointAtLength(path.getTotalLength()).y);
  expect(await lastHeight('value')).toBeCloseTo(await lastHeight('bound'));
  await shoot('plot');
  await page.getByLabel('Example').selectOption('swap');
  expect(await page.locator('.plot').count()).toBe(0);
});

it('marks the core in the source, until the next edit', async () => {
  await visit();
  await run();
  const marked = (await textsOf('.in-core')).join('');
  expect(marked.match(/(?<=:named )[\w-]+/g)).toEqual(['breakfast', 'bike', 'bus', 'in-time']);
  await page.getByLabel('SMT-LIB script').pressSequentially(' ');
  await expect.poll(() => page.locator('.in-core').count()).toBe(0);
});

it('highlights the script, and marks an error where it is', async () => {
  await visit({ script: '(declare-const width Int)\n(assert (> widht 3))\n(check-sat)' });
  expect(await textsOf('.token-keyword')).toEqual(['declare-const', 'assert', 'check-sat']);
  await run();
  expect(await textsOf('.cm-lintRange-error')).toEqual(['widht']);
  expect(await textOf('#replies')).toContain('line 2 column 12');
  expect(await page.locator('.verdict.sat').count()).toBe(0);
  expect(await textOf('.verdict')).toContain('without 1 command that has an error');
  await shoot('error');
});

it('reports progress, stops, and runs again', async () => {
  // Fourteen pigeons, thirteen holes: far beyond resolution.
  const [pigeons, holes] = [14, 13].map((length) => Array.from({ length }, (_, i) => i));
  const lines = pigeons.flatMap((p) => [
    ...holes.map((h) => `(declare-const p${p}h${h} Bool)`),
    `(assert (or ${holes.map((h) => `p${p}h${h}`).join(' ')}))`,
    ...holes.flatMap((h) => pigeons.slice(0, p).map((q) => `(assert (not (and p${p}h${h} p${q}h${h})))`)),
  ]);
  await visit({ script: `${lines.join('\n')}\n(check-sat)` });
  await press('Run');
  await untilStatus(/[1-9]\d* conflicts/);
  await press('Stop');
  await untilStatus(/^(Done|Stopped)/);
  expect(await page.locator('.verdict:not(.unknown)').count()).toBe(0);
  await page.getByLabel('Example').selectOption('swap');
  await run();
  expect(await textOf('.verdict')).toBe('unsat');
});

it('steps through a search, and draws a negative cycle', async () => {
  await visit();
  await run('Step through');
  await stepUntil('svg.cycle');
  expect((await page.locator('svg.cycle text:not(.weight)').allTextContents()).sort()).toEqual([
    'arrive',
    'leave',
    'wake',
  ]);
  expect(await textOf('figcaption')).toMatch(/0 ≤ −(5|20)\./);
  await shoot('cycle');

  for (let i = 0; i < 5 && !(await textOf('#step h2')).startsWith('Backjump'); i++) await press('Next');
  const level = /^Backjump to level (\d+)$/.exec(await textOf('#step h2'))[1];
  expect(await page.locator('#trail > li').count()).toBe(Number(level) + 1);
  expect(await textsOf('#trail .decide')).toContain('⟨breakfast⟩');
  expect(await textOf('#learned')).toContain('¬⟨bus⟩');
  await shoot('backjump');
});

it('keeps the names on a long cycle inside its picture', async () => {
  await visit({ colorScheme: 'dark' });
  await page.getByLabel('Example').selectOption('jobshop');
  await run('Step through');
  await stepUntil('svg.cycle');
  const overhang = await page.locator('svg.cycle').evaluate((picture) => {
    const { x, width } = picture.getBBox();
    return Math.max(-x, x + width - picture.viewBox.baseVal.width);
  });
  expect(overhang).toBeLessThanOrEqual(0);
  await shoot('long-cycle');
});

it('shows a simplex conflict as its Farkas sum, at phone width and in the dark', async () => {
  await visit({ viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  await page.getByLabel('Example').selectOption('simplex-conflict');
  await run('Step through');
  await stepUntil('.farkas');
  expect(await page.locator('.farkas tbody tr').count()).toBe(3);
  expect(await textOf('.farkas tfoot')).toMatch(/0 < −/);
  const look = await page.evaluate(() => [
    document.documentElement.scrollWidth,
    getComputedStyle(document.body).backgroundColor,
  ]);
  expect(look).toEqual([360, 'rgb(21, 24, 29)']);
  await shoot('phone-dark');
});

it('works by keyboard alone', async () => {
  await visit();
  const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
  const order = [];
  for (let i = 0; i < 6; i++) {
    await page.keyboard.press('Tab');
    order.push(await focused());
  }
  expect(order).toEqual(['examples', 'run', 'trace', 'share', 'SMT-LIB script', 'results']);
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('ControlOrMeta+Enter');
  await untilStatus(/^Done/);
  await page.locator('#trace').press('Enter');
  await page.getByRole('slider').press('ArrowRight');
  expect(await textOf('#count')).toMatch(/^Step 2 of/);
});

it('carries the problem in a link, and keeps its text text', async () => {
  const name = '|<img src=x onerror=alert(1)>|';
  const script = `(declare-const ${name} Int) (echo "<b>bold</b>") (assert (! (> ${name} 1) :named |<i>|)) (check-sat)`;
  await visit();
  await page.getByLabel('SMT-LIB script').fill(script);
  await press('Copy link');
  await untilStatus(/link is/);
  await page.reload();
  await page.getByText('onerror').first().waitFor();
  await run('Step through');
  await page.getByRole('slider').press('End');
  expect(await textOf('#answer td >> nth=0')).toBe(name);
  expect(await textOf('#replies')).toContain('<b>bold</b>');
  expect(await page.locator('#results :is(img, b, i)').count()).toBe(0);
});

it('says what it is, and that a script asks nothing', async () => {
  await visit({ script: '(declare-const x Int) (assert (> x 3))' });
  expect(await textOf('header')).toContain('SMT solver');
  await run();
  expect(await textOf('#answer')).toContain('add (check-sat)');
});

it('keeps an edited script over a reload, and no longer calls it an example', async () => {
  await visit();
  await page.getByLabel('Example').selectOption('swap');
  await page.reload();
  await expect.poll(() => page.getByLabel('Example').inputValue()).toBe('swap');
  await page.getByLabel('SMT-LIB script').fill('(echo "mine")');
  await expect.poll(() => page.getByLabel('Example').inputValue()).toBe('');
  await page.reload();
  await expect.poll(() => textOf('.cm-content')).toBe('(echo "mine")');
});

it('opens a released link over the kept script, and keeps an edit of it', async () => {
  await visit();
  await page.getByLabel('SMT-LIB script').fill('(echo "mine")');
  await page.goto('about:blank');
  await page.goto(`${address}#v1=00jOSE3O1i1OLNEEAA`);
  await expect.poll(() => textOf('.cm-content')).toBe('(check-sat)');
  await page.getByLabel('SMT-LIB script').fill('(exit)');
  // The browser learns of the new address a moment after the page does.
  await page.waitForURL(address);
  await page.reload();
  await expect.poll(() => textOf('.cm-content')).toBe('(exit)');
});

it('matches a literal with its negation, and explains the guards', async () => {
  await visit();
  await run('Step through');
  expect(await page.locator('#about-guards').isVisible()).toBe(true);
  await stepUntil('svg.cycle');
  for (let i = 0; i < 5 && !(await textOf('#step h2')).startsWith('Conflict'); i++) await press('Next');
  const literal = page.locator('#step code:has(.atom)').first();
  await literal.hover();
  const tags = [await literal.locator('.atom').innerText(), await textOf('#trail .opposite .atom')].sort();
  expect(tags[1]).toBe(`¬${tags[0]}`);
  await shoot('matched');
});

it('gives the trail the width of a phone, with the buttons in reach', async () => {
  await visit({ viewport: { width: 360, height: 740 }, hasTouch: true });
  await shoot('phone-start');
  await page.getByLabel('Example').selectOption('jobshop');
  await run('Step through');
  await stepUntil('svg.cycle');
  await page.locator('#trail > li').last().scrollIntoViewIfNeeded();
  expect((await page.locator('#trail ul').last().boundingBox()).width).toBeGreaterThan(330);
  expect((await page.locator('#next').boundingBox()).y).toBeGreaterThanOrEqual(0);
  await page.screenshot({ path: '.cache/screenshots/phone-trail.png' });
});

it('says so when a link is damaged', async () => {
  await visit({ fragment: (await fragmentFor('(check-sat) '.repeat(9))).slice(0, -4) });
  await untilStatus(/damaged/);
  expect(await textOf('.cm-content')).toContain('(check-sat)');
});
