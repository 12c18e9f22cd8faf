import type { Signature } from '@dpllt/checker';
import type { Rule, Term } from '@dpllt/core';
import { SELECT, STORE, isConstArray } from '../language/operators.js';
import { arraysSignature } from '../language/signature.js';
import { DEFAULT, DIFF, SPARE } from './symbols.js';

/** The clause is an axiom about the term in the evidence: a `select`, a `default`, a `diff` or a `@spare`. */
const array: Rule = (clause, evidence) => {
  const { terms } = clause;
  const term = evidence.term();
  const { operator, args } = term;
  if (operator === DIFF) {
    const [left, right] = args.map((side) => terms.apply(SELECT, [side, term]));
    return clause.hasEquality(args[0], args[1]) && clause.hasNegationOf(terms.eq(left, right));
  }
  if (operator === SPARE) return args.some((index) => clause.hasNegationOf(terms.eq(term, index)));
  if (operator !== SELECT && operator !== DEFAULT) return false;
  const [source, index] = args;
  const equals = (other: Term): boolean => clause.hasEquality(term, other);
  if (isConstArray(source)) return equals(source.args[0]);
  if (source.operator !== STORE) return false;
  const [base, written, element] = source.args;
  if (operator === DEFAULT) return written.sort.domain?.isInfinite === true && equals(terms.apply(DEFAULT, [base]));
  if (index === written) return equals(element);
  return clause.hasEquality(index, written) && equals(terms.apply(SELECT, [base, index]));
};

export const arraysRules: Signature = {
  ...arraysSignature,
  proofSymbols: [SELECT, STORE, DIFF, DEFAULT, SPARE],
  rules: { array },
};
