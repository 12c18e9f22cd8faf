import { Random } from '@dpllt/sat';
import { runScript } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { BOOL, EQ, INT, Operator, Rational, SortFamily } from 'dpllt/plugin';
import { certify } from 'dpllt/proof';
import { checkConformance } from 'dpllt/testing';
import { describe, expect, test } from 'vitest';
import sets, { INSERT, MEMBER, SET, SetValue, UNION, empty } from '../../../examples/plugins/sets.js';

const options = { theories: [sets] };

const atomsOver = (element) =>
  function atom({ terms, integer, pick, constant }) {
    const termOf = (sort, depth) => {
      if (sort === INT) return pick([constant(pick(['x', 'y']), INT), terms.value(Rational.from(integer(0, 1)), INT)]);
      const roll = integer(depth > 0 ? 0 : 2, 5);
      if (roll === 0) return terms.apply(INSERT, [termOf(sort.parameters[0], 0), termOf(sort, depth - 1)]);
      if (roll === 1) return terms.apply(UNION, [termOf(sort, depth - 1), termOf(sort, depth - 1)]);
      return roll === 2 ? empty(sort, terms) : constant(pick(['a', 'b']), sort);
    };
    const set = () => termOf(SET.of(element), 1);
    return pick([MEMBER, EQ]) === EQ ? terms.eq(set(), set()) : terms.apply(MEMBER, [termOf(element, 0), set()]);
  };

describe('the example of sets', () => {
  test.each([INT, SET.of(INT)])('keeps the laws over %s', (element) => {
    const report = checkConformance(sets, { atom: atomsOver(element), runs: Number(process.env.ROUNDS ?? 2) });
    expect(Math.min(report.conflicts, report.solutions)).toBeGreaterThan(0);
    expect(report.unchecked).toEqual(['clauses with a fresh constant', 'whether its named rules reject false clauses']);
  });

  test('gives values to sets of sets', () => {
    const script = `(declare-const a (Set Int)) (declare-const b (Set Int)) (declare-const s (Set (Set Int)))
      (assert (= a (set.insert 1 (as set.empty (Set Int))))) (assert (= b (set.insert 2 a)))
      (assert (= s (set.insert b (as set.empty (Set (Set Int)))))) (check-sat) (get-value ((set.member a s) s))`;
    expect(runScript(script, options).replace(/\s+/g, ' ')).toBe(
      'sat (((set.member a s) false) (s (set.insert (set.insert 1 (set.insert 2 (as set.empty (Set Int)))) (as set.empty (Set (Set Int)))))) ',
    );
  });

  test('has a witness in its certificate, which serves no other sets', () => {
    const script = `(declare-const a (Set Int)) (declare-const b (Set Int)) (declare-const s (Set (Set Int)))
      (assert (set.member (set.union a b) s)) (assert (not (set.member (set.union b a) s))) (check-sat)`;
    const { certificate } = certify(script, options);
    expect(checkCertificate(script, certificate, options).status).toBe('verified');
    for (const forged of ['set.difference t1 t2', 'fresh "Int"']) {
      const verdict = checkCertificate(script, certificate.replace(/set\.difference .*/g, forged), options);
      expect(verdict.reason).toContain('by the rule extensionality');
    }
  });

  test('may hand its lemmas to the other theories, which cannot prove them all', () => {
    const script = `(declare-const a (Set Int)) (declare-const b (Set Int)) (declare-fun f ((Set Int)) Int)
      (assert (< (f (set.union a b)) (f (set.union b a)))) (check-sat)`;
    const lazy = { theories: [{ ...sets, prover: (proof) => (clause) => proof.derive(clause) }] };
    expect([...checkCertificate(script, certify(script, lazy).certificate, lazy).trusted.keys()]).toEqual(['sets']);
  });

  test('certifies random problems with nothing trusted', () => {
    const random = new Random(1);
    const pick = (...choices) => choices[random.below(choices.length)];
    const number = () => pick('x', '(+ x 1)', '1');
    const leaf = () => pick('a', 'b', '(as set.empty (Set Int))');
    const set = () => pick(leaf(), `(set.insert ${number()} ${leaf()})`, `(set.union ${leaf()} ${leaf()})`);
    const atom = () => pick(`(= ${set()} ${set()})`, `(set.member ${number()} ${set()})`, `(set.member ${set()} s)`);
    const statuses = Array.from({ length: 30 }, () => {
      const script = `(declare-const x Int) (declare-const a (Set Int)) (declare-const b (Set Int)) (declare-const s (Set (Set Int)))
        ${Array.from({ length: 6 }, () => `(assert (= ${pick(true, false)} ${atom()}))`).join('')} (check-sat)`;
      const { certificate, omitted } = certify(script, options);
      return certificate ? checkCertificate(script, certificate, options).status : omitted.get(1);
    });
    expect(new Set(statuses)).toEqual(new Set(['verified', 'it is satisfiable']));
  });
});

describe('a plugin that claims every element to be in every set', () => {
  const faulty = (how, member = MEMBER) => ({
    ...sets,
    operators: [member],
    create: (host) => ({
      claim(atom, literal) {
        if (atom.operator !== member) return false;
        if (how === 'lemma') host.addLemma([literal]);
        if (how === 'explanation') host.propagate(literal);
        return true;
      },
      assert: (literal) => (how === 'core' && host.formulaOf(literal).operator !== member ? [literal] : undefined),
      explain: () => [],
      check() {},
      checkpoint() {},
      backtrack() {},
      solution: () => new Map(),
    }),
  });
  const atomOf =
    (member, sort) =>
    ({ terms, constant, pick }) =>
      terms.apply(member, [constant(pick(['x', 'y']), INT), constant('a', sort)]);
  const lawOf = (plugin, atom) => {
    try {
      return checkConformance(plugin, { atom, runs: 3, language: false });
    } catch (error) {
      return error.law;
    }
  };

  test.each([
    ['lemma', 'lemmas are valid'],
    ['explanation', 'explanations imply'],
  ])('fails by its %s', (how, law) => expect(lawOf(faulty(how), atomOf(MEMBER, SET.of(INT)))).toBe(law));

  test('fails by its core', () => {
    const atom = atomOf(MEMBER, SET.of(INT));
    const solution = (host, sets) => new Map(sets.map((set) => [set, new SetValue(set.sort, [Rational.ZERO])]));
    const create = (host) => {
      const known = [];
      const register = (term) => term.sort.family === SET && known.push(term);
      return { ...faulty('core').create(host), register, solution: () => solution(host, known) };
    };
    expect(lawOf({ ...sets, create }, atom)).toBe('cores are unsatisfiable');
  });

  const BAG = new SortFamily('Bag', 1, { defaultValue: (sort) => new SetValue(sort, []) });
  const inBag = (evaluate) => new Operator('in', { domain: [INT, BAG.of(INT)], range: BOOL, evaluate });

  test('fails even if its sort makes no values', () => {
    const member = inBag(MEMBER.spec.evaluate);
    expect(lawOf({ ...faulty('lemma', member), sorts: [BAG] }, atomOf(member, BAG.of(INT)))).toBe('lemmas are valid');
  });

  test('passes only if its symbol has no meaning, and the report says so', () => {
    const member = inBag(undefined);
    expect(lawOf({ ...faulty('lemma', member), sorts: [BAG] }, atomOf(member, BAG.of(INT))).unchecked).toEqual([
      'clauses with in, which has no evaluate',
      'its language, and its lemmas in certificates',
      'most values of (Bag Int), whose domain has no sample',
      'whether its named rules reject false clauses',
    ]);
  });
});
