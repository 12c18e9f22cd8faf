import { runScript } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { describe, expect, test } from 'vitest';

const DECLARATIONS = `(declare-sort U 0) (declare-const u U) (declare-const v U) (declare-fun s (U) U)
  (declare-fun p (U) Bool) (declare-fun r (U U) Bool) (declare-const y Int) (declare-const z Int)
  (declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-const a (Array Int Int)) (declare-const b (Array Int Int))
  (declare-datatypes ((L 0)) (((none) (push (top Int) (rest L))))) (declare-const l L) (declare-fun size (L) Int)`;
const FACTORIAL = '(define-fun-rec fact ((n Int)) Int (ite (<= n 0) 1 (* n (fact (- n 1)))))';
const LENGTH = '(define-fun-rec len ((k L)) Int (match k ((none 0) ((push h t) (+ 1 (len t))))))';
const PARITY = `(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))
  ((or (<= n 0) (odd (- n 1))) (and (> n 0) (even (- n 1)))))`;

const scriptOf = (parts) =>
  `${DECLARATIONS} ${parts.map((part) => (part.startsWith('(de') ? part : `(assert ${part})`)).join(' ')} (check-sat)`;
const run = (parts, queries = '') =>
  runScript(scriptOf(parts) + queries)
    .trim()
    .replace(/\s+/g, ' ');

describe('unsat, with a certificate that trusts nothing', () => {
  test.each([
    ['one instance', '(forall ((x Int)) (> (f x) 0))', '(< (f 3) 0)'],
    [
      'matching modulo equality',
      '(forall ((x U)) (! (= (s (s x)) x) :pattern ((s (s x)))))',
      '(= v (s u))',
      '(distinct (s v) u)',
    ],
    [
      'a trigger of two terms',
      '(forall ((x U) (w U) (t U)) (=> (r x w) (r w t) (r x t)))',
      '(r u v)',
      '(r v (s u))',
      '(not (r u (s u)))',
    ],
    ['an offset', '(forall ((x Int)) (= (f (+ x 1)) x))', '(= (f y) y)'],
    ['a term that the problem lacks', '(forall ((x U)) (p (s x)))', '(forall ((x U)) (not (p x)))'],
    ['a Skolem function', '(forall ((x U)) (exists ((w U)) (r x w)))', '(forall ((w U)) (not (r u w)))'],
    ['a solved variable', '(forall ((x Int) (w Int)) (=> (= x (+ w 1)) (> (f x) (f w))))', '(= (f 2) (f 0))'],
    ['a read through a store', '(forall ((i Int)) (>= (select a i) 0))', '(= b (store a y 1))', '(< (select b z) 0)'],
    ['a short range', '(forall ((i Int)) (=> (<= 0 i 5) (< (f i) (f (+ i 1)))))', '(< (- (f 6) (f 0)) 6)'],
    ['a number that is only compared', '(forall ((x Int) (w Int)) (>= w (f x)))'],
    ['a variable that is an array', '(forall ((c (Array Int Int))) (>= (select c y) z))'],
    ['a sort with one member', '(forall ((x U) (w U)) (= x w))', '(p u)', '(not (p v))'],
    [
      'a constant that only quantifiers mention',
      '(forall ((x Int)) (=> (>= x y) (> x 5)))',
      '(forall ((x Int)) (= (f x) y))',
      '(forall ((x Int)) (< (f x) 3))',
    ],
    [
      'a constructor pattern and a value',
      '(forall ((h Int) (t L)) (= (size (push h t)) (+ h (size t))))',
      '(= (size none) 0)',
      '(distinct (size (push 1 (push 2 none))) 3)',
    ],
    ['recursion on numbers', PARITY, '(odd 10)'],
    ['recursion on a datatype', LENGTH, '(= l (push y (push z none)))', '(distinct (len l) 2)'],
    ['a lambda', '(= a (lambda ((k Int)) (+ k 1)))', '(<= (select a y) y)'],
    ['a map', '(= b ((_ map f) a))', '(distinct (select b y) (f (select a y)))'],
    ['alternation over the integers', '(forall ((x Int)) (exists ((w Int)) (= (* 2 w) (+ x y))))'],
    ['alternation over the reals', '(exists ((x Real)) (forall ((w Real)) (or (<= w x) (>= w (+ x 1)))))'],
    ['arithmetic around a function', '(= y z)', '(< (f y) 0)', '(forall ((x Int)) (=> (> x (f z)) (> x 0)))'],
    ['a variable that is never used', '(forall ((x U)) (< y 0))', '(> y 0)'],
  ])('%s', (_, ...parts) => {
    expect(run(parts)).toBe('unsat');
    expect(checkCertificate(scriptOf(parts), certify(scriptOf(parts)).certificate).status).toBe('verified');
  });
});

