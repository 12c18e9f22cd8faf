// Certificates written out here, most of them wrong: each aims at one condition of one rule.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkCertificate } from 'dpllt/checker';

const DECLARATIONS = `(declare-sort U 0) (declare-fun f (Int) Int) (declare-const x Int) (declare-const y Int)
  (declare-const r Real) (declare-const p Bool) (declare-const q Bool)
  (declare-const a (Array Int Int)) (declare-const b (Array Bool Int)) (declare-const c (Array U Int)) (declare-const u U)`;

/** Mentions every symbol, so that a certificate may use them. */
const MENTION = `(or p q (= (f x) y) (<= r 0.0) (= a ((as const (Array Int Int)) x)) (= (select b p) (select c u)))`;

/** Writes S-expressions as a certificate's terms. */
class Draft {
  lines = ['dpllt-certificate 1', 'query 1'];
  names = new Map();

  term(text) {
    const tokens = text.match(/"[^"]*"|[()]|[^\s()]+/g);
    const read = () => {
      const token = tokens.shift();
      if (token !== '(') return this.define(this.leaf(token));
      const [head, args] = [tokens.shift(), []];
      while (tokens[0] !== ')') args.push(read());
      tokens.shift();
      return head === 'not' ? `-${args[0]}` : this.define([head === 'f' ? '"f"' : head, ...args].join(' '));
    };
    return read();
  }

  leaf(token) {
    if (/^[a-z]$/.test(token)) return `"${token}"`;
    return token === 'true' ? token : /[./]/.test(token) ? `Real ${token.replace('.0', '')}` : `Int ${token}`;
  }

  define(body) {
    if (!this.names.has(body)) {
      this.names.set(body, `t${this.names.size + 1}`);
      this.lines.push(`${this.names.get(body)} ${body}`);
    }
    return this.names.get(body);
  }
}

/** Whether the checker accepts one step. */
function accepts(rule, clause, evidence) {
  const draft = new Draft();
  const mention = MENTION.replace('(as const (Array Int Int))', '"(as const (Array Int Int))"');
  draft.lines.push(`assertions ${draft.term(mention)}`);
  const words = (items) => items.map((item) => (typeof item === 'number' ? item : draft.term(item))).join(' ');
  const step = `c1 ${rule} ${words(clause)} : ${words(evidence)}`;
  const verdict = checkCertificate(
    `${DECLARATIONS} (assert ${MENTION}) (check-sat)`,
    [...draft.lines, step].join('\n'),
  );
  expect(verdict).toMatchObject({ status: 'rejected', line: draft.lines.length + 1 });
  return verdict.reason.includes('ends before the empty clause');
}

const CONST = '("(as const (Array Int Int))" x)';

describe('a rule accepts', () => {
  test.each([
    ['define', ['(not (and p q))', 'q'], ['(and p q)']],
    ['define', ['(= p q)', 'p', 'q'], ['(not (= p q))']],
    ['define', ['(not (distinct x y 1))', '(not (= 1 x))'], ['(distinct x y 1)']],
    ['ite', ['p', '(not q)', '(= (ite p x (ite q y 1)) y)'], ['(ite p x (ite q y 1))']],
    ['congruence', ['(not (= x y))', '(= (f x) (f y))'], ['(f x)', '(f y)']],
    ['congruence', ['(not (= x 2))', '(= (+ x 1) 3)'], ['(+ x 1)', '3']],
    ['congruence', ['(not (= x (f y)))', '(= (= x y) (= y (f y)))'], ['(= x y)', '(= y (f y))']],
    ['farkas', ['(<= x 0)', '(<= 1 x)'], [1, '(not (<= x 0))', 1, '(not (<= 1 x))']],
    ['farkas', ['(not (= (* 2 x) 1))'], [1, '(<= (* 2 x) 1)', 1, '(<= 1 (* 2 x))']],
    ['farkas', ['(<= (mod x -3) 2)'], [1, '(not (<= (mod x -3) 2))', -1, '(mod x -3)', 1, '(div x -3)']],
    ['farkas', ['(<= (to_real (to_int r)) r)'], [1, '(not (<= (to_real (to_int r)) r))', -1, '(to_int r)']],
    ['trichotomy', ['(= x y)', '(not (<= x y))', '(not (<= y x))'], ['x', 'y']],
    ['array', ['(= x y)', '(= (select (store a x 1) y) (select a y))'], ['(select (store a x 1) y)']],
    ['array', [`(= (select ${CONST} y) x)`], [`(select ${CONST} y)`]],
    ['array', ['(= (default (store a x 1)) (default a))'], ['(default (store a x 1))']],
  ])('%s %j', (...step) => expect(accepts(...step)).toBe(true));
});

