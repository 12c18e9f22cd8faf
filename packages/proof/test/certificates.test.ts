import { readFileSync } from 'node:fs';
import { Random } from '@dpllt/sat';
import { Bool, Solver, bool, declareFunction, fromOperator, Int, int, runScript } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { BOOL, INT, Operator, Rational, negate } from 'dpllt/plugin';
import { certify } from 'dpllt/proof';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import partialOrder from '../../../examples/plugins/partial-order.js';
import { FormulaMaker, LOGICS, functionsOf, sortsOf } from '../../../test/sessions/formulas.js';

const ALL_RULES = readFileSync(new URL('../../checker/test/fixtures/version-1.smt2', import.meta.url), 'utf8');

function verdictOn(script, options) {
  const { certificate, omitted } = certify(script, options);
  expect([...omitted.values()].filter((reason) => reason !== 'it is satisfiable')).toEqual([]);
  return certificate && checkCertificate(script, certificate, options);
}

/** For each quantifier-free logic: scripts that are unsat, and become sat without their last assertion. */
function* barelyUnsat(rounds) {
  const random = new Random(5);
  for (const logic of Object.values(LOGICS).filter(({ quantifiers }) => !quantifiers)) {
    const constants = sortsOf(logic).flatMap((sort, i) => [0, 1].map((j) => ({ name: `c${i}${j}`, sort })));
    const header = [
      '(declare-sort U 0)',
      ...functionsOf(logic).map(([name, [domain, range]]) => `(declare-fun ${name} (${domain.join(' ')}) ${range})`),
      ...constants.map(({ name, sort }) => `(declare-const ${name} ${sort})`),
    ].join('\n');
    for (let round = 0; round < rounds; round++) {
      const maker = new FormulaMaker(logic, constants, false, random);
      for (let sat = header, count = 0; count < 30; count++) {
        const next = `${sat}\n(assert ${maker.formula(1 + random.below(2))})`;
        if (runScript(`${next}(check-sat)`) === 'unsat\n') {
          yield { unsat: `${next}(check-sat)`, sat: `${sat}(check-sat)` };
          break;
        }
        sat = next;
      }
    }
  }
}

