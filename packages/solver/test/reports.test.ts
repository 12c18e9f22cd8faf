import { readFileSync, readdirSync } from 'node:fs';
import { runScript } from 'dpllt';
import { expect, test } from 'vitest';

// Each script shows a kind of fault that users have reported against other solvers.
const folder = new URL('reports/', import.meta.url);

/** The replies besides the verdicts, which the scripts' first lines give. */
const OTHER_REPLIES = {
  'core-skips-inner-names.smt2': '(soaked stays-dry)',
  'get-value-echoes-the-term.smt2': '((overdrawn true) (balance (- (/ 3.0 8.0))) ((* 8.0 balance) (- 3.0)))',
  'strict-bound-delta-model.smt2': '((signs true) (tied true) (capped true))',
  'zero-divisor-is-a-function.smt2': '(((div pot 0) 41) ((mod pot 0) (- 6)) ((div pan 0) 8))',
};

test.each(readdirSync(folder))('%s', (name) => {
  const text = readFileSync(new URL(name, folder), 'utf8');
  const lines = runScript(text).trimEnd().split('\n');
  const isVerdict = (line) => /^(sat|unsat|unknown)$/.test(line);
  expect(lines.filter(isVerdict).join(' ')).toBe(/^; expect: (.*)/.exec(text)[1]);
  expect(lines.filter((line) => !isVerdict(line)).join('')).toBe(OTHER_REPLIES[name] ?? '');
});
