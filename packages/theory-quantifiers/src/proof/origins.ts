import { EXISTS, type Term, type TermStore, Witness } from '@dpllt/core';
import { SELECT } from '@dpllt/theory-arrays/language';
import { variablesOf } from '../language/binders.js';
import { LAMBDA } from '../language/lambda.js';
import type { Rule } from '../rules/rule.js';

/**
 * The subjects are a formula ∃x₁…xₙ. φ and, but for x₁, the witness of the variable before. Each is a value with which
 * the rest of the formula can still be made true, if there is one.
 */
export const SKOLEM: Witness = new Witness('skolem', ([formula, before, ...more]) => {
  if (formula?.operator !== EXISTS || more.length > 0) return undefined;
  let position = 0;
  for (let witness: Term | undefined = before; witness; position++) {
    const subjects = SKOLEM.subjectsOf(witness);
    if (subjects?.[0] !== formula) return undefined;
    witness = subjects.at(1);
  }
  return position < formula.args.length - 1 ? formula.args[position].sort : undefined;
});

/** A constant that equals a lambda, its subject. */
export const LAMBDA_NAME: Witness = new Witness('named', ([lambda, ...more]) =>
  lambda?.operator === LAMBDA && more.length === 0 ? lambda.sort : undefined,
);

/** If the term is a name for λk. t: that it equals the lambda, and that ∀k. name[k] = t. */
export function factsAbout(name: Term, terms: TermStore): Term[] {
  const [lambda] = LAMBDA_NAME.subjectsOf(name) ?? [];
  if (!lambda) return [];
  const [index, body] = lambda.args;
  return [terms.eq(name, lambda), terms.forall([index], terms.eq(terms.apply(SELECT, [name, index]), body))];
}

export function skolemsOf(formula: Term, terms: TermStore): Term[] {
  const skolems: Term[] = [];
  for (let i = variablesOf(formula).length; i > 0; i--)
    skolems.push(SKOLEM.create([formula, ...skolems.slice(-1)], terms));
  return skolems;
}

export type Origin = { readonly skolems: readonly Term[] } | { readonly rule: Rule; readonly binding: readonly Term[] };

/** A clause does not show at which terms it is an instance. The notes go when the quantified formula does. */
export const origins = new WeakMap<Term, [clause: readonly Term[], Origin][]>();

export function remember(clause: readonly Term[], quantifier: Term, origin: Origin): void {
  if (!origins.has(quantifier)) origins.set(quantifier, []);
  origins.get(quantifier)!.push([clause, origin]);
}