describe('writing', () => {
  test('every rule is written and checked', () => {
    expect(verdictOn(ALL_RULES)).toMatchObject({ status: 'verified', refuted: [1, 2, 4, 5, 6, 7, 8] });
    const rules = new Set(certify(ALL_RULES).certificate.match(/(?<=^c\d+ )\w+/gm));
    expect([...rules].sort().join(' ')).toBe('array congruence define farkas input ite rup trichotomy');
  });

  test.each([
    '(assert false)',
    '(declare-const p Bool) (assert (and p (not p)))',
    '(declare-const x Int) (assert (distinct x 1 x))',
    '(declare-const x Int) (assert (< x x))',
    '(declare-const x Int) (assert (= (ite true 1 x) 2))',
    '(declare-const x Int) (declare-const y Int) (assert (= x y)) (assert (< (div x 0) (div y 0)))',
    '(declare-const x Int) (declare-const y Int) (declare-const r Real) (assert (= x r (+ y 0.5)))',
    '(declare-fun f (Bool) Int) (declare-const p Bool) (assert (distinct (f p) (f (not p)) (f true)))',
    '(declare-fun select (Int) Int) (assert (< (select 1) (select 1)))',
    '(declare-const |a\nb\\c| Bool) (assert (xor |a\nb\\c| |a\nb\\c|))',
    '(declare-const a (Array Bool Bool)) (declare-const b (Array Bool Bool)) (assert (distinct a b)) (assert (and (select a true) (select b true) (select a false) (select b false)))',
    '(declare-sort U 0) (declare-const x Int) (assert (= ((as const (Array U Int)) x) ((as const (Array U Int)) (+ x 1))))',
  ])('%s', (script) => expect(verdictOn(`${script} (check-sat)`).status).toBe('verified'));

  test('thin polyhedra over integers and reals need nothing trusted', () => {
    const random = new Random(3);
    const number = (size) => String(random.below(2 * size + 1) - size).replace(/-(\d+)/, '(- $1)');
    let refuted = 0;
    for (let round = 0; round < Number(process.env.ROUNDS ?? 300); round++) {
      const names = ['a', 'b', 'c', 'd', 'e'].slice(0, 2 + random.below(4));
      const size = [4, 30, 2 ** 29][round % 3];
      const declare = (name, i) => `(declare-const ${name} ${i === 0 && round % 4 === 0 ? 'Real' : 'Int'})`;
      const strip = () => {
        const sum = `(+ ${number(size)} ${names.map((name) => `(* ${number(size)} ${name})`).join(' ')})`;
        return `(assert ${[`(= 0 ${sum})`, `(< 0 ${sum} ${2 + random.below(size)})`, `(<= 0 ${sum})`][random.below(3)]})`;
      };
      const script = [...names.map(declare), ...names.map(strip), strip(), '(check-sat)'].join('\n');
      const verdict = verdictOn(script);
      if (!verdict) continue;
      expect(verdict.status, script).toBe('verified');
      refuted++;
    }
    expect(refuted).toBeGreaterThan(100);
  });

  test('splits on a sum with huge coefficients do not creep along a corner', () => {
    const script = `(declare-const a Real) (declare-const b Int) (declare-const c Int)
      (assert (<= (+ (* 458198931 a) (* 49906877 b) (* 5354268 c)) 125043532))
      (assert (< 0 (- (+ 513139640 (* 294680320 b)) (* 21054495 a) (* 243433544 c)) 400768944))
      (assert (= (+ (* 215542771 a) (* 162508529 c)) (+ 350511678 (* 445319384 b))))
      (assert (< 0 (- (* 470521970 c) 264579997 (* 60651999 a) (* 126511613 b)) 400139459)) (check-sat)`;
    expect(verdictOn(script).status).toBe('verified');
  });

  test('a lemma that counts the indices of a finite sort is verified', () => {
    const filled = (element) => `((as const (Array Bool Int)) ${element})`;
    const script = `(declare-const p Bool) (assert (= (store ${filled(0)} p 1) ${filled(1)})) (check-sat)`;
    expect(verdictOn(script)).toMatchObject({ status: 'verified' });
  });

  test('a search that restarts and forgets clauses leaves no gap', () => {
    const pigeons = Array.from({ length: 7 }, (_, i) => `p${i}`);
    const placed = pigeons.map((name) => `(declare-const ${name} Int) (assert (<= 1 ${name} 6))`);
    expect(verdictOn(`${placed.join('')} (assert (distinct ${pigeons.join(' ')})) (check-sat)`).status).toBe(
      'verified',
    );
  });

  test('terms may be nested 20,000 deep', () => {
    const nested = (opening, inner) => opening.repeat(20_000) + inner + ')'.repeat(20_000);
    const script = `(declare-const x Int) (declare-const p Bool) (assert (not p))
      (assert ${nested('(or p ', `(< ${nested('(+ 1 ', 'x')} x)`)}) (check-sat)`;
    expect(verdictOn(script).status).toBe('verified');
  });

  test('says why a check has no certificate', () => {
    const { certificate, omitted } = certify('(declare-const x Int) (check-sat)');
    expect(certificate).toBeUndefined();
    expect([...omitted]).toEqual([[1, 'it is satisfiable']]);
    expect(certify(ALL_RULES, { timeoutMs: 0 }).omitted.get(4)).toBe('timeout');
  });
});

