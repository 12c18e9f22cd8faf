import { EXISTS, NOT, type Proof, type Proved, type Prover, type Term } from '@dpllt/core';
import { bodyAt, substitution, variablesOf } from '../language/binders.js';
import type { Rule } from '../rules/rule.js';
import { type Origin, origins } from './origins.js';

/** Justifies a lemma by the plain instances or the Skolem step that it comes from. The rest takes no quantifier. */
export function quantifierProver(proof: Proof): Prover {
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
  const write = (rule: string, clause: Term[], evidence: Term[]): Proved => ({
    clause,
    step: proof.step(rule, clause, evidence),
  });

  return function* (clause) {
    for (const formula of clause) {
      const atom = formula.operator === NOT ? formula.args[0] : formula;
      const origin = atom.operator === EXISTS ? originOf(clause, atom) : undefined;
      if (!origin) continue;
      if ('lambda' in origin) return write('lambda', [formula], [origin.lambda]).step;
      const premises =
        'skolems' in origin
          ? [write('skolem', [terms.not(atom), bodyAt(atom, origin.skolems, terms)], [atom, ...origin.skolems])]
          : instancesOf(origin.rule, origin.binding, proof).map(([binder, values]) =>
              write('instance', [binder, terms.not(bodyAt(binder, values, terms))], [binder, ...values]),
            );
      return yield* proof.derive(clause, premises);
    }
    return undefined;
  };
}

/** Each binder that the rule has opened, at the terms for the variables of those around it, with the terms for its own. */
function instancesOf(rule: Rule, binding: readonly Term[], { terms }: Proof): [Term, Term[]][] {
  const values = new Map(rule.variables.map((variable, i) => [variable, binding[i]]));
  const solved = new Set(rule.solved.map(([variable]) => variable));
  for (const variable of rule.binders.flatMap(variablesOf)) {
    if (!values.has(variable) && !solved.has(variable)) values.set(variable, terms.fresh('any', variable.sort));
  }
  for (const [variable, solution] of rule.solved.toReversed())
    values.set(variable, substitution(values, terms)(solution));
  return rule.binders.map((binder) => [
    substitution(values, terms)(binder),
    variablesOf(binder).map((variable) => values.get(variable)!),
  ]);
}
