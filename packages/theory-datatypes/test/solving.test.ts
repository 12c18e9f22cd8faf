import { TermStore } from '@dpllt/core';
import { readProblem } from '@dpllt/smtlib';
import { ackermannPlugin } from '@dpllt/theory-euf';
import { Bool, runScript } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { datatypesPlugin, enumSort, unionSort } from 'dpllt/datatypes';
import { certify } from 'dpllt/proof';
import { checkConformance } from 'dpllt/testing';
import { describe, expect, it } from 'vitest';
import { variantsOf } from '../src/language/variant.js';
import { datatypesRules } from '../src/proof/rules.js';

const TYPES = `(declare-datatype Colour ((red) (green) (blue)))
  (declare-datatype Maybe (par (T) ((none) (some (it T)))))
  (declare-datatype Pair (par (A B) ((pair (fst A) (snd B)))))
  (declare-datatype Tree ((leaf) (node (left Tree) (mark Bool) (right Tree))))`;

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(' ');
const constants = (count, sort) => range(count, (i) => `(declare-const x${i} ${sort})`);
const allDiffer = (count, sort) => `${constants(count, sort)} (assert (distinct ${range(count, (i) => `x${i}`)}))`;
const answer = (script, options) => runScript(`${TYPES} ${script} (check-sat)`, options).trim();

function expectRefuted(script) {
  const whole = `${TYPES} ${script} (check-sat)`;
  expect(runScript(whole)).toBe('unsat\n');
  expect(checkCertificate(whole, certify(whole).certificate).status).toBe('verified');
}

describe('finite sorts', () => {
  it.each([
    ['Colour', 3],
    ['(Maybe Colour)', 4],
    ['(Pair Bool (Maybe Bool))', 6],
    ['(Maybe (_ BitVec 2))', 5],
    ['(Maybe (Array Bool Bool))', 5],
    ['(Pair (Pair Colour Bool) Colour)', 18],
  ])('%s has %i values', (sort, size) => {
    expect(answer(allDiffer(size, sort))).toBe('sat');
    expectRefuted(allDiffer(size + 1, sort));
  });

  it('are not taken apart while they have room', () => {
    const pairs = range(40, (i) => `(declare-datatype P${i + 1} ((p${i} (l${i} P${i}) (r${i} P${i}))))`);
    expect(answer(`(define-sort P0 () Colour) ${pairs} ${allDiffer(5, 'P40')}`)).toBe('sat');
  });

  it('count as indices of arrays', () => {
    const sort = '(Array (Maybe Bool) Int)';
    const filled = (indices) =>
      `(assert (= ((as const ${sort}) 1) ${indices.reduce((base, i) => `(store ${base} ${i} 1)`, `((as const ${sort}) 0)`)}))`;
    expect(answer(constants(3, '(Maybe Bool)') + filled(['x0', 'x1', 'x2']))).toBe('sat');
    expect(answer(constants(2, '(Maybe Bool)') + filled(['x0', 'x1']))).toBe('unsat');
  });

  it('run out when they are too large to be split at once', () => {
    const members = `(declare-datatype Many (${range(40, (i) => `(m${i})`)}))`;
    const spared = range(39, (i) => `(assert (distinct x0 m${i}))`);
    expect(answer(members + allDiffer(40, 'Many') + spared)).toBe('sat');
    expectRefuted(`${members} ${constants(1, 'Many')} ${spared} (assert (distinct x0 m39))`);
  });
});

describe('infinite sorts', () => {
  it.each(['Tree', '(Maybe Int)', '(Pair Colour (Maybe Tree))'])('%s has room, without a split', (sort) => {
    const statistics = runScript(`${TYPES} ${allDiffer(60, sort)} (check-sat) (get-info :all-statistics)`);
    expect(statistics).toMatch(/^sat\n[^]*:datatype-lemmas 0\b/);
  });

  it('have no cycles, however long', () => {
    const links = (count) => range(count, (i) => `(assert (and (is-node x${i}) (= (left x${i}) x${(i + 1) % 300})))`);
    expect(answer(constants(300, 'Tree') + links(299))).toBe('sat');
    expectRefuted(constants(300, 'Tree') + links(300));
  });

  it("differ only if the other theories' values do", () => {
    const script = `${constants(2, 'Int')} (declare-fun f ((Maybe (Pair Int Colour))) Int)
      (assert (< (f (some (pair x0 red))) (f (some (pair x1 red))))) (assert (<= x0 x1))`;
    expect(answer(script)).toBe('sat');
    expectRefuted(`${script} (assert (< x1 (+ x0 1)))`);
  });
});

