import {
  BOOL,
  BoundVariable,
  IndexedSortFamily,
  Language,
  Model,
  Operator,
  OperatorFamily,
  Rational,
} from '@dpllt/core';
import { Session, Sort, SortError, SortFamily, TermStore } from '@dpllt/core';
import { printModel, printScript, readProblem, readQueries, readTerms } from '@dpllt/smtlib';
import { describe, expect, test } from 'vitest';
import { interpreter, plugins, repliesTo } from './support.js';

const MOD = new IndexedSortFamily('Mod', 1, (n) => {
  if (n === 0) throw new SortError('the modulus must be positive');
  return { defaultValue: () => Rational.ZERO, format: (value) => `#${value}m${n}` };
});
const IS = new OperatorFamily('is', 1, (k) => ({
  sortOf: ([sort]) => (sort?.family === MOD ? BOOL : undefined),
  evaluate: ([value]) => value.equals(Rational.from(k)),
}));
const SOME = new Operator('some', { isBinder: true, sortOf: () => BOOL });
const HINT = new Operator('hint', { sortOf: ([sort]) => sort, layout: () => ['(! ', 0, ' :hint ', 1, ')'] });
const declarations = new WeakMap();

const toy = {
  name: 'toy',
  sorts: [MOD],
  families: [IS],
  notation: {
    twice: (args, { indices: [name], functions }) => functions.apply(name, [functions.apply(name, args)]),
    broken: () => null.field,
    empty: () => undefined,
  },
  grammar: {
    literal(spelling, terms) {
      if (spelling === '#broken') return 3;
      const [, value, n] = /^#(\d+)m(\d+)$/.exec(spelling) ?? [];
      return n && terms.value(Rational.from(value), MOD.at(Number(n)));
    },
    functionAsTerm: (name, { terms, functions }) => (name === 'flip' ? functions.apply(name, [terms.true]) : undefined),
    binders: {
      *some(reader) {
        const variables = reader.variables();
        return reader.terms.apply(SOME, [...variables.map(([, variable]) => variable), yield variables]);
      },
      *faulty() {
        throw new Error(`after ${yield}`);
      },
    },
    attributes: {
      *':hint'(term, reader) {
        return reader.terms.apply(HINT, [term, yield]);
      },
    },
    commands: {
      // (declare-box Box Int) has a sort and an overloaded `unbox`.
      'declare-box'(reader) {
        const sort = new Sort(reader.symbol('a name'));
        reader.declareSort(sort.name, sort);
        const unbox = new Operator('unbox', { domain: [sort], range: reader.sort() });
        reader.declare('unbox', (args, { terms }) => (args[0]?.sort === sort ? terms.apply(unbox, args) : undefined));
        const text = [`(declare-box ${sort} `, unbox.spec.range, ')'];
        const declaration = { sorts: [sort.name], symbols: ['unbox'], text };
        declarations.set(sort, declaration).set(unbox, declaration);
      },
      crash: () => null.field,
    },
    options: { 'toy.level': 1 },
    declarationOf: (declared) => declarations.get(declared),
  },
};

const withToy = [...plugins, toy];
const replies = (text) => repliesTo(text, { createSession: () => new Session({ plugins: withToy }) });
const reprint = (text) => printScript(readProblem(text, withToy).assertions, new Language(withToy));

test('the same indices give the same sort and the same operator', () => {
  expect([MOD.at(8) === MOD.at(8), MOD.at(8) === MOD.at(9), IS.at(1) === IS.at(1)]).toEqual([true, false, true]);
  expect(`${MOD.at(8)} ${IS.at(3)}`).toBe('(_ Mod 8) (_ is 3)');
  expect(() => new SortFamily('Set', 1).of({ name: 'U' })).toThrow('the parameters of Set must be sorts');
});

