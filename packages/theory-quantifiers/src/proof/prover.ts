import {
  EXISTS,
  NOT,
  type Proof,
  type Proved,
  type Prover,
  type Step,
  type Task,
  type Term,
  subterms,
} from '@dpllt/core';
import type { SessionFactory } from '../elimination/context.js';
import { isLinear } from '../elimination/purify.js';
import { bodyAt, substitution, variablesOf } from '../language/binders.js';
import type { Rule } from '../rules/rule.js';
import { type Opening, openingsFor } from './linear.js';
import { type Origin, factsAbout, origins } from './origins.js';

/** Justifies a lemma by the plain instances or the Skolem step that it comes from. The rest takes no quantifier. */
export function quantifierProver(proof: Proof, createSession: SessionFactory): Prover {
  const { terms } = proof;
  const indices = new Map<Term, Map<string, Origin>>();
  const originOf = (clause: readonly Term[], quantifier: Term): Origin | undefined => {
    if (!indices.has(quantifier)) {
      indices.set(quantifier, new Map(origins.get(quantifier)?.map(([lemma, origin]) => [keyOf(lemma), origin])));
    }
    return indices.get(quantifier)!.get(keyOf(clause));
  };
  const keyOf = (clause: readonly Term[]): string =>
    [...new Set(clause)]
      .filter((formula) => formula !== terms.false)
      .map(({ id }) => id)
      .sort()
      .join();
  const write = ({ rule, formula, values }: Opening): Proved => {
    const body = bodyAt(formula, values, terms);
    const clause = rule === 'skolem' ? [terms.not(formula), body] : [formula, terms.not(body)];
    return { clause, step: proof.step(rule, clause, [formula, ...values]) };
  };
  function* derive(clause: readonly Term[], openings: readonly Opening[]): Task<Step | undefined> {
    if (!openings.every(({ values }) => values.every((value) => proof.canName(value)))) return undefined;
    return yield* proof.derive(clause, openings.map(write));
  }
  // One lemma on trust makes the others not worth a search.
  let hasFailed = false;

  return function* (clause) {
    const quantified = clause
      .map((formula) => (formula.operator === NOT ? formula.args[0] : formula))
      .filter(({ operator }) => operator === EXISTS);
    for (const formula of quantified) {
      const origin = originOf(clause, formula);
      if (!origin) continue;

      const openings: Opening[] =
        'skolems' in origin
          ? [{ rule: 'skolem', formula, values: origin.skolems }]
          : instancesOf(origin.rule, origin.binding, proof);
      return yield* derive(clause, openings);
    }
    const named =
      clause.length === 1
        ? [...subterms(clause)].find((term) => factsAbout(term, terms).includes(clause[0]))
        : undefined;
    if (named) return proof.step('lambda', clause, [named]);
    if (hasFailed || !quantified.some(isLinear)) return undefined;
    const openings = yield* openingsFor(clause, proof, createSession);
    hasFailed = !openings;
    return openings && (yield* derive(clause, openings));
  };
}

/** Each binder that the rule has opened, at the terms for the variables of those around it, with the terms for its own. */
function instancesOf(rule: Rule, binding: readonly Term[], { terms }: Proof): Opening[] {
  const values = new Map(rule.variables.map((variable, i) => [variable, binding[i]]));
  const solved = new Set(rule.solved.map(([variable]) => variable));
  for (const variable of rule.binders.flatMap(variablesOf)) {
    if (!values.has(variable) && !solved.has(variable)) values.set(variable, terms.fresh('any', variable.sort));
  }
  for (const [variable, solution] of rule.solved.toReversed())
    values.set(variable, substitution(values, terms)(solution));
  return rule.binders.map((binder) => ({
    rule: 'instance',
    formula: substitution(values, terms)(binder),
    values: variablesOf(binder).map((variable) => values.get(variable)!),
  }));
}
