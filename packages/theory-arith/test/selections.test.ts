import { BOOL, Model, Random, Rational, TermStore } from '@dpllt/core';
import { expect, it } from 'vitest';
import { INT } from '../src/index.js';
import { selectionsIn, sumUpSelections } from '../src/simplify/selections.js';

const terms = new TermStore();
const [p, q] = ['p', 'q'].map((name) => terms.fresh(name, BOOL));
const [x, y] = ['x', 'y'].map((name) => terms.fresh(name, INT));
const is = (unknown, value) => terms.eq(unknown, terms.value(Rational.from(value), INT));
const [and, or] = [(...formulas) => terms.and(formulas), (...formulas) => terms.or(formulas)];
const not = (formula) => terms.not(formula);

it.each([
  ['implications', [terms.implies(p, and(is(x, 5), q)), terms.implies(not(p), is(x, 2))]],
  ['an ite', [terms.ite(p, and(is(x, 5), q), is(x, 2))]],
  ['alternatives', [or(and(is(x, 2), not(p)), and(p, is(x, 5)))]],
  ['a comparison', [terms.implies(is(y, 1), is(x, 5)), or(is(y, 1), is(x, 2))]],
])('finds a choice between two values that is written with %s', (_, assertions) => {
  expect([...selectionsIn(assertions, terms).keys()]).toEqual([x]);
});

it('keeps random assertions equivalent', () => {
  const random = new Random(1);
  const pick = (items) => items[random.below(items.length)];
  const setting = () => is(pick([x, x, y]), random.below(2));
  const literal = () => pick([(atom) => atom, not])(pick([p, p, p, q, setting(), terms.true]));
  const branch = () => pick([setting(), setting(), and(setting(), setting()), and(literal(), setting())]);
  const shapes = [
    () => or(literal(), branch()),
    () => or(literal(), literal(), branch()),
    () => or(and(literal(), setting()), and(setting(), literal())),
    () => or(branch(), branch()),
    () => terms.ite(literal(), branch(), branch()),
  ];
  const models = Array.from({ length: 36 }, (_, i) => {
    const model = new Model();
    const values = [(i & 1) > 0, (i & 2) > 0, Rational.of((i >> 2) % 3), Rational.of(Math.floor(i / 12))];
    [p, q, x, y].forEach(({ operator }, k) => model.set(operator, [], values[k]));
    return model;
  });
  const truthsOf = (formulas) => models.map((model) => formulas.every((formula) => model.evaluate(formula)));
  let changed = 0;
  for (let run = 0; run < 2000; run++) {
    const assertions = Array.from({ length: 1 + random.below(4) }, () => pick(shapes)());
    const result = sumUpSelections(assertions, terms);
    if (result !== assertions) changed++;
    expect(truthsOf(result), assertions.join('\n')).toEqual(truthsOf(assertions));
  }
  expect(changed).toBeGreaterThan(300);
});