test.each([
  ['(simplify ((_ is 3) #3m8))', 'true'],
  ['(define-fun f ((a Real)) Real (* 3 a))(simplify ((_ twice (f (Real) Real)) 1.0))', '9.0'],
  ['(define-sort M (T) (_ Mod 5))(declare-const m (M Bool))(simplify (as m (_ Mod 5)))', 'm'],
  [
    '(declare-const p Bool)(simplify (! p :hint (let ((p true)) (some ((q Bool)) (nothing q))) :hint p))',
    '(! p :hint p)',
  ],
  ['(declare-fun some (Bool) Bool)(simplify (some true))', '(some true)'],
  ['(set-option :toy.level 4)(get-option :toy.level)', '4'],
  ['(declare-const m (_ Mod 0))', 'column 21: the modulus must be positive'],
  ['(declare-const m (_ Mod 1 2))', 'Mod takes 1 index, not 2'],
  ['(declare-const m Mod)', 'Mod takes indices'],
  ['(simplify ((_ is x) #3m8))', 'the indices of is must be whole numbers'],
  ['(simplify (broken 1))', "theory 'toy': the notation broken failed"],
  ['(define-fun flip ((p Bool)) Bool (not p))(simplify flip)', 'false'],
  ['(define-fun keep ((p Bool)) Bool p)(simplify keep)', 'keep takes 1 argument, not 0'],
  ['(simplify (empty 1))', "theory 'toy': the notation empty failed: it returned nothing"],
  ['(simplify #broken)', "theory 'toy': reading a literal failed: it returned the number 3"],
  ['(simplify (faulty true))', "theory 'toy': the binder faulty failed: after true"],
  ['(simplify (faulty nothing))', 'column 19: unknown symbol nothing'],
  ['(crash)', "theory 'toy': the command crash failed"],
  ['(push)(declare-box B Bool)(pop)(declare-const b B)', 'unknown sort B'],
  ['(declare-box B Nothing)(declare-box B Bool)(declare-const b B)(simplify (unbox b))', '(unbox b)'],
])('%s', (text, reply) => {
  expect(replies(text).at(-1)).toContain(reply);
});

test("a plugin's binders nest 30,000 deep", () => {
  const text = `${'(some ((p Bool)) '.repeat(30_000)}p${')'.repeat(30_000)}`;
  expect(readProblem(`(assert ${text})`, withToy).assertions[0].formula.operator).toBe(SOME);
});

test('a host adds a theory when the script first uses it', () => {
  const onUnknown = (kind, word, session) => (word === 'some' ? session.use(toy) : undefined);
  const { script, replies } = interpreter({ onUnknown });
  script.run('(declare-const m (_ Mod 2))(simplify (some ((m (_ Mod 2))) ((_ is 1) m)))');
  expect(replies).toEqual([expect.stringContaining('not supported'), '(some ((m (_ Mod 2))) ((_ is 1) m))']);
});

describe('printing', () => {
  test('declarations come after what they need, and other names make way', () => {
    const printed = reprint(`(declare-sort U 0)(declare-box Inner U)(declare-box Outer Inner)(declare-const o Outer)
      (declare-const unbox U)(declare-const m (_ Mod 8))
      (assert (some ((u U)) (! (= (unbox (unbox o)) unbox u) :hint (= m #1m8))))`);
    expect(printed.split('\n').slice(0, 3)).toEqual([
      '(declare-sort U 0)',
      '(declare-box Inner U)',
      '(declare-box Outer Inner)',
    ]);
    expect(printed).toMatch(
      /declare-fun unbox!1 \(\) U.*\(_ Mod 8\).*\(some \(\(u U\)\) \(! .* :hint \(= m #1m8\)\)\)/s,
    );
    expect(readProblem(printed, withToy).declarations).toHaveLength(3);
  });

  test("a model prints a theory's body behind the rows, after what it calls", () => {
    const terms = new TermStore();
    const [f, g] = ['f', 'x!0'].map((name) => new Operator(name, { domain: [BOOL], range: BOOL }));
    const parameter = terms.apply(new BoundVariable('p', BOOL));
    const model = new Model();
    model.set(f, [true], false);
    model.defineFunction(f, { parameters: [parameter], body: terms.apply(g, [parameter]) });
    expect(printModel(model, [f, g]).replace(/\s+/g, ' ')).toBe(
      '( (define-fun x!0 ((x!0 Bool)) Bool false) (define-fun f ((x!0!1 Bool)) Bool (ite (= x!0!1 true) false (x!0 x!0!1))) )',
    );
  });

  test('a variable that is also used free is declared', () => {
    const terms = new TermStore();
    const variable = terms.apply(new BoundVariable('v', BOOL));
    const formula = terms.and([variable, terms.exists([variable], terms.not(variable))]);
    const printed = printScript([{ formula }], new Language([]));
    expect(printed).toBe('(declare-fun v () Bool)\n(assert (and v (exists ((v Bool)) (not v))))\n');
  });
});

test('text is read in the scope of a check, or with the sorts of a printed script', () => {
  const queries = readQueries('(push)(declare-const p Bool)(check-sat)(pop)(check-sat)', withToy);
  const { reader } = queries.next().value;
  expect(`${reader.term('(! (and p a) :named n)', new Map([['a', reader.term('((_ is 1) #1m2)')]]))}`).toBe(
    '(and p true)',
  );
  for (const text of ['n', 'p p', 'p) (p', '(not p']) expect(() => reader.term(text)).toThrow(/^line 1/);
  expect(() => queries.next().value.reader.term('p')).toThrow('unknown symbol p');
  const sort = new Sort('Int');
  const [term] = readTerms('(as @Int_2 Int!1) true', new Language(plugins), new Map([[sort, 'Int!1']]));
  expect([term.sort, term.value.index]).toEqual([sort, 2]);
});
