import { BOOL, DISTINCT, EQ, ITE, type Integer, OR, type Term, TermSet, isConnective, lcm, walk } from '@dpllt/core';
import {
  ADD,
  DIV,
  INT,
  LE,
  LinearSum,
  MOD,
  MUL,
  TO_INT,
  TO_REAL,
  isLeaf,
  isNumeric,
  numberOf,
} from '@dpllt/theory-arith';
import { domainsOf, isCell, sizeOf } from '../../simplify/domains.js';
import { Objective } from './objective.js';
import { isIndicator } from './variables.js';

/** An integer is narrow with up to this many values, or that many where there is a `distinct`. */
const MAX_NARROW = 128;
const MAX_NARROW_WITH_DISTINCT = 1024;
/** The share of the integers that may be wider. */
const MAX_WIDE_SHARE = 0.125;
/** With larger numbers in the problem, its sums would soon outgrow doubles. */
const MAX_NUMBER = 2 ** 40;
const MAX_DENOMINATOR = 30_000;

const LINEAR = new Set([ADD, TO_REAL, TO_INT, ITE, LE, EQ, DISTINCT]);

/** What a problem of truth values and linear arithmetic is made of. */
interface Census {
  readonly integers: Term[];
  hasReals: boolean;
  hasIndicators: boolean;
  hasChoices: boolean;
  hasDistinct: boolean;
  hasObjective: boolean;
  /** A common multiple of most of the numbers' denominators. */
  denominator: Integer;
}

/** Whether the formulas suit propagation even without an objective. */
export function hasFewValues(formulas: readonly Term[]): boolean {
  const census = takeCensus(formulas);
  return census !== undefined && isNarrow(formulas, census);
}

/** Undefined unless the formulas have only truth values and linear arithmetic, with numbers that propagation can take. */
export function takeCensus(formulas: readonly Term[]): Census | undefined {
  const census: Census = {
    integers: [],
    hasReals: false,
    hasIndicators: false,
    hasChoices: false,
    hasDistinct: false,
    hasObjective: false,
    denominator: 1,
  };
  const seen = new TermSet();
  let isPlain = true;
  const isDone = (term: Term): boolean => !isPlain || seen.has(term);
  const visit = (term: Term): void => {
    const { operator, sort, args } = term;
    seen.add(term);
    isPlain = isPlainTerm(term);
    if (isCell(term) && sort === INT) census.integers.push(term);
    else if (isCell(term) && sort !== BOOL) census.hasReals = true;
    census.hasIndicators ||= (operator === ADD || operator === MUL || operator === TO_REAL) && args.some(isIndicator);
    census.hasChoices ||= operator === ITE || operator === OR;
    census.hasDistinct ||= operator === DISTINCT && args[0].sort === INT;
    const denominator = lcm(census.denominator, numberOf(term)?.den ?? 1);
    if (denominator <= MAX_DENOMINATOR) census.denominator = denominator;
    census.hasObjective ||= operator instanceof Objective;
  };
  for (const formula of formulas) walk(formula, isDone, visit, (term) => (isCell(term) ? [] : term.args));
  return isPlain ? census : undefined;
}

function isPlainTerm(term: Term): boolean {
  const { operator, args, sort } = term;
  if (sort !== BOOL && !isNumeric(sort)) return false;
  const number = numberOf(term);
  if (number) return Math.abs(Number(number.num)) <= MAX_NUMBER && number.den <= MAX_NUMBER;
  if (operator === DIV || operator === MOD) return numberOf(args[1])?.isZero() === false;
  if (args.length === 0 || isCell(term) || isConnective(term) || LINEAR.has(operator) || operator instanceof Objective)
    return true;
  return sort !== BOOL && !isLeaf(term);
}

export function isNarrow(
  formulas: readonly Term[],
  { integers, hasReals, hasIndicators, hasDistinct }: Census,
): boolean {
  if (hasReals || integers.length === 0) return !hasReals && hasIndicators;
  const domains = domainsOf(formulas);
  const limit = hasDistinct ? MAX_NARROW_WITH_DISTINCT : MAX_NARROW;
  const wide = new Set(integers.filter((unknown) => sizeOf(domains.get(unknown)) > limit));
  if (wide.size === integers.length && !hasIndicators) return false;
  // One that an equation computes from the narrow ones has no choices of its own.
  for (const { operator, args } of wide.size > 0 ? formulas : []) {
    if (operator !== EQ || args[0].sort !== INT) continue;
    const open = [...LinearSum.difference(args[0], args[1]).coefficients.keys()].filter((leaf) => wide.has(leaf));
    if (open.length === 1) wide.delete(open[0]);
  }
  return (
    wide.size <= MAX_WIDE_SHARE * integers.length &&
    [...wide].every((unknown) => sizeOf(domains.get(unknown)) < Infinity)
  );
}