it('does without congruence closure', () => {
  const script = `${constants(3, 'Tree')} (assert (or (= x0 x1) (= x1 leaf))) (assert (or (= x1 x2) (= x1 leaf)))
    (assert (distinct x0 x2))`;
  expect(answer(script, { theories: [ackermannPlugin] })).toBe('sat');
  expect(answer(`${script} (assert (is-node x1))`, { theories: [ackermannPlugin] })).toBe('unsat');
});

it('passes the conformance kit', () => {
  const Hue = enumSort('Hue', ['dark', 'light']);
  const Chain = unionSort('Chain', { end: {}, cap: { on: Bool }, link: { hue: Hue, next: 'Chain' } });
  const atom = ({ terms, constant, pick, integer }) => {
    const variants = variantsOf(Chain.core);
    const term = (sort, depth) => {
      const selector = variants.flatMap(({ selectors }) => selectors).find(({ spec }) => spec.range === sort);
      const roll = integer(0, depth > 0 ? 3 : 0);
      if (roll === 1) return terms.apply(selector, [term(Chain.core, depth - 1)]);
      if (sort === Bool.core) return terms.value(pick([false, true]), sort);
      if (roll === 0) return constant(pick(['a', 'b', 'c']), sort);
      const { builder, fieldSorts } = pick(variantsOf(sort));
      return terms.apply(
        builder,
        fieldSorts.map((field) => term(field, depth - 1)),
      );
    };
    const sort = pick([Hue.core, Chain.core, Chain.core]);
    if (integer(0, 3) === 0) return terms.apply(pick(variantsOf(sort)).tester, [term(sort, 1)]);
    return terms.eq(term(sort, 1), term(sort, 2));
  };
  const { conflicts, solutions } = checkConformance(datatypesPlugin, { atom, runs: 25 });
  expect(Math.min(conflicts, solutions)).toBeGreaterThan(20);
});

describe("the checker's rule", () => {
  const accepts = (formulas) => {
    const terms = new TermStore();
    const declarations = ['(declare-const p Bool) (declare-const q Bool)'].concat(
      [...'xyz'].map((name) => `(declare-const ${name} Tree)`),
      [...'abcd'].map((name) => `(declare-const ${name} Colour)`),
    );
    const script = [TYPES, ...declarations, ...formulas.map((formula) => `(assert ${formula})`)].join('');
    const clause = readProblem(script, [datatypesRules], terms).assertions.map(({ formula }) => formula);
    return datatypesRules.checkLemma(clause, [], terms);
  };

  it.each([
    [['(not (= leaf (node x p y)))']],
    [['(not (= (node x p y) (node z q z)))', '(= y z)']],
    [['(= (node x p y) (node z q y))', '(not (= x z))', '(not (= p q))']],
    [['(not (= x (node y p z)))', '(= (right x) z)']],
    [['(not (= x leaf))', '(not (is-node x))']],
    [['(not (is-node x))', '(= x (node (left x) (mark x) (right x)))']],
    [['(= x leaf)', '(is-node x)']],
    [['(not (= x (node y p z)))', '(not (= y (node z p x)))']],
    [['(= a b)', '(= a c)', '(= a d)', '(= b c)', '(= b d)', '(= c d)']],
  ])('accepts %j, and no part of it', (clause) => {
    expect(accepts(clause)).toBe(true);
    clause.forEach((_, i) => expect(accepts(clause.toSpliced(i, 1))).toBe(false));
  });

  it.each([
    [['(not (= (node x p y) (node z q z)))', '(= x y)']],
    [['(not (= x (node y p z)))', '(= (left x) z)']],
    [['(not (= x leaf))', '(= (left x) leaf)']],
    [['(not (= x leaf))', '(not (mark x))']],
    [['(not (mark x))', '(= x (node (left x) (mark x) (right x)))']],
    [['(= x leaf)', '(is-node y)']],
    [['(not (= x (left x)))']],
    [['(not (= x (node y p y)))', '(not (= z (node x p y)))']],
    [['(= a b)', '(= a c)', '(= b c)', '(= x y)']],
  ])('rejects %j', (clause) => {
    expect(accepts(clause)).toBe(false);
  });
});
