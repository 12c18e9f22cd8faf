import { EQ, Rational, type Term, type TermStore } from '@dpllt/core';
import { INT, LinearSum, isZero } from '@dpllt/theory-arith';
import { type Domain, domainsOf } from './domains.js';

/** A shorter sum is easy as it stands. */
const MIN_SUMMANDS = 8;

/** One of the values that a summand can take: the formula that it does, and by how much it exceeds its least. */
interface Option {
  readonly formula: Term;
  readonly excess: number;
}

/**
 * Splits equations over listed values into one for each digit, where no carry is possible. Ten values from 0, 1 and 11 add
 * up to 35 only if three are 11 and two are 1, and bounds say far more of those two counts than of the one sum. Returns
 * `assertions` itself if there is no such equation.
 */
export function splitDigits(assertions: readonly Term[], terms: TermStore): readonly Term[] {
  const isLong = ({ operator, args }: Term): boolean =>
    operator === EQ && args.some((arg) => arg.sort === INT && arg.args.length >= MIN_SUMMANDS);
  if (!assertions.some(isLong)) return assertions;
  const domains = domainsOf(assertions);
  const result = assertions.flatMap(
    (assertion) => (isLong(assertion) && digitsOf(assertion, domains, terms)) || assertion,
  );
  return result.length > assertions.length ? result : assertions;
}

function digitsOf({ args }: Term, domains: ReadonlyMap<Term, Domain>, terms: TermStore): Term[] | undefined {
  const { coefficients, constant } = LinearSum.difference(args[0], args[1]);
  const sign = [...coefficients.values()][0]?.sign();
  let total = -sign * constant.toNumber();
  let magnitude = Math.abs(total);
  let summands: Option[][] = [];
  for (const [leaf, coefficient] of coefficients) {
    const listed = domains.get(leaf)?.listed;
    if (!listed) return undefined;
    const products = listed.map((value) => sign * value * coefficient.toNumber());
    const least = Math.min(products[0], products.at(-1)!);
    summands.push(
      listed.map((value, i) => ({ formula: terms.eq(leaf, number(value, terms)), excess: products[i] - least })),
    );
    total -= least;
    magnitude += Math.abs(products[0]) + Math.abs(products.at(-1)!);
  }
  if (!(magnitude < 2 ** 50)) return undefined;

  const greatest = (options: readonly Option[], below: number): number =>
    options.reduce((most, { excess }) => (excess < below ? Math.max(most, excess) : most), 0);
  const equations: Term[] = [];
  while (total >= 0) {
    const base = greatest(summands.flat(), Infinity);
    const mostBelow = summands.reduce((sum, options) => sum + greatest(options, base), 0);
    if (mostBelow === 0 || mostBelow >= base) break;
    equations.push(equation(summands, (excess) => Number(excess === base), Math.floor(total / base), terms));
    summands = summands.map((options) => options.map(({ formula, excess }) => ({ formula, excess: excess % base })));
    total %= base;
  }
  return equations.length > 0 ? [...equations, equation(summands, (excess) => excess, total, terms)] : undefined;
}

function equation(
  summands: readonly Option[][],
  weightOf: (excess: number) => number,
  total: number,
  terms: TermStore,
): Term {
  const sum = new LinearSum(Rational.from(-total));
  for (const { formula, excess } of summands.flat()) {
    if (weightOf(excess) > 0)
      sum.addLeaf(terms.ite(formula, number(1, terms), number(0, terms)), Rational.from(weightOf(excess)));
  }
  return isZero(sum, terms);
}

function number(value: number, terms: TermStore): Term {
  return terms.value(Rational.from(value), INT);
}