describe('a rule refuses', () => {
  const differ = (left, right, index) => [
    `(= ${left} ${right})`,
    `(not (= (select ${left} ${index}) (select ${right} ${index})))`,
  ];
  test.each([
    ['an assertion that the problem lacks', 'input', ['p'], ['p']],
    ['a definition without its formula', 'define', ['q'], ['(and p q)']],
    ['a part of a disjunction', 'define', ['(not (or p q))', 'q'], ['(or p q)']],
    ['the wrong sign in an equivalence', 'define', ['(= p q)', 'p', '(not q)'], ['(not (= p q))']],
    ['a stranger in a distinct', 'define', ['(not (distinct x y 1))', '(not (= 2 x))'], ['(distinct x y 1)']],
    ['a missing pair of a distinct', 'define', ['(distinct x y 1)', '(= x y)', '(= x 1)'], ['(not (distinct x y 1))']],
    ['the other branch', 'ite', ['p', '(= (ite p x y) x)'], ['(ite p x y)']],
    ['unequal arguments', 'congruence', ['(= x y)', '(= (f x) (f y))'], ['(f x)', '(f y)']],
    ['another symbol', 'congruence', ['(= (div x 2) (mod x 2))'], ['(div x 2)', '(mod x 2)']],
    ['another arity', 'congruence', ['(= (+ x y) (+ x y 1))'], ['(+ x y)', '(+ x y 1)']],
    ['a wrong value', 'congruence', ['(not (= x 2))', '(= (+ x 1) 4)'], ['(+ x 1)', '4']],
    ['a value for a division by zero', 'congruence', ['(not (= x 2))', '(= (div x 0) 0)'], ['(div x 0)', '0']],
    ['rounding a Real', 'farkas', ['(<= r 0.0)', '(<= 1.0 r)'], [1, '(not (<= r 0.0))', 1, '(not (<= 1.0 r))']],
    ['0 <= 0', 'farkas', ['(not (<= x y))', '(not (<= y x))'], [1, '(<= x y)', 1, '(<= y x)']],
    ['a negative coefficient', 'farkas', ['(not (<= x 0))', '(not (<= x 1))'], [1, '(<= x 0)', -1, '(<= x 1)']],
    ['a zero coefficient', 'farkas', ['(<= r 0.0)'], [0, '(not (<= r 0.0))']],
    ['a bound that is not assumed', 'farkas', ['(<= x 0)'], [1, '(not (<= x 0))', 1, '(<= x 0)']],
    ['a disequality as a bound', 'farkas', ['(= x 0)', '(<= x 0)'], [1, '(not (<= x 0))', 1, '(<= x 0)']],
    ['a definition of div by zero', 'farkas', ['(<= 0 x)'], [1, '(not (<= 0 x))', -1, '(div x 0)']],
    ['a definition of div by an unknown', 'farkas', ['(<= 0 x)'], [1, '(not (<= 0 x))', -1, '(div x y)']],
    [
      'too small a remainder',
      'farkas',
      ['(<= (mod x 3) 1)'],
      [1, '(not (<= (mod x 3) 1))', -1, '(mod x 3)', 1, '(div x 3)'],
    ],
    ['a quotient by zero as 0', 'farkas', ['(<= (/ r 0.0) 0.0)'], [1, '(not (<= (/ r 0.0) 0.0))']],
    ['two cases of three', 'trichotomy', ['(= x y)', '(not (<= x y))'], ['x', 'y']],
    ['a read past a write', 'array', ['(= (select (store a x 1) y) (select a y))'], ['(select (store a x 1) y)']],
    ['a read of another index', 'array', ['(= (select (store a x 1) y) 1)'], ['(select (store a x 1) y)']],
    ['a default over Bool', 'array', ['(= (default (store b p 1)) (default b))'], ['(default (store b p 1))']],
    [
      'a default over a declared sort',
      'array',
      ['(= (default (store c u 1)) (default c))'],
      ['(default (store c u 1))'],
    ],
    ['a witness of the problem', 'array', differ('a', CONST, 'y'), [`(diff a ${CONST})`]],
    ['the witness of other arrays', 'array', differ('a', CONST, '(diff a a)'), ['(diff a a)']],
    ['propagation without hints', 'rup', ['p'], []],
  ])('%s', (_, ...step) => expect(accepts(...step)).toBe(false));
});

