import { AND, EQ, NOT, OR, type Term, isUnknown } from '@dpllt/core';
import { INT, LE, numberOf } from '@dpllt/theory-arith';

/** The values that the assertions leave an unknown: a range, perhaps without an end, and perhaps only some listed ones. */
export interface Domain {
  least: number;
  most: number;
  listed?: number[];
}

/** Reads domains from conjuncts: x <= c, c <= x, their negations, and x = c or x = d or ... */
export function domainsOf(assertions: readonly Term[]): Map<Term, Domain> {
  const domains = new Map<Term, Domain>();
  const narrow = (unknown: Term, least: number, most: number): Domain => {
    const domain = domains.get(unknown) ?? { least: -Infinity, most: Infinity };
    domain.least = Math.max(domain.least, least);
    domain.most = Math.min(domain.most, most);
    domains.set(unknown, domain);
    return domain;
  };
  // A named assertion stays one formula.
  for (const assertion of assertions.flatMap((formula) => (formula.operator === AND ? formula.args : formula))) {
    const { operator, args } = assertion.operator === NOT ? assertion.args[0] : assertion;
    const at = operator === LE ? args.findIndex(isInteger) : -1;
    const bound = at < 0 ? undefined : numberOf(args[1 - at])?.toNumber();
    if (bound !== undefined && Number.isSafeInteger(bound + Math.sign(bound))) {
      const gap = assertion.operator === NOT ? 1 : 0;
      if (at === gap) narrow(args[at], -Infinity, bound - gap);
      else narrow(args[at], bound + gap, Infinity);
    }
    const [unknown, values] = listIn(assertion) ?? [];
    if (unknown && values) narrow(unknown, values[0], values[values.length - 1]).listed = values;
  }
  return domains;
}

/** How many values a domain has, at most. */
export function sizeOf(domain: Domain | undefined): number {
  return domain ? (domain.listed?.length ?? domain.most - domain.least + 1) : Infinity;
}

/** An unknown, or an entry of a table at a fixed place, such as `(x 3 4)` or `(select a 3)`, which serves as one. */
export function isCell(term: Term): boolean {
  const { operator, args } = term;
  if (args.length === 0) return isUnknown(term);
  if (operator.isUninterpreted) return args.every(isValue);
  return args.length === 2 && isUnknown(args[0]) && args[0].sort.parameters[1] === term.sort && isValue(args[1]);
}

function isValue({ value }: Term): boolean {
  return value !== undefined;
}

function isInteger(term: Term): boolean {
  return term.sort === INT && isCell(term);
}

function listIn({ operator, args }: Term): [unknown: Term, ascending: number[]] | undefined {
  const unknown = operator === OR ? args[0].args.find(isInteger) : undefined;
  if (!unknown || !args.every((arg) => arg.operator === EQ && arg.args.includes(unknown))) return undefined;
  const values = args.map((arg) => numberOf(arg.args[arg.args[0] === unknown ? 1 : 0])?.toNumber() ?? NaN);
  return values.every(Number.isSafeInteger) ? [unknown, [...new Set(values)].sort((a, b) => a - b)] : undefined;
}
