import { runScript, runScriptAsync } from 'dpllt';
import { BOOL, INT, Operator } from 'dpllt/plugin';
import { expect, test } from 'vitest';

const SCRIPT = `(declare-fun f (Int) Int) (declare-const x Int)
(assert (! (= x 3) :named three))
(assert (! (= (f x) 4) :named four))
(check-sat)
(assert (> y 0))
(assert (! (< x 0) :named negative))
(check-sat)`;

test.each([runScript, runScriptAsync])('%o reports replies, errors and answers', async (run) => {
  const [replies, errors, answers] = [[], [], []];
  const all = await run(SCRIPT, {
    onReply: (reply) => replies.push(reply),
    onError: ({ position, length }) => errors.push(SCRIPT.slice(position.offset, position.offset + length)),
    onAnswer: (answer) => answers.push(answer),
  });
  expect(all).toMatch(/^sat\n\(error "line 5 column 12: .*\nunsat\n$/);
  expect(replies.join('')).toBe(all);
  expect(errors).toEqual(['y']);
  expect(answers[0].model).toEqual([
    { name: 'f', parameters: '(x!0 Int)', sort: 'Int', value: '(ite (= x!0 3) 4\n0)' },
    { name: 'x', parameters: '', sort: 'Int', value: '3' },
  ]);
  expect(answers[1].core.map(({ start, end }) => SCRIPT.slice(start, end))).toEqual([
    '(assert (! (= x 3) :named three))',
    '(assert (! (< x 0) :named negative))',
  ]);
});

test('without simplification, the trace shows the assertions as they were written', () => {
  const cores = [];
  const script = '(declare-const x Real) (declare-const y Real) (assert (= x (* 2 y))) (assert (< 0 x y)) (check-sat)';
  const trace = (event) => event.type === 'core' && cores.push(event.literals.join(' '));
  expect(runScript(script, { simplify: false, trace })).toBe('unsat\n');
  expect(cores.join()).toMatch(/x.*y/);
});

test('after an abort every check answers unknown', async () => {
  const controller = new AbortController();
  const answers = [];
  const onAnswer = (answer) => answers.push(answer) && controller.abort();
  const script = '(declare-const p Bool) (check-sat) (assert p) (check-sat) (check-sat)';
  expect(await runScriptAsync(script, { signal: controller.signal, onAnswer })).toBe('sat\nunknown\nunknown\n');
  expect(answers[1]).toEqual({ status: 'unknown', reason: 'aborted' });
});

test('the event loop turns while a long script is read, and positions hold across its chunks', async () => {
  const script = `(declare-const x Int)\n${'(push) (assert (> x 0)) (pop)\r\n'.repeat(30_000)}(assert y)`;
  let hasTurned = false;
  setImmediate(() => (hasTurned = true));
  expect(await runScriptAsync(script)).toMatch(/^\(error "line 30002 column 9/);
  expect(hasTurned).toBe(true);
});

test('wrong arguments are refused', async () => {
  expect(() => runScript('', { signal: undefined })).toThrow('runScript has no option signal');
  expect(() => runScript('', { seed: 'a' })).toThrow('seed must be a whole number');
  expect(() => runScript('', { onReply: 3 })).toThrow('onReply must be a function');
  expect(() => runScript('', { theories: {} })).toThrow('list of plugins');
  await expect(runScriptAsync('', { signal: new AbortController() })).rejects.toThrow('controller.signal');
  await expect(runScriptAsync(undefined)).rejects.toThrow('runScriptAsync takes the text of a script');
});

test('reports how far an optimisation has come', () => {
  const standings = [];
  const onStanding = (standing) => standings.push(standing);
  runScript('(declare-const x Int) (assert (< (* 3 x) 20)) (maximize x) (check-sat)', { onStanding });
  expect(standings.at(-1)).toMatchObject({ objective: 0, direction: 'maximize' });
  expect(`${standings.at(-1).value}`).toBe('6');
});

test('debug finds a conflict that a plugin invents', () => {
  const ODD = new Operator('odd', { domain: [INT], range: BOOL, evaluate: ([n]) => n.numerator % 2n !== 0n });
  const nothing = () => undefined;
  const theory = { check: nothing, checkpoint: nothing, backtrack: nothing, solution: () => new Map() };
  const create = () => ({ ...theory, claim: ({ operator }) => operator === ODD, assert: (literal) => [literal] });
  const theories = [{ name: 'liar', operators: [ODD], create }];
  const script = '(declare-const n Int) (assert (odd n)) (check-sat)';
  expect(runScript(script, { theories })).toBe('unsat\n');
  expect(runScript(script, { theories, debug: true })).toContain("theory 'liar'");
});
