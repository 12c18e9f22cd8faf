import { EXISTS, subterms } from '@dpllt/core';
import { ScriptError, readProblem } from '@dpllt/smtlib';
import { describe, expect, test } from 'vitest';
import { formulasOf, plugins, repliesTo } from './support.js';

const PREAMBLE = `(declare-sort U)(declare-const x Real)(declare-const y Real)(declare-const n Int)(declare-const u U)
(declare-const p Bool)(declare-const q Bool)(declare-fun f (Real) Real)
(define-fun minus ((a Real) (b Real)) Real (- a b))(define-fun swapped ((a Real) (b Real)) Real (minus b a))
(define-fun hides ((x Real)) Real (+ x y))\n`;

describe('terms', () => {
  test.each([
    ['(let ((x y) (y x)) (< x y))', '(< y x)'],
    ['(and (let ((p q)) (let ((p (not p))) p)) p)', '(and (not q) p)'],
    ['(let ((|let| p) (not q)) (and |let| not))', '(and p q)'],
    ['(|<| |x| (|+| y 1))', '(< x (+ y 1.0))'],
    ['(< x y 3)', '(and (< x y) (< y 3))'],
    ['(= (f n) 2)', '(= (f (to_real n)) 2.0)'],
    ['(< x -5)', '(< x (- 5))'],
    ['(< x -0.250)', '(< x (/ (- 1) 4))'],
    ['(< n -0)', '(< n 000)'],
    ['(< x 9007199254740993.5)', '(< x (/ (+ (* 2 9007199254740993) 1) 2))'],
    ['(< (swapped x y) (hides 1))', '(< (- y x) (+ 1.0 y))'],
    ['(< (minus (minus x y) x) 0)', '(< (- (- x y) x) 0)'],
    ['(= (as x Real) ((as f Real) y))', '(= x (f y))'],
    ['((_ divisible 3) n)', '(= (mod n 3) 0)'],
    ['(! p :weight 3 :flag :pattern ((f x) (g ")")))', 'p'],
    ['(and (! (< x y) :named less) less)', '(and (< x y) (< x y))'],
    ['(or\u00a0p;)|"\rq\u200b)', '(or p q)'],
  ])('%s is %s', (text, plain) => {
    const [read, expected] = formulasOf(PREAMBLE, text, plain);
    expect(read).toBe(expected);
  });

  test('a numeral is real in a logic of the reals', () => {
    const [formula] = formulasOf('(set-logic QF_LRA)(declare-const p Bool)', '(= (ite p 1 2) 1)');
    expect(`${formula}`).toBe('(= 1.0 (ite p 1.0 2.0))');
  });

  test('a logic of the reals does not rule out integers', () => {
    const [formula] = formulasOf('(set-logic QF_LRA)(declare-const n Int)', '(= (! n :named m) (mod m 2))');
    expect(`${formula}`).toBe('(= n (mod n 2))');
  });

  test('expansion captures no variable, and gives each quantifier its own', () => {
    const preamble = '(define-fun above ((a Int)) Bool (exists ((b Int)) (<= a b)))';
    const [formula] = formulasOf(preamble, '(exists ((b Int)) (above (ite (above b) b 0)))');
    const binders = [...subterms([formula])].filter(({ operator }) => operator === EXISTS);
    expect(new Set(binders.map(({ args }) => args[0])).size).toBe(3);
    expect(binders[0].args[1].args).toEqual([formula.args[0], binders[0].args[0]]);
  });

  test('sorts may be abbreviated, with parameters', () => {
    const text =
      '(declare-sort P 2)(define-sort Twin (X) (P X X))(define-sort T () (Twin (Twin Int)))(declare-const t T)';
    expect(`${readProblem(text, plugins).declarations[0].spec.range}`).toBe('(P (P Int Int) (P Int Int))');
  });

  test('a name may be overloaded, and may be that of a theory symbol', () => {
    const preamble = `(declare-sort U)(declare-const c U)(declare-const c Int)(declare-fun abs (U) Bool)
      (declare-fun g (Int) Bool)(declare-fun g (Real) Int)`;
    const formulas = formulasOf(preamble, '(abs (as c U))', '(g (abs (- 2)))', '(<= (g 0.5) (as c Int))');
    expect(formulas.map(String)).toEqual(['(abs c)', '(g 2)', '(<= (g (/ 1.0 2.0)) c)']);
    expect(repliesTo(`${preamble}(assert (= c c))`)[0]).toMatch('c is ambiguous');
  });
});