describe('cheating', () => {
  const cases = [...barelyUnsat(3)].map((pair) => ({ ...pair, certificate: certify(pair.unsat).certificate }));

  test('a certificate holds for its own problem and for no other', () => {
    expect(cases.length).toBeGreaterThan(30);
    for (const [i, { unsat, sat, certificate }] of cases.entries()) {
      expect(checkCertificate(unsat, certificate).status).toBe('verified');
      for (const other of [sat, cases.at(i - 1).unsat, unsat.replace('(check-sat)', '(assert true)(check-sat)')]) {
        expect(checkCertificate(other, certificate).status).toBe('rejected');
      }
    }
  });

  /** Drops the last assertion from the list, and passes what came of it off as following by another rule. */
  test('no mutation makes it a certificate of a satisfiable problem', () => {
    const random = new Random(7);
    const pick = (items) => items[random.below(items.length)];
    const reasons = new Set();
    for (const { sat, certificate } of cases) {
      const shortened = certificate.replace(/^(assertions.*) \S+$/m, '$1').split('\n');
      const words = certificate.split(/\s+/).filter((word) => word !== 'trust');
      let lines = shortened;
      for (let attempt = 0; attempt < 30; attempt++) {
        const verdict = checkCertificate(sat, lines.join('\n'));
        expect(verdict.status).toBe('rejected');
        reasons.add(verdict.reason);
        const [name, , ...rest] = shortened[verdict.line - 1].split(' ');
        if (random.below(2)) rest.splice(random.below(rest.length), random.below(2), pick(words));
        lines = lines.with(
          verdict.line - 1,
          [name, pick(['input', 'define', 'ite', 'congruence', 'array', 'farkas']), ...rest].join(' '),
        );
      }
    }
    expect(reasons.size).toBeGreaterThan(20);
  });

  /** The mutated step ends the certificate, and the solver judges the clause if the checker lets it pass. */
  test('a mutated lemma that the checker accepts is valid', () => {
    const random = new Random(8);
    const tally = { accepted: 0, refused: 0 };
    for (const { unsat, certificate } of cases) {
      const lines = certificate.split('\n');
      for (const [at, line] of lines.entries()) {
        if (!/^c\d+ (define|ite|congruence|farkas|trichotomy|array) /.test(line)) continue;
        const before = lines.slice(0, at);
        const terms = before.filter((each) => /^t\d/.test(each));
        for (let attempt = 0; attempt < 4; attempt++) {
          const words = line.split(' ');
          const place = 2 + random.below(words.length - 2);
          const flipped = words[place].startsWith('-') ? words[place].slice(1) : `-${words[place]}`;
          words[place] = ['', flipped, `t${1 + random.below(terms.length)}`][random.below(3)];
          const verdict = checkCertificate(unsat, [...before, words.join(' ')].join('\n'));
          const isAccepted = verdict.status !== 'rejected' || verdict.reason.includes('ends before');
          tally[isAccepted ? 'accepted' : 'refused']++;
          if (!isAccepted || terms.some((term) => / (diff|default) /.test(term))) continue;
          const clause = words.slice(2, words.indexOf(':')).filter((word) => word !== '');
          expect(runScript(denialOf(clause, terms, unsat)), words.join(' ')).toBe('unsat\n');
        }
      }
    }
    expect(tally.refused).toBeGreaterThan(5 * tally.accepted);
    expect(tally.accepted).toBeGreaterThan(10);
  });

  test('any text gets a verdict, with a line that it has', () => {
    const lines = certify(ALL_RULES).certificate.split('\n');
    const odd = [
      '',
      ':',
      '"',
      '"\\',
      '"\\u12"',
      't0',
      '-t99999999999999999999',
      'c0',
      '1/0',
      '-',
      '9'.repeat(400),
      '\n',
      'query',
      'fresh',
      '__proto__',
      'constructor',
    ];
    const word = fc.oneof(
      fc.constantFrom(...odd),
      fc.constantFrom(...lines.join(' ').split(' ')),
      fc.string({ unit: 'binary' }),
    );
    const edit = fc.tuple(fc.noBias(fc.nat(lines.length - 1)), fc.nat(6), fc.nat(2), fc.array(word, { maxLength: 2 }));
    const getsVerdict = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const edited = [...lines];
      for (const [at, place, count, words] of edits)
        edited[at] = edited[at]
          .split(' ')
          .toSpliced(place, count, ...words)
          .join(' ');
      const text = edited.join('\n');
      const verdict = checkCertificate(ALL_RULES, text);
      if (verdict.status === 'rejected') expect(verdict.line).toBeLessThanOrEqual(text.split(/[\r\n]/).length);
      else expect(verdict.refuted).not.toContain(3);
    });
    fc.assert(getsVerdict, { seed: 1, numRuns: Number(process.env.ROUNDS ?? 1500) });
  });
});

/** A script that denies a clause of a certificate, with the declarations of `script`. */
function denialOf(clause, termLines, script) {
  const signed = (word) => (word.startsWith('-') ? `(not ${word.slice(1)})` : word);
  const bindings = termLines.map((line) => {
    const [name, head, ...args] = line.match(/"[^"]*"|\S+/g);
    const [, minus, numerator, denominator = 1] = /^(-?)(\d+)(?:\/(\d+))?$/.exec(args[0]) ?? [];
    const number = `(${minus || '+'} ${head === 'Int' ? numerator : `(/ ${numerator} ${denominator})`})`;
    const symbol = head.replaceAll('"', '');
    const body = numerator ? number : args.length > 0 ? `(${symbol} ${args.map(signed).join(' ')})` : symbol;
    return `(let ((${name} ${body})) `;
  });
  const denial = `${bindings.join('')}(not (or false ${clause.map(signed).join(' ')}))${')'.repeat(bindings.length)}`;
  return `${script.slice(0, script.indexOf('(assert'))}(assert ${denial})(check-sat)`;
}

