import { BOOL, Operator, Rational, TermStore } from '@dpllt/core';
import { INT, MOD, MUL, REAL, atMost, below } from '@dpllt/theory-arith';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { expect, test } from 'vitest';
import { nonlinearRules } from '../src/proof/rules.js';

const DECLARATIONS =
  [...'abc'].map((name) => `(declare-const ${name} Int)`).join('') +
  [...'xyz'].map((name) => `(declare-const ${name} Real)`).join('');

function verdictOn(formula) {
  const script = `${DECLARATIONS} (assert ${formula}) (check-sat)`;
  return checkCertificate(script, certify(script).certificate);
}

test.each([
  ['signs', '(and (> x 0) (< y 0) (> (* x y) 0))'],
  ['an expansion', '(distinct (* (+ x y) (- x y)) (- (* x x) (* y y)))'],
  ['intervals', '(and (< (+ (* x x) (* y y)) 1) (> (* x y) 1))'],
  ['a tangent', '(< (* x x) (- (* 2 x) 1))'],
  ['a whole tangent', '(< (* a a) a)'],
  ['an order', '(and (< x y) (> z 0) (>= (* x z) (* y z)))'],
  ['cases', '(and (<= 2 a 5) (= (* a b) 49))'],
  ['equations', '(and (= (* x y) 1) (= (* y z) 1) (> x z))'],
  ['a remainder', '(and (> b 0) (>= (mod a b) b))'],
  ['a factor that cancels', '(and (distinct b 0) (distinct (div (* a b) b) a))'],
  ['a multiple', '(and (> b 0) (distinct (mod (* a b) b) 0))'],
  ['the row of a cell', '(and (<= 0 c) (< c b) (distinct (div (+ (* a b) c) b) a))'],
  ['the next quotient', '(and (< b 0) (distinct (div (+ a b) b) (+ (div a b) 1)))'],
  ['a multiple that is added', '(and (> b 0) (distinct (mod (+ c (* a b)) b) (mod c b)))'],
  ['a remainder that is taken early', '(and (> b 0) (distinct (mod (+ a c) b) (mod (+ (mod a b) c) b)))'],
  ['a quotient', '(and (> x 0) (> y 0) (< (/ x y) 0))'],
])('a refutation by %s is verified', (_, formula) => {
  expect(verdictOn(formula).status).toBe('verified');
});

test("a covering's conflict is owned up to", () => {
  const { status, trusted } = verdictOn('(< (+ (* x x x x y y) (* x x y y y y) 1) (* 3 x x y y))');
  expect([status, [...trusted.keys()]]).toEqual(['trusted', ['nonlinear']]);
});

const terms = new TermStore();
const unknown = (name, range) => terms.apply(new Operator(name, { range }));
const [x, y, a, b] = [unknown('x', REAL), unknown('y', REAL), unknown('a', INT), unknown('b', INT)];
const zero = terms.value(Rational.ZERO, REAL);
const xy = terms.apply(MUL, [x, y]);
const [atLeastZero, atMostZero] = [(term) => atMost(zero, term, terms), (term) => atMost(term, zero, terms)];
const [isPositive, isNegative] = [(term) => below(zero, term, terms), (term) => below(term, zero, terms)];

/** Whether the rule finds that the formulas contradict each other. */
function refutes(rule, assumed, items) {
  const clause = {
    terms,
    has: (formula) => assumed.includes(terms.not(formula)),
    hasNegationOf: (formula) => assumed.includes(formula),
  };
  const rest = [...items];
  const next = () => rest.shift();
  const all = (read) => (rest.length > 0 ? [read(), ...all(read)] : []);
  return nonlinearRules.rules[rule](clause, {
    term: next,
    formula: next,
    number: () => Rational.from(next()),
    rest: all,
  });
}

const signLemma = (f, g, h) => [
  [f, g, h],
  [0, 1, f, g, 0, 1, h, terms.true],
];

test.each([
  ['a product of signs', true, ...signLemma(atLeastZero(x), atLeastZero(y), isNegative(xy))],
  ['strict signs', true, ...signLemma(isPositive(x), isPositive(y), atMostZero(xy))],
  ['one strict sign', false, ...signLemma(isPositive(x), atLeastZero(y), atMostZero(xy))],
  ['a sum that is no number', false, ...signLemma(isPositive(x), isPositive(x), isNegative(xy))],
  ['what is not assumed', false, [isNegative(xy)], signLemma(atLeastZero(x), atLeastZero(y), isNegative(xy))[1]],
  ['a negative weight', false, [], [0, -1, terms.true, terms.true]],
  ['a weight of 0', false, [], [0, 0, terms.true, terms.true]],
  [
    'a multiple of an equation',
    true,
    [atLeastZero(x), atMostZero(x), isNegative(xy)],
    [2, atLeastZero(x), atMostZero(x), y, 0, 1, isNegative(xy), terms.true],
  ],
  [
    'a multiple of an inequality',
    false,
    [atLeastZero(x), isNegative(xy)],
    [2, atLeastZero(x), atLeastZero(x), y, 0, 1, isNegative(xy), terms.true],
  ],
  ['the square of a formula', false, [], [1, 1, unknown('p', BOOL)]],
])('the rule for products, given %s, says %s', (_, expected, assumed, items) => {
  expect(refutes('products', assumed, items)).toBe(expected);
});

test('the rule for divisions minds the divisor 0', () => {
  const [remainder, none] = [terms.apply(MOD, [a, b]), terms.value(Rational.ZERO, INT)];
  const isBelowZero = below(remainder, none, terms);
  expect(refutes('division', [isBelowZero, terms.not(terms.eq(b, none))], [remainder])).toBe(true);
  expect(refutes('division', [isBelowZero], [remainder])).toBe(false);
});