describe('sat, with a model that shows it', () => {
  test.each([
    ['a bound', ['(forall ((x Int)) (> (f x) x))'], '(> (f 1000) 1000)'],
    ['a macro', ['(forall ((x Int)) (= (f x) (+ (g x) x)))', '(= (g 1) 5)'], '(= (f 77) (+ (g 77) 77))'],
    [
      'a monotone function',
      ['(forall ((x Int) (w Int)) (=> (<= x w) (<= (f x) (f w))))', '(< (f y) (f z))'],
      '(<= (f (- 99)) (f 0) (f 99))',
    ],
    [
      'a finite model',
      ['(forall ((x U)) (and (distinct (s x) x) (= (s (s (s x))) x)))'],
      '(distinct u (s u) (s (s u)))',
    ],
    [
      'a finite sort in a datatype',
      ['(declare-datatype B ((box (in U))))', '(declare-const c B)', '(forall ((x U)) (= (box x) c))'],
      '(= u v (in c))',
    ],
    ['an array', ['(forall ((i Int)) (> (select a i) 4))', '(= (select a 2) 9)'], '(> (select a 123) 4)'],
    ['a selector', ['(forall ((k L)) (=> (= k none) (= (top k) (size k))))', '(= (size none) 4)'], '(= (top none) 4)'],
    ['a factorial', [FACTORIAL, '(= (fact y) 120)'], '(= y 5)'],
    ['a list', [LENGTH, '(= (len l) 3)'], '(= (rest (rest (rest l))) none)'],
    ['a lambda', ['(= a (lambda ((k Int)) (* 2 k)))'], '(= (select a 21) 42)'],
  ])('%s', (_, parts, consequence) => {
    expect(run(parts, `(get-value (${consequence}))`)).toBe(`sat ((${consequence} true))`);
  });

  test('an inner quantifier is decided in the model, and not taken from the search', () => {
    const axiom = '(forall ((x Int)) (=> (<= 0 x y) (exists ((w Int)) (= (+ (f w) 1 x) (- w x)))))';
    expect(run(['(= (f (f y)) (- 1 y))', '(>= (f y) 3)', axiom], `(get-value (${axiom}))`)).toMatch(
      /^sat .* true\)\)$/,
    );
  });

  test('a printed model mentions no Skolem constant', () => {
    const model = run(['(exists ((c Int)) (and (> c 6) (< c 8) (forall ((x Int)) (= (f x) (+ x c)))))'], '(get-model)');
    expect(model).toContain('(define-fun f ((x!0 Int)) Int (+ ');
    expect(model).not.toMatch(/c!/);
  });

  test('the model lists the members of a finite sort', () => {
    const model = run(['(forall ((x U)) (or (= x u) (= x v)))', '(distinct u v)'], '(get-model)');
    expect(/universe for U:(.*?) \(define/.exec(model)[1].match(/@U_\d/g)).toHaveLength(2);
  });
});

describe('what never ends', () => {
  test('an equation without a solution is no definition', () => {
    expect(run(['(define-fun-rec loop ((n Int)) Int (+ 1 (loop n)))'])).toBe('unsat');
  });

  test('a matching loop ends by itself, and is named', () => {
    const axiom = '(forall ((x Int)) (! (> (f x) (f (+ x 1)) 0) :qid descent :pattern ((f x))))';
    const replies = run([axiom], '(get-info :reason-unknown) (get-info :all-statistics)');
    expect(replies).toMatch(/^unknown \(:reason-unknown "[^"]*descent.*:instances-of-descent \d+/);
  });
});

test.each([
  ['(assert (= a (lambda ((i Int) (j Int)) i)))', /lambda takes one variable/],
  ['(assert (= a ((_ map f) y)))', /map takes arrays/],
  ['(define-fun-rec h ((n Int)) Int true)', /Int.*Bool|Bool.*Int/],
  ['(define-funs-rec ((h ((n Int)) Int) (k () Int)) (n))', /expected/],
])('%s is refused, and declares nothing', (command, reason) => {
  const [error, answer] = runScript(`${DECLARATIONS} ${command} (declare-const h Int) (check-sat)`).trim().split('\n');
  expect(error).toMatch(/^\(error "line \d+ column \d+/);
  expect(error).toMatch(reason);
  expect(answer).toMatch(/^(sat|unknown)$/);
});

test('the checker rejects an instance at other terms, and a Skolem constant that is not its own', () => {
  const script = scriptOf(['(forall ((x Int)) (> (f x) 0))', '(exists ((x Int)) (< (f x) 0))', '(= y 1)']);
  const { certificate } = certify(script);
  const [, constant] = /^(t\d+) "y"$/m.exec(certificate);
  const forgeries = [
    certificate.replace(/^(c\d+ instance .*) t\d+$/m, `$1 ${constant}`),
    certificate.replace(/^(t\d+) skolem t\d+$/m, '$1 "y"'),
    certificate.replace(/^(t\d+) skolem t\d+$/m, '$1 fresh "Int"'),
  ];
  expect(forgeries.map((text) => checkCertificate(script, text).status)).toEqual(['rejected', 'rejected', 'rejected']);
});

test.each([
  `(declare-datatype N ((zero) (next (before N))))
   (define-fun-rec plus ((a N) (b N)) N (match a ((zero b) ((next c) (next (plus c b))))))
   (define-fun-rec times ((a N) (b N)) N (match a ((zero zero) ((next c) (plus b (times c b))))))
   (declare-const a N) (declare-const b N)
   (assert (and (= (times a b) (plus a b)) (distinct a zero)))`,
  `(declare-datatype T ((leaf) (node (left T) (right T))))
   (define-fun larger ((a Int) (b Int)) Int (ite (> a b) a b))
   (define-fun-rec height ((t T)) Int (match t ((leaf 0) ((node l r) (+ 1 (larger (height l) (height r)))))))
   (define-fun-rec size ((t T)) Int (match t ((leaf 0) ((node l r) (+ 1 (size l) (size r))))))
   (declare-const t T)
   (assert (and (= (height t) 3) (= (size t) 6)))`,
])('a model with shallow calls is found, though unfolding could go on for ever: %#', (script) => {
  expect(runScript(`${script} (check-sat)`)).toBe('sat\n');
});
