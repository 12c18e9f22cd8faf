import { BOOL, DISTINCT, EQ, ITE, type Term, isConnective, isUnknown, walk } from '@dpllt/core';
import { ADD, INT, LE, MUL, isLeaf } from '@dpllt/theory-arith';
import { type Domain, domainsOf } from './domains.js';

const PLAIN_OPERATORS = new Set([ADD, MUL, ITE, LE, EQ, DISTINCT]);

/** A problem of truth values and linear integer terms alone. */
export interface Survey {
  /** Its terms, arguments first. */
  readonly all: readonly Term[];
  readonly domains: ReadonlyMap<Term, Domain>;
}

/** Returns nothing as soon as it meets another kind of term, or if there is no integer. */
export function surveyOf(assertions: readonly Term[]): Survey | undefined {
  const all: Term[] = [];
  const seen = new Set<Term>();
  let isPlain = true;
  const isDone = (term: Term): boolean => !isPlain || seen.has(term);
  const visit = (term: Term): void => {
    isPlain = isPlainTerm(term);
    seen.add(term);
    all.push(term);
  };
  for (const assertion of assertions) walk(assertion, isDone, visit);
  return isPlain && all.some(({ sort }) => sort === INT) ? { all, domains: domainsOf(assertions) } : undefined;
}

function isPlainTerm(term: Term): boolean {
  const { operator, args, sort } = term;
  if (sort !== BOOL && sort !== INT) return false;
  if (args.length === 0) return isUnknown(term) || term.value !== undefined;
  return isConnective(term) || (PLAIN_OPERATORS.has(operator) && (operator !== MUL || !isLeaf(term)));
}