describe('the option of check', () => {
  const [x, p, f] = [int('x'), bool('and'), declareFunction('f', [Int], Int)];
  const NEVER = new Operator('never', { domain: [INT], range: BOOL });
  const onlyRewrites = {
    ...partialOrder,
    operators: [NEVER],
    rewrite: ({ operator }, terms) => (operator === NEVER ? terms.false : undefined),
  };

  test('certifies what is in scope, with the assumptions', async () => {
    const solver = new Solver();
    solver.assert(f(x).gt(f(2)), { name: 'x' });
    solver.push();
    solver.assert(p.implies(x.mul(2).eq(4)));
    expect(solver.check({ certify })).not.toHaveProperty('certificate');
    const assumptions = [p];
    for (const result of [solver.check({ certify, assumptions }), await solver.checkAsync({ certify, assumptions })]) {
      expect(result).toMatchObject({ status: 'unsat', core: ['x'], failedAssumptions: [p] });
      expect(checkCertificate(solver.toSmtLib({ assumptions }), result.certificate).status).toBe('verified');
      expect(checkCertificate(solver.toSmtLib(), result.certificate).status).toBe('rejected');
    }
  });

  test('keeps the answer where it can give no certificate', () => {
    const solver = new Solver({ theories: [onlyRewrites] });
    solver.assert(fromOperator(NEVER, [Int], Bool)(x));
    expect(solver.check({ certify })).toMatchObject({ status: 'unsat', whyUncertified: 'it is satisfiable' });
    expect(() => solver.check({ certify: true })).toThrow("'dpllt/proof'");
  });
});

describe("a plugin's lemmas", () => {
  const SMALL = new Operator('small', { domain: [INT], range: BOOL });
  const script = '(declare-const x Int) (assert (small x)) (assert (= x 12)) (check-sat)';
  const isTwelve = (atom, terms) => terms.eq(atom.args[0], terms.value(Rational.from(12), INT));
  const bare = {
    name: 'small',
    operators: [SMALL],
    create: (host) => ({
      claim(atom, literal) {
        if (atom.operator === SMALL)
          host.addLemma([negate(literal), negate(host.literalOf(isTwelve(atom, host.terms)))]);
        return false;
      },
      assert() {},
      check() {},
      checkpoint() {},
      backtrack() {},
      solution: () => new Map(),
    }),
  };
  const ruled = {
    ...bare,
    justify: (clause, terms) => [
      clause.map((formula) => terms.not(formula)).find(({ operator }) => operator === SMALL),
      Rational.from(12),
    ],
    checkLemma: (clause, [atom, number], terms) =>
      atom.operator === SMALL &&
      number.numerator === 12n &&
      [atom, isTwelve(atom, terms)].every((fact) => clause.includes(terms.not(fact))),
  };
  const { certificate } = certify(script, { theories: [ruled] });
  const check = (text, plugin) => checkCertificate(script, text, { theories: [plugin] });

  test('are checked by its rule', () => {
    expect(check(certificate, ruled).status).toBe('verified');
    expect(check(certificate.replace(/("small" t\d+) 12/, '$1 13'), ruled).reason).toContain('does not follow');
    expect(check(certificate.replace(/("small" t\d+) 12/, '$1'), ruled).reason).toContain('threw');
  });

  test('are trusted without one', () => {
    const trusted = { status: 'trusted', trusted: new Map([['small', 1]]) };
    expect(check(certificate, bare)).toMatchObject(trusted);
    expect(verdictOn(script, { theories: [bare] })).toMatchObject(trusted);
    expect(verdictOn(script, { theories: [{ ...ruled, justify: () => undefined }] })).toMatchObject(trusted);
  });

  test('may be about a sort of its own', () => {
    const cycle =
      '(declare-const a Task) (declare-const b Task) (assert (before a b)) (assert (before b a)) (check-sat)';
    expect([...verdictOn(cycle, { theories: [partialOrder] }).trusted.keys()]).toEqual(['partial-order']);
  });
});
