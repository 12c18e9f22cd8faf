import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { runScript } from 'dpllt';
import { afterEach, expect, test, vi } from 'vitest';

// What each program prints, and what each script replies.
const outputs = Object.values(import.meta.glob('./example-outputs/*.ts', { eager: true }));
const EXPECTED = Object.assign({}, ...outputs.map((each) => each.EXPECTED));
const REPLIES = Object.assign({}, ...outputs.map((each) => each.REPLIES));

const command = (...args) => spawnSync(process.execPath, ['scripts/example.js', ...args], { encoding: 'utf8' });

afterEach(() => vi.restoreAllMocks());

test.each(Object.entries(EXPECTED))('the example %s', async (name, expected) => {
  const lines = [];
  vi.spyOn(console, 'log').mockImplementation((...parts) => lines.push(parts.join(' ')));
  await import(`../examples/${name}.ts`);
  expect(lines.join('\n')).toMatch(expected);
});

test.each(readdirSync('examples').filter((file) => file.endsWith('.smt2')))('the script %s', (file) => {
  expect(REPLIES).toHaveProperty([file]);
  expect(runScript(readFileSync(`examples/${file}`, 'utf8'))).toMatch(REPLIES[file]);
});

test('the command lists every example, and each is tested', () => {
  const names = readdirSync('examples').flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));
  expect(Object.keys(EXPECTED).sort()).toEqual(names.sort());
  expect(
    command()
      .stdout.match(/(?<=^ {2})\S+/gm)
      .sort(),
  ).toEqual(names);
  expect(command('nonesuch')).toMatchObject({ status: 2, stdout: '' });
});

test('the command runs one through ts-node', () => {
  const { status, stdout, stderr } = command('termination');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout.trim()).toMatch(EXPECTED.termination);
});
