import { EQ, NOT, OR, Rational, type Term, isUnknown } from '@dpllt/core';
import { INT, LE, LinearSum, numberOf } from '@dpllt/theory-arith';

/** The values that the assertions leave an unknown: a range, perhaps without an end, and perhaps only some listed ones. */
export interface Domain {
  least: number;
  most: number;
  listed?: number[];
}

/** What an assertion says, as sum <= 0 or sum = 0, if it is a single integer constraint. */
export function constraintIn(assertion: Term): { sum: LinearSum; isEquality: boolean } | undefined {
  const isNegated = assertion.operator === NOT;
  const { operator, args } = isNegated ? assertion.args[0] : assertion;
  if ((operator !== LE && (operator !== EQ || isNegated)) || args[0].sort !== INT) return undefined;
  const sum = isNegated ? LinearSum.difference(args[1], args[0]) : LinearSum.difference(args[0], args[1]);
  if (isNegated) sum.constant = sum.constant.add(Rational.ONE);
  return { sum, isEquality: operator === EQ };
}

/** Reads domains from normalised assertions: x <= c, its negation, x = c or x = d or ..., and x = a bounded sum. */
export function domainsOf(assertions: readonly Term[]): Map<Term, Domain> {
  const domains = new Map<Term, Domain>();
  const narrow = (unknown: Term, least: number, most: number): Domain => {
    const domain = domains.get(unknown) ?? { least: -Infinity, most: Infinity };
    // A rounded number would not do as a bound.
    if (Number.isSafeInteger(least)) domain.least = Math.max(domain.least, least);
    if (Number.isSafeInteger(most)) domain.most = Math.min(domain.most, most);
    domains.set(unknown, domain);
    return domain;
  };
  for (const assertion of assertions) {
    const { operator, args } = assertion.operator === NOT ? assertion.args[0] : assertion;
    const bound = operator === LE && isInteger(args[0]) ? numberOf(args[1])?.toNumber() : undefined;
    if (bound !== undefined && Number.isSafeInteger(bound)) {
      if (assertion.operator === NOT) narrow(args[0], bound + 1, Infinity);
      else narrow(args[0], -Infinity, bound);
    }
    const [unknown, values] = listIn(assertion) ?? [];
    if (unknown && values) narrow(unknown, values[0], values[values.length - 1]).listed = values;
  }
  for (const assertion of assertions) {
    const sum = assertion.operator === EQ ? constraintIn(assertion)?.sum : undefined;
    const open = [...(sum?.coefficients ?? [])].filter(([leaf]) => !isFinite(domains.get(leaf)));
    if (!sum || open.length !== 1 || !isInteger(open[0][0])) continue;
    const [unknown, coefficient] = open[0];
    const value = sum.times(coefficient.inverse().neg()).addLeaf(unknown, Rational.ONE);
    const extreme = (sign: number): Rational =>
      value.evaluate((leaf) => Rational.of(domains.get(leaf)![value.coefficients.get(leaf)!.sign() === sign ? 'most' : 'least']));
    narrow(unknown, extreme(-1).ceil().toNumber(), extreme(1).floor().toNumber());
  }
  return domains;
}

export function isFinite(domain: Domain | undefined): domain is Domain {
  return domain !== undefined && Number.isSafeInteger(domain.most - domain.least);
}

function isInteger(term: Term): boolean {
  return isUnknown(term) && term.sort === INT;
}

function listIn({ operator, args }: Term): [unknown: Term, ascending: number[]] | undefined {
  const unknown = operator === OR ? args[0].args.find(isInteger) : undefined;
  if (!unknown || !args.every((arg) => arg.operator === EQ && arg.args.includes(unknown))) return undefined;
  const values = args.map((arg) => numberOf(arg.args[arg.args[0] === unknown ? 1 : 0])?.toNumber() ?? NaN);
  return values.every(Number.isSafeInteger) ? [unknown, [...new Set(values)].sort((a, b) => a - b)] : undefined;
}
