import { EQ, ITE, Rational, type Term, TermMap, TermSet, type TermStore } from '@dpllt/core';
import { LinearSum, isLeaf } from '../language/linear.js';
import { ADD, LE, REAL, isNumeric } from '../language/operators.js';
import { isAtMostZero, isZero } from './normal-form.js';

/** A comparison is split only if it has at most this many cases, and its sums are this short. */
const MAX_CASES = 16;
const MAX_SUMMANDS = 4;

/**
 * Over the reals, turns x = (ite c a b) into (ite c (x = a) (x = b)), where that does away with the `ite` altogether. It
 * spares the simplex a variable and some rows, and in a transition relation most of the new atoms are there anyway.
 */
export class IteLifter {
  /** The numeric terms that have a use from which no `ite` is lifted. */
  private readonly kept = new TermSet();

  /** `all` lists the terms, arguments first. */
  constructor(
    private readonly terms: TermStore,
    all: readonly Term[],
  ) {
    const cases = countCases(all);
    for (const term of all.toReversed()) {
      const isOpen = isComparison(term)
        ? cases.get(term)! <= MAX_CASES
        : isPiecewiseLinear(term) && !this.kept.has(term);
      if (!isOpen) for (const arg of term.args) this.kept.add(arg);
    }
  }

  /** Call it on each term after its arguments. Returns a replacement for an atom; `resultOf` knows the earlier ones. */
  visit(term: Term, resultOf: (term: Term) => Term): Term | undefined {
    if (!isComparison(term)) return undefined;
    const sum = LinearSum.difference(term.args[0], term.args[1]);
    return [...sum.coefficients.keys()].some(this.isLifted)
      ? this.lift(sum, term.operator === EQ, resultOf)
      : undefined;
  }

  private readonly isLifted = (term: Term): boolean =>
    term.operator === ITE && isNumeric(term.sort) && !this.kept.has(term);

  private lift(sum: LinearSum, isEquality: boolean, resultOf: (term: Term) => Term): Term {
    const { terms } = this;
    const ite = [...sum.coefficients.keys()].find(this.isLifted);
    if (!ite) {
      const rebuilt = new LinearSum(sum.constant);
      for (const [leaf, coefficient] of sum.coefficients) rebuilt.addTerm(resultOf(leaf), coefficient);
      return isEquality ? isZero(rebuilt, terms) : isAtMostZero(rebuilt, terms);
    }
    const coefficient = sum.coefficients.get(ite)!;
    const [then, otherwise] = ite.args.slice(1).map((branch) => {
      const inBranch = sum.times(Rational.ONE).addLeaf(ite, coefficient.neg()).addTerm(branch, coefficient);
      return this.lift(inBranch, isEquality, resultOf);
    });
    return terms.ite(resultOf(ite.args[0]), then, otherwise);
  }
}

function isComparison({ operator, args }: Term): boolean {
  return (operator === LE || operator === EQ) && args[0].sort === REAL;
}

function isPiecewiseLinear(term: Term): boolean {
  return isNumeric(term.sort) && (term.operator === ITE || !isLeaf(term));
}

/** For each comparison and numeric term: how many ways there are to choose the branches of its `ite`s. */
function countCases(all: readonly Term[]): TermMap<number> {
  const cases = new TermMap<number>();
  const casesOf = (term: Term): number => cases.get(term) ?? 1;
  for (const term of all) {
    const { operator, args } = term;
    if (!isPiecewiseLinear(term) && !isComparison(term)) continue;
    if (operator === ITE) cases.set(term, casesOf(args[1]) + casesOf(args[2]));
    else if (operator === ADD && args.length > MAX_SUMMANDS) cases.set(term, Infinity);
    else
      cases.set(
        term,
        args.reduce((product, arg) => product * casesOf(arg), 1),
      );
  }
  return cases;
}