describe('a certificate as a whole', () => {
  const problem = '(declare-const p Bool) (assert p) (push) (assert (not p)) (check-sat) (pop) (check-sat)';
  const body = 't1 "p"\nassertions t1 -t1\nc1 input t1 : t1\nc2 input -t1 : -t1\nc3 rup : c1 c2\n';
  const check = (text, script = problem) => checkCertificate(script, `dpllt-certificate 1\n${text}`);

  test('says which checks it covers', () => {
    expect(check(`query 1\n${body}`)).toEqual({ status: 'verified', refuted: [1], queryCount: 2, trusted: new Map() });
  });

  test('may have comments, blank lines and any line ends', () => {
    expect(check(`; a remark\r\n\r\nquery 1\r${body.replaceAll('\n', ' \r\n')}`).status).toBe('verified');
  });

  test('counts what it takes on trust', () => {
    const verdict = check('query 2\nt1 "p"\nassertions t1\nc1 plugin t1 : "gone"\nc2 trust : "gone"');
    expect(verdict).toMatchObject({ status: 'trusted', trusted: new Map([['gone', 2]]) });
  });

  test.each([
    ['', 1, 'refutes no check-sat'],
    [`query 2\n${body}`, 4, 'another problem'],
    [`query 3\n${body}`, 2, 'no check-sat 3'],
    [`query 1\n${body}query 1\n${body}`, 8, 'ascending'],
    [`query 1\n${body}query 2\nt1 "p"\nassertions t1\nc1 rup : c3`, 11, 'derived above'],
    [`query 1\n${body.replace('c1 c2', 'c3')}`, 7, 'derived above'],
    [`query 1\n${body.replace('c1 c2', 'c1')}`, 7, 'does not follow'],
    [`query 1\n${body.replace('c3 rup : c1 c2\n', '')}`, 6, 'ends before'],
    ['query 1\nc1 trust : "a"', 3, 'expected t1 or assertions'],
    ['query 1\nt1 Int 1/2', 3, 'whole number'],
    ['query 1\nt1 Int 3\nt2 * t1 t1', 4, 'is a number'],
    ['query 1\nt1 Int 3\nt2 and t1', 4, 'sorts'],
    ['query 1\nt1 "q"', 3, 'a symbol of the problem'],
  ])('is rejected: %j', (text, line, reason) => {
    expect(check(text)).toEqual({ status: 'rejected', line, reason: expect.stringContaining(reason) });
  });

  test('cannot pass a declared symbol off as a built-in one', () => {
    const script = '(declare-fun mod (Int Int) Int) (declare-const x Int) (assert (< (mod x 2) 0)) (check-sat)';
    const verdict = check('query 1\nt1 "x"\nt2 Int 2\nt3 mod t1 t2\nt4 Int 0\nt5 <= t4 t3\nassertions -t5', script);
    expect(verdict.reason).toContain('assertion 1 differs');
  });

  describe('with binders', () => {
    const problem = '(declare-const x Int) (assert (< x 0)) (assert (exists ((x Int)) (< x 0))) (check-sat)';
    const start =
      'query 1\nt1 "x"\nt2 bound 1\nt3 Int 0\nt4 <= t3 t1\nt5 <= t3 t2\nt6 exists t2 -t5\nassertions -t4 t6\n';

    test.each([
      ['', 'ends before'],
      ['t7 bound 2', 'so many'],
      ['t7 exists t3 t4', 'only a constant'],
      ['t7 = t4 t5\nt8 exists t2 -t4\nc1 congruence t4 t5 -t6 t8 : t6 t8', 'does not follow'],
    ])('%j', (more, reason) => expect(check(start + more, problem).reason).toContain(reason));

    test('keeps a bound variable apart from the constant of its name', () => {
      expect(check(start.replace('bound 1', '"x"'), problem).reason).toContain('assertion 2 differs');
    });
  });

  test('of a later version is rejected at its header', () => {
    expect(checkCertificate(problem, `dpllt-certificate 2\nquery 1\n${body}`)).toMatchObject({
      status: 'rejected',
      line: 1,
    });
  });

  test('in the docs holds', () => {
    const page = readFileSync(new URL('../../../docs/certificates.md', import.meta.url), 'utf8');
    const [, script, certificate] = /```smt2\n(.*?)```\s*```text\n(.*?)```/s.exec(page);
    expect(checkCertificate(script, certificate).status).toBe('verified');
  });

  test('of version 1 opens as it was written', () => {
    const read = (name) => readFileSync(new URL(`fixtures/version-1.${name}`, import.meta.url), 'utf8');
    const verdict = checkCertificate(read('smt2'), read('certificate'));
    expect(verdict).toMatchObject({ status: 'verified', refuted: [1, 2, 4, 5, 6, 7, 8] });
  });
});
