import {
  BOOL,
  type Notation,
  type Plugin,
  Rational,
  SortError,
  type Term,
  type TermStore,
  chainable,
  expectArity,
  unify,
} from '@dpllt/core';
import {
  absolute,
  atMost,
  below,
  divide,
  isDivisible,
  isWhole,
  multiply,
  scale,
  sum,
  toReal,
  weighted,
} from './builders.js';
import { PSEUDO_BOOLEAN, modest, power, remainder } from './extensions.js';
import { DIV, INT, MOD, REAL, TO_INT, isNumeric } from './operators.js';
import { MAX_DEGREE, degreeOf, isProduct } from './products.js';

function expectNumbers(name: string, args: readonly Term[]): void {
  for (const { sort } of args) {
    if (!isNumeric(sort)) throw new SortError(`${name} takes Int or Real arguments, not ${sort}`);
  }
}

/** A symbol on `least` to `most` numbers, which are brought to one sort. */
function numeric(
  name: string,
  least: number,
  most: number,
  build: (args: readonly Term[], terms: TermStore) => Term,
): [string, Notation] {
  const notation: Notation = (args, context) => {
    expectArity(name, args, least, most);
    expectNumbers(name, args);
    return build(unify(args, context), context.terms);
  };
  return [name, notation];
}

/** A symbol on one or more numbers, among which a formula counts as 1 or 0, as in Z3. */
function counting(name: string, build: (args: readonly Term[], terms: TermStore) => Term): [string, Notation] {
  const [, notation] = numeric(name, 1, Infinity, build);
  const isFormula = (arg: Term): boolean => arg.sort === BOOL;
  return [
    name,
    (args, context) => {
      if (!args.some(isFormula)) return notation(args, context);
      return notation(
        args.map((arg) => (isFormula(arg) ? weighted(arg, Rational.ONE, context.terms) : arg)),
        context,
      );
    },
  ];
}

function ordering(name: string, relate: (left: Term, right: Term, terms: TermStore) => Term): [string, Notation] {
  const chain = chainable(name, relate);
  return [name, (args, context) => (expectNumbers(name, args), chain(args, context))];
}

function subtract(args: readonly Term[], terms: TermStore): Term {
  const signed = args.map((arg, i) => (i === 0 && args.length > 1 ? arg : scale(Rational.MINUS_ONE, arg, terms)));
  return sum(signed, terms);
}

const divisible: Notation = (args, { indices, terms }) => {
  expectArity('divisible', args, 1);
  if (indices.length !== 1 || !/^0*[1-9]\d*$/.test(indices[0])) {
    throw new SortError('divisible takes one positive index, as in ((_ divisible 3) x)');
  }
  return isDivisible(args[0], Rational.from(indices[0]), terms);
};

const NOTATION: Record<string, Notation> = Object.fromEntries([
  counting('+', sum),
  counting('-', subtract),
  counting('*', (args, terms) => args.reduce((left, right) => modest(multiply(left, right, terms)))),
  numeric('/', 2, Infinity, (args, terms) =>
    args.map((arg) => toReal(arg, terms)).reduce((left, right) => modest(divide(left, right, terms))),
  ),
  numeric('div', 2, Infinity, (args, terms) => args.reduce((left, right) => terms.apply(DIV, [left, right]))),
  numeric('mod', 2, 2, (args, terms) => terms.apply(MOD, args)),
  numeric('rem', 2, 2, remainder),
  numeric('^', 2, 2, power),
  numeric('abs', 1, 1, ([arg], terms) => absolute(arg, terms)),
  numeric('to_real', 1, 1, ([arg], terms) => toReal(arg, terms)),
  numeric('to_int', 1, 1, ([arg], terms) => (arg.sort === INT ? arg : terms.apply(TO_INT, [arg]))),
  numeric('is_int', 1, 1, ([arg], terms) => isWhole(toReal(arg, terms), terms)),
  ordering('<=', atMost),
  ordering('<', below),
  ordering('>=', (left, right, terms) => atMost(right, left, terms)),
  ordering('>', (left, right, terms) => below(right, left, terms)),
  ['divisible', divisible],
  ...PSEUDO_BOOLEAN,
]);

function refuse(term: Term): string | undefined {
  if (!isProduct(term) || degreeOf(term) <= MAX_DEGREE) return undefined;
  return `a product of degree ${degreeOf(term)} is past the limit of ${MAX_DEGREE}`;
}

/** The language of arithmetic over Int and Real, without a solver for it. */
export const arithmeticSignature: Omit<Plugin, 'create'> = {
  name: 'arithmetic',
  sorts: [INT, REAL],
  notation: NOTATION,
  numeral: (value, isDecimal, terms) => terms.value(value, isDecimal ? REAL : INT),
  coerce: (term, sort, terms) => (term.sort === INT && sort === REAL ? toReal(term, terms) : undefined),
  grammar: {
    habits: {
      '<=': '=< ≤',
      '>=': '≥',
      '-': '− –',
      '*': '× ·',
      mod: '%',
      '(ite (> a b) a b)': 'max',
      '(ite (< a b) a b)': 'min',
      Int: 'Integer Nat',
      Real: 'Float Double Rational',
    },
  },
  refuse,
};