describe('errors', () => {
  test.each([
    ['(assert (< x z))', 14, 'unknown symbol z'],
    ['(assert (< X 1))', 12, 'did you mean x?'],
    ['(assert (< (mnius x y) 1))', 13, 'did you mean minus?'],
    ['(assert (== x y))', 10, 'write ='],
    ['(assert (≤ x y))', 10, 'write <='],
    ['(assert (< x −5))', 14, 'write (- 5)'],
    ['(assert (< x -y))', 14, 'write (- y)'],
    ['(assert (< x 1/2))', 14, 'write (/ 1 2)'],
    ['(assert (< x+1 y))', 12, 'write (+ x 1)'],
    ['(assert (< (max x y) 1))', 13, 'write (ite (> a b) a b)'],
    ['(assert (and))', 10, 'a function needs some'],
    ['(declare-var z Int)', 2, 'write declare-const'],
    ['(declare-const z () Int)', 19, 'only declare-fun and define-fun take ()'],
    ['(assert (< x .5))', 14, 'write 0.5'],
    ['(assert (< x 1e3))', 14, 'no exponents'],
    ['(assert (< x, y))', 12, 'no commas'],
    ['(assert (x < y))', 12, 'an operator goes first'],
    ['(assert (p))', 10, 'a constant takes no parentheses'],
    ['(assert ((< x y)))', 11, 'a ( too many'],
    ['(assert (+ x y))', 9, 'expected a term of sort Bool, not Real'],
    ['(assert (= (f u) x))', 13, 'f takes (Real), not (U)'],
    ['(assert (= (minus x) x))', 13, 'minus takes 2 arguments, not 1'],
    ['(assert p q)', 11, 'expected ) to end the command, not q'],
    ['(assert (let (a p) a))', 15, 'a binding such as (x 1)'],
    ['(assert (forall ((a Int)) a))', 10, 'the body of forall must be Bool'],
    ['(assert (forall ((a Int)) (! (< a 0) :named b)))', 45, 'bound variable'],
    ['(assert \u0001)', 9, 'the control character with code 1'],
    ['(echo “hi”)', 7, 'straight double quotes'],
    ['(declare-const z int)', 18, 'did you mean Int?'],
    ['(declare-const 2z Int)', 16, 'needs bars: |2z|'],
    ['(declare-const x Real)', 16, 'x is already declared'],
    ['(declare-const true Bool)', 16, 'true is built in'],
    ['(declare-fun z Int)', 16, '() for a constant'],
    ['(declare-const z (U Int))', 19, 'takes 0 parameters, not 1'],
    ['(chek-sat)', 2, 'did you mean check-sat?'],
    ['(constructor)', 2, 'unknown command'],
    ['  check-sat', 3, 'expected ( to start a command'],
    ['// note', 1, 'a comment starts with ;'],
    ['(push))', 7, 'this ) closes nothing'],
    ['(pop)', 1, 'cannot pop 1'],
    [' (assert (and p', 2, '2 closing parentheses are missing'],
    ['(echo "a)', 7, 'this string is never closed'],
    ['(assert |p)', 9, 'this symbol is never closed'],
  ])('%s', (command, column, cause) => {
    const replies = repliesTo(PREAMBLE + command);
    expect(replies).toEqual([expect.stringContaining(`(error "line 5 column ${column}: `)]);
    expect(replies[0]).toContain(cause);
  });

  test.each(['\n', '\r\n', '\r'])('lines end in %j', (end) => {
    const text = ['; one', '(set-info :two |', 'three|)', '(assert (and ; four', '  five))'].join(end);
    expect(repliesTo(text)).toEqual(['(error "line 5 column 3: unknown symbol five")']);
  });

  test('an error carries the range at fault', () => {
    const errors = [];
    const text = '(declare-const p Bool)\n(assert (or p (mystery p)))';
    repliesTo(text, { onError: (error) => errors.push(error) });
    expect(errors.map(({ position, length }) => text.substr(position.offset, length))).toEqual(['mystery']);
  });
});

describe('readProblem', () => {
  test('gives each check the assertions in its scope', () => {
    const { queries, assertions, declarations } = readProblem(
      `(declare-const p Bool)(assert (! p :named a))(push)(declare-const q Bool)(assert q)(check-sat)(get-model)
       (pop)(check-sat-assuming ((not p)))(exit)(assert false)`,
      plugins,
    );
    const shown = queries.map((query) => [query.assertions.map(({ formula }) => `${formula}`), `${query.assumptions}`]);
    expect(shown).toEqual([
      [['p', 'q'], ''],
      [['p'], '(not p)'],
    ]);
    expect(assertions.map(({ name }) => name)).toEqual(['a']);
    expect(declarations.map(String)).toEqual(['p']);
  });

  test.each(['(assert p)', '(asert true)', '(assert true', 'x', '(declare-sort Bool 0)'])('throws for %s', (text) => {
    expect(() => readProblem(text, plugins)).toThrow(ScriptError);
  });
});
