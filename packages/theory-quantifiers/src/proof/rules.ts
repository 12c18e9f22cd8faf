import type { Signature } from '@dpllt/checker';
import { EXISTS, type Rule, type Term } from '@dpllt/core';
import { NO_PATTERN, PATTERN } from '../language/annotations.js';
import { bodyAt, bodyOf, captures, variablesOf } from '../language/binders.js';
import { LAMBDA } from '../language/lambda.js';
import { quantifierSignature } from '../language/signature.js';
import { LAMBDA_NAME, SKOLEM, factsAbout } from './origins.js';

/** φ(t) → ∃x. φ. The evidence is the quantified formula, and the terms t. */
const instance: Rule = (clause, evidence) => {
  const formula = evidence.formula();
  const values = evidence.rest(() => evidence.term());
  return fits(formula, values) && clause.has(formula) && clause.hasNegationOf(bodyAt(formula, values, clause.terms));
};

/** ∃x. φ → φ(c). The evidence is the quantified formula, and its witnesses c. */
const skolem: Rule = (clause, evidence) => {
  const formula = evidence.formula();
  const witnesses = evidence.rest(() => evidence.term());
  const isOwn = (witness: Term, i: number): boolean => {
    const subjects = SKOLEM.subjectsOf(witness);
    return subjects?.[0] === formula && subjects[1] === witnesses[i - 1];
  };
  if (!fits(formula, witnesses) || !witnesses.every(isOwn)) return false;
  return clause.hasNegationOf(formula) && clause.has(bodyAt(formula, witnesses, clause.terms));
};

/** c = λk. t, or ∀k. c[k] = t. The evidence is c, a name for the lambda. */
const lambda: Rule = (clause, evidence) => factsAbout(evidence.term(), clause.terms).some((fact) => clause.has(fact));

function fits(formula: Term, values: readonly Term[]): boolean {
  if (formula.operator !== EXISTS) return false;
  const variables = variablesOf(formula);
  const isSorted = values.length === variables.length && values.every(({ sort }, i) => sort === variables[i].sort);
  return isSorted && !captures(bodyOf(formula), values);
}

export const quantifierRules: Signature = {
  ...quantifierSignature,
  proofSymbols: [SKOLEM, LAMBDA, LAMBDA_NAME, PATTERN, NO_PATTERN],
  rules: { instance, skolem, lambda },
};
