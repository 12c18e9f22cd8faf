import { runScript, runScriptAsync } from 'dpllt';
import { expect, test } from 'vitest';

const DECLARATIONS = `(declare-const p Bool)(declare-const q Bool)(declare-const x Int)(declare-const y Int)
  (declare-sort U 0)(declare-const u U)(declare-fun f (U) U)(declare-const a (Array Int Int))`;
const series = (length, part) => Array.from({ length }, (_, i) => part(i)).join('');
const nest = (depth, open, core, close = () => ')') => series(depth, open) + core + series(depth, close);

// Anything that recursed would overflow the stack at the lesser depth too.
const [DEEP, LESS_DEEP] = [200_000, 30_000];

test.each([
  ['lets', nest(DEEP, () => '(let ((x (+ x 1))) ', '(> x y)')],
  ['connectives', nest(DEEP, (i) => (i % 2 ? '(and p ' : '(or q '), 'p')],
  ['applications', `(distinct u ${nest(LESS_DEEP, () => '(f ', 'u')})`],
  ['ites', `(< 7 ${nest(LESS_DEEP, (i) => `(ite (= x ${i}) ${i} `, '0')})`],
  [
    'stores',
    `(= 5 (select ${nest(
      LESS_DEEP,
      () => '(store ',
      'a',
      (i) => ` ${i} ${i})`,
    )} x))`,
  ],
  ['quantifiers', nest(LESS_DEEP, () => '(exists ((z Int)) ', '(> z x)')],
])('deeply nested %s are solved, evaluated and printed', (_, formula) => {
  const replies = runScript(`${DECLARATIONS}(assert ${formula})(check-sat)(get-value (${formula}))(get-model)`);
  const [answer, value, ...model] = replies.trimEnd().split('\n');
  expect(answer).toBe('sat');
  expect(value === `((${formula} true))`).toBe(true);
  expect([model[0], model.at(-1)]).toEqual(['(', ')']);
});

test.each(['(distinct ALL)', '(not (distinct ALL))'])('%s with 50 million pairs can be stopped', async (formula) => {
  const script = `${series(10_000, (i) => `(declare-const v${i} Int)`)}
    (assert (< v0 (+ v1 v2)))
    (assert ${formula.replace(
      'ALL',
      series(10_000, (i) => ` v${i}`),
    )})
    (check-sat)
    (get-info :reason-unknown)`;
  expect(await runScriptAsync(script, { timeoutMs: 300 })).toBe('unknown\n(:reason-unknown "timeout")\n');
});
