// What a plugin can do in a certificate: steps, rules, witnesses, stand-ins, and names that the assertions lack.
import { AND, BOOL, IndexedSortFamily, Operator, OperatorFamily, Rational, Witness, standIn } from '@dpllt/core';
import { INT, LE } from '@dpllt/theory-arith';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { describe, expect, test } from 'vitest';

const ODD = new Operator('odd', { domain: [INT], range: BOOL });
const int = (number, terms) => terms.value(Rational.from(number), INT);

/** A plugin that adds `lemmasOf` each atom (odd x). */
function pluginWith(lemmasOf, more) {
  const create = (host) => ({
    claim(atom) {
      if (atom.operator !== ODD) return false;
      for (const lemma of lemmasOf(atom, host.terms)) host.addLemma(lemma.map((formula) => host.literalOf(formula)));
      return false;
    },
    assert() {},
    check() {},
    checkpoint() {},
    backtrack() {},
    solution: () => new Map(),
  });
  return { name: 'parity', operators: [ODD], create, ...more };
}

function run(script, ...theories) {
  const { certificate } = certify(script, { theories });
  const check = (text) => checkCertificate(script, text, { theories });
  return { certificate, check, verdict: check(certificate) };
}

const ZERO_IS_ODD = '(declare-const x Int) (assert (odd x)) (assert (<= 0 x 0)) (check-sat)';
const notZero = (atom, terms) => [terms.not(atom), terms.not(terms.eq(atom.args[0], int(0, terms)))];
const apart = (atom, terms) => [
  terms.not(atom),
  terms.not(terms.apply(LE, [int(0, terms), atom.args[0]])),
  terms.not(terms.apply(LE, [atom.args[0], int(0, terms)])),
];
const atomIn = (clause, terms) => clause.map((formula) => terms.not(formula)).find(({ operator }) => operator === ODD);
const zeroRule = (clause, evidence) => {
  const atom = evidence.formula();
  return atom.operator === ODD && notZero(atom, clause.terms).every((formula) => clause.has(formula));
};

describe('a lemma in several steps', () => {
  const derivingBy = (rule) => (proof) =>
    function* (clause) {
      const atom = atomIn(clause, proof.terms);
      const axiom = notZero(atom, proof.terms);
      return yield* proof.derive(clause, [{ clause: axiom, step: proof.step(rule, axiom, [atom]) }]);
    };
  const parity = (rule) =>
    pluginWith((atom, terms) => [apart(atom, terms)], { prover: derivingBy(rule), rules: { [rule]: zeroRule } });

  test.each(['zero', 'farkas', 'rup'])('is finished by the solver, with a rule named %s', (rule) => {
    const { certificate, verdict } = run(ZERO_IS_ODD, parity(rule));
    expect(verdict.status).toBe('verified');
    expect(certificate).toContain(rule === 'zero' ? ' zero ' : ` "parity" ${rule} `);
  });

  test('owns up to a gap', () => {
    expect(run(ZERO_IS_ODD, parity('trust')).verdict.trusted).toEqual(new Map([['parity', 1]]));
  });

  test('is trusted if it does not follow', () => {
    const plugin = { ...parity('zero'), prover: (proof) => (clause) => proof.derive(clause) };
    expect(run(ZERO_IS_ODD, plugin).verdict.status).toBe('trusted');
  });

  test('names the plugin whose prover throws', () => {
    const plugin = { ...parity('zero'), prover: () => () => [][0].nothing };
    expect(() => run(ZERO_IS_ODD, plugin)).toThrow("theory 'parity': its prover threw");
  });

  test('may pass through conjunctions and binders', () => {
    const script = `(declare-const x Int) (assert (odd x)) (assert (= x 0))
      (assert (or (= x 1) (exists ((y Int)) (< x y)) (exists ((y Int)) (< y x)))) (check-sat)`;
    const prover = (proof) =>
      function* (clause) {
        const { terms } = proof;
        const atom = atomIn(clause, terms);
        if (!atom) return undefined;
        const y = terms.fresh('y', INT);
        const some = terms.exists([y], terms.apply(LE, [y, atom.args[0]]));
        const both = [some, terms.not(some)].map((side) => terms.not(terms.and([atom, side])));
        const axiom = notZero(atom, terms);
        const premises = [{ clause: axiom, step: proof.step('zero', axiom, [atom]) }];
        for (const formula of both) {
          const weaker = [formula, axiom[1]];
          premises.push({ clause: weaker, step: yield* proof.derive(weaker, [premises[0]]) });
        }
        return yield* proof.derive(clause, premises.slice(1));
      };
    const plugin = pluginWith((atom, terms) => [notZero(atom, terms)], { prover, rules: { zero: zeroRule } });
    expect(run(script, plugin).verdict.status).toBe('verified');
  });
});

