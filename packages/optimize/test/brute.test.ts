import { runScript } from 'dpllt';
import { describe, expect, test } from 'vitest';
import { type Problem, randomProblem } from './brute-problems.js';

const RUNS = Number(process.env.OPTIMUM_RUNS ?? 24);
const FIRST = Number(process.env.OPTIMUM_SEED ?? 0);
const POINTS = Number(process.env.OPTIMUM_POINTS ?? 600);

const UNITS = [1n, 1n, 1n, 10n ** 6n, 2n ** 44n, 2n ** 52n, 10n ** 30n];

/** The same problem as users put it: plainly, in a scope after a check, with names, or as assumptions. */
function scriptOf({ declarations, constraints, objectives }: Problem, form: number, priority: string, checks = 1) {
  const stated = constraints.map(({ text }, k) => {
    if (form === 3) return `(declare-const a${k} Bool) (assert (=> a${k} ${text}))`;
    return form === 2 ? `(assert (! ${text} :named c${k}))` : `(assert ${text})`;
  });
  const check = form === 3 ? `(check-sat-assuming (${constraints.map((_, k) => `a${k}`).join(' ')}))` : '(check-sat)';
  return [
    `(set-option :produce-unsat-cores ${form === 2}) (set-option :opt.priority ${priority})`,
    declarations + (form === 1 ? '(check-sat) (push)' : ''),
    ...stated,
    ...objectives.map(({ commands }) => commands),
    `${check} (get-objectives)\n`.repeat(checks),
  ].join('\n');
}

/** Each answer that objectives follow: `unsat`, or their values. */
function answersOf(script: string): string[] {
  const replies = runScript(script, { timeoutMs: 20_000 });
  expect(replies, script).not.toMatch(/error|unknown/);
  return Array.from(replies.matchAll(/^(sat|unsat)\n\(objectives\n([^]*?)^\)/gm), ([, status, lines]) => {
    if (status === 'unsat') return status;
    const values = lines.matchAll(/ (?:(\d+)|\(- (\d+)\))\)$/gm);
    return Array.from(values, ([, plus, minus]) => plus ?? `-${minus}`).join();
  });
}

/** The costs of each model, where less is better. */
function costsOf({ points, constraints, objectives }: Problem): bigint[][] {
  const models = points.filter((point) => constraints.every(({ at }) => at(point)));
  return models.map((point) => objectives.map(({ at, isUp }) => (isUp ? -at(point) : at(point))));
}

const shown = ({ objectives }: Problem, costs: bigint[]) => costs.map((c, k) => (objectives[k].isUp ? -c : c)).join();
const inOrder = (a: bigint[], b: bigint[]) => Number(a.map((cost, k) => cost - b[k]).find((gap) => gap !== 0n) ?? 0);

const EXPECTED: Record<string, (costs: bigint[][]) => bigint[][]> = {
  lex: (costs) => costs.slice(0, 1),
  box: (costs) =>
    costs.slice(0, 1).map((first) => first.map((_, k) => costs.reduce((a, b) => (b[k] < a[k] ? b : a))[k])),
  pareto: (costs) =>
    costs.reduce<bigint[][]>(
      (front, point) => (front.some((other) => other.every((c, k) => c <= point[k])) ? front : [...front, point]),
      [],
    ),
};

describe('optima are those that trying every point finds', () => {
  test.each([
    ['lex', 1, 4 * RUNS],
    ['lex', 3, RUNS],
    ['box', 3, RUNS],
    ['pareto', 2, RUNS],
  ])('%s, with %d objectives', (priority, count, runs) => {
    for (let seed = FIRST; seed < FIRST + runs; seed++) {
      const problem = randomProblem(seed + 1e6 * count, POINTS, UNITS[seed % UNITS.length], count);
      const expected = EXPECTED[priority](costsOf(problem).sort(inOrder)).map((costs) => shown(problem, costs));
      if (priority === 'pareto' || expected.length === 0) expected.push('unsat');
      const script = scriptOf(problem, seed % 4, priority, expected.length);
      expect(answersOf(script).sort(), `seed ${seed}\n${script}\n`).toEqual(expected.sort());
    }
  });
});
