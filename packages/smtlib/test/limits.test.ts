import { printShared, readProblem } from '@dpllt/smtlib';
import { describe, expect, test } from 'vitest';
import { formulasOf, interpreter, plugins, repliesTo } from './support.js';

const DEPTH = 200_000;
const chain = (length, link) => Array.from({ length }, (_, i) => link(i, i + 1)).join('');

describe('depth', () => {
  const preamble = '(declare-const p Bool)(declare-fun f (Bool) Bool)';

  test('applications and lets nest 200,000 deep, and print', () => {
    const nested = `${'(f '.repeat(DEPTH)}p${')'.repeat(DEPTH)}`;
    const [direct, bound] = formulasOf(preamble, nested, `${'(let ((p (f p))) '.repeat(DEPTH)}p${')'.repeat(DEPTH)}`);
    expect(bound === direct).toBe(true);
    expect(printShared(direct) === nested).toBe(true);
  });

  test('so do bindings, annotations and attribute values', () => {
    const bindings = `${'(let ((a '.repeat(DEPTH)}p${')) a)'.repeat(DEPTH)}`;
    const annotations = `${'(! '.repeat(DEPTH)}p :x ${'('.repeat(DEPTH)}${')'.repeat(2 * DEPTH)}`;
    expect(formulasOf(preamble, bindings, annotations).map(String)).toEqual(['p', 'p']);
  });

  test('a long chain of definitions builds each term once for each argument', () => {
    const links = chain(10_000, (i, next) => `(define-fun g${next} ((a Bool)) Bool (and (g${i} a) (f (g${i} a))))`);
    const text = `${preamble}(define-fun g0 ((a Bool)) Bool a)${links}(assert (g10000 p))`;
    expect(readProblem(text, plugins).terms.size).toBeLessThan(41_000);
  });
});

describe('past a limit', () => {
  const doubling = chain(60, (i, next) => `(define-fun g${next} ((a Real)) Real (g${i} (g${i} a)))`);

  test.each([
    ['expansion', `(define-fun g0 ((a Real)) Real (+ a 1))${doubling}(assert (< (g60 x) 0))`, 'terms in one command'],
    ['a computed number', `(assert (let ((a 3)) ${'(let ((a (* a a))) '.repeat(60)}(< x a)${')'.repeat(62)}`, 'digits'],
    ['a written number', `(assert (< x ${'9'.repeat(100_001)}))`, 'digits'],
    [
      'a deep sort',
      `(declare-sort L 1)(declare-const l ${'(L '.repeat(DEPTH)}Int${')'.repeat(DEPTH)})(assert (= l l))`,
      'sort symbols',
    ],
    [
      'a wide sort',
      `(declare-sort P 2)(declare-sort S0)${chain(60, (i, next) => `(define-sort S${next} () (P S${i} S${i}))`)}
       (assert (exists ((s S60)) false))`,
      'sort symbols',
    ],
  ])('%s is refused', (_, commands, unit) => {
    const replies = repliesTo(`(declare-const x Real)${commands}(check-sat)`);
    expect(replies.pop()).toBe('unknown');
    expect(replies.at(-1)).toMatch(new RegExp(`past the limit of \\d+ ${unit}`));
  });

  test('a push is refused', () => {
    expect(repliesTo('(push 99999999999999999999)(get-info :assertion-stack-levels)')).toEqual([
      expect.stringContaining('past the limit of 1000000 levels'),
      '(:assertion-stack-levels 0)',
    ]);
  });
});

describe("the host's limits", () => {
  const squares = (first, count) =>
    `(let ((a ${first})) ${'(let ((a (* a a))) '.repeat(count)}a${')'.repeat(count + 1)}`;
  const sum = `${'(+ x '.repeat(20_000)}x${')'.repeat(20_000)}`;
  const solved = '(declare-const x Real)(assert (= x 10))(check-sat)';

  test.each([
    `(get-value (${squares('x', 40)}))`,
    `(eval ${squares('x', 40)})`,
    `(simplify (* ${`${squares(10, 16)} `.repeat(3)}))`,
  ])('a query stops at the limit on digits (%#)', (query) => {
    expect(repliesTo(`${solved}${query}(eval x)`)).toEqual(['sat', expect.stringContaining('100000 digits'), '10.0']);
  });

  test.each(['(get-value (s))', '(eval s)', '(simplify s)', `(assert (< ${sum} 0))`, '(assert (< (twice 1) 0))'])(
    'an abort stops a long command, and no more (%#)',
    (command) => {
      let reason;
      const { script, replies } = interpreter({ limits: () => ({ shouldAbort: () => reason }) });
      script.run(
        `(declare-const x Real)(define-const s Real ${sum})(define-fun twice ((x Real)) Real ${sum})(check-sat)`,
      );
      reason = 'interrupted';
      script.run(`${command}(declare-const y Real)`);
      reason = undefined;
      script.run('(simplify y)');
      expect(replies).toEqual(['sat', expect.stringContaining('this command was stopped: interrupted'), 'y']);
    },
  );

  test('evaluation pauses, and so does a run of short commands', () => {
    const { script, replies } = interpreter({ limits: () => ({ sliceMs: 0 }) });
    script.run(`${solved}(define-const s Real ${sum})`);
    expect([...script.feed('(eval s)')].length).toBeGreaterThan(10);
    expect(replies.at(-1)).toBe('200010.0');
    expect([...script.feed('(assert (< x 11))'.repeat(10_000))].length).toBeGreaterThan(1);
  });
});