test('a stand-in is written as what it stands for', () => {
  const lemmasOf = (atom, terms) => {
    const facts = notZero(atom, terms).map((formula) => terms.not(formula));
    const gate = standIn(AND, facts, terms);
    return [[gate, ...notZero(atom, terms)], [terms.not(gate)]];
  };
  const prover = (proof) =>
    function* (clause) {
      yield;
      const gate = clause.find(({ args }) => args.length === 0);
      return gate && proof.step('define', clause, [proof.terms.not(gate)]);
    };
  const { certificate, verdict } = run(ZERO_IS_ODD, pluginWith(lemmasOf, { prover }));
  expect(verdict.trusted).toEqual(new Map([['parity', 1]]));
  expect(certificate).not.toContain('fresh');
});

describe('a witness', () => {
  const ABOVE = new Witness('above', ([number]) => (number.sort === INT ? INT : undefined));
  const above = (clause, evidence) => {
    const witness = evidence.term();
    const subjects = ABOVE.subjectsOf(witness);
    return subjects !== undefined && clause.hasNegationOf(clause.terms.apply(LE, [witness, subjects[0]]));
  };
  const theories = [{ name: 'order', proofSymbols: [ABOVE], rules: { above } }];
  const start = 'dpllt-certificate 1\nquery 1\nt1 "x"\nt2 <= t1 t1\nassertions t2\n';
  const script = '(declare-const x Int) (assert (<= x x)) (check-sat)';

  test.each([
    ['serves its subject', 't3 above t1\nt4 <= t3 t1\nc1 above -t4 : t3', 'ends before'],
    ['is no constant of the problem', 'c1 above -t2 : t1', 'does not follow'],
    ['is no plain fresh constant', 't3 fresh "Int"\nt4 <= t3 t1\nc1 above -t4 : t3', 'does not follow'],
    ['serves no other subject', 't3 above t1\nt4 <= t3 t3\nc1 above -t4 : t3', 'does not follow'],
    ['is not its own subject', 't3 above t3', 'defined above'],
    ['is new each time', 't3 above t1\nt4 above t1\nt5 <= t4 t1\nc1 above -t5 : t3', 'does not follow'],
    ['needs subjects that fit', 't3 above t2', 'do not have the sorts'],
    ['survives a sortOf that throws', 't3 above', 'threw'],
  ])('%s', (_, lines, reason) => {
    expect(checkCertificate(script, start + lines, { theories }).reason).toContain(reason);
  });
});

test('indexed sorts and symbols, literals and declared functions need not be in the assertions', () => {
  const WORD = new IndexedSortFamily('Word', 1, () => ({ defaultValue: () => Rational.ZERO, format: (n) => `#x${n}` }));
  const CUT = new OperatorFamily('cut', 1, (width) => ({ domain: [INT], range: WORD.at(width) }));
  const evidenceOf = (terms) => [
    terms.apply(CUT.at(3), [int(1, terms)]),
    terms.value(Rational.from(7), WORD.at(4)),
    terms.fresh('word', WORD.at(5)),
  ];
  let seen;
  const plugin = pluginWith((atom, terms) => [notZero(atom, terms)], {
    sorts: [WORD],
    families: [CUT],
    grammar: { literal: (spelling, terms) => terms.value(Rational.from(spelling.slice(2)), WORD.at(4)) },
    justify: (_, terms) => evidenceOf(terms),
    checkLemma: (_, evidence) => (seen = evidence.map((term) => `${term}: ${term.sort}`)).length > 0,
  });
  const { certificate, check, verdict } = run(`(declare-const y Int) ${ZERO_IS_ODD}`, plugin);
  expect(verdict.status).toBe('verified');
  expect(seen).toEqual(['((_ cut 3) 1): (_ Word 3)', '#x7: (_ Word 4)', expect.stringMatching(/: \(_ Word 5\)$/)]);
  expect(check(certificate.replace('"#x7"', '"y"')).status).toBe('verified');
  expect(check(certificate.replace('"#x7"', '"z"')).reason).toContain('a symbol of the problem');
});

test('a name in a certificate defines nothing in the problem', () => {
  const certificate = 'dpllt-certificate 1\nquery 1\nt1 true\nt2 "(! true :named p)"\nassertions -t1\nc1 input : -t1\n';
  expect(() => checkCertificate('(assert false) (check-sat) (assert p)', certificate)).toThrow('p');
  expect(checkCertificate('(assert false) (check-sat) (declare-const p Bool)', certificate).status).toBe('verified');
});
