import { BOOL, EQ, type Host, type Model, type Term, isConnective, subterms } from '@dpllt/core';
import { binding, substitution } from '../language/binders.js';
import type { Graph } from '../matching/graph.js';
import type { Profile } from '../rules/profile.js';
import { conjunctsAt } from '../rules/rule.js';
import { isLookup } from '../rules/shapes.js';
import { attempt } from './checker.js';

/** Each try evaluates the whole rule. */
const MAX_TRIES = 100;

/**
 * Makes a counterexample say more, where the variables' theory can `invert` atoms. An instance of ∀x. x + a ≠ b at x = 5
 * rules out one difference of a and b, and the instance at b - a all of them. Atom by atom, a variable is replaced by a
 * suggested term if that still is a counterexample in the model. What remains of the variables is taken from `point`.
 */
export function generalize(profile: Profile, point: Term[], model: Model, graph: Graph, host: Host): Term[] {
  const { terms } = host;
  const { rule, shapes } = profile;
  const invertible = rule.variables.filter((variable, i) => host.invert(terms.eq(variable, point[i]), variable).length);
  if (invertible.length === 0) return point;
  const atPoint = binding(rule.variables, point, terms);
  const holds = (formula: Term): boolean => attempt(() => model.evaluate(atPoint(formula))) === true;
  let tries = 0;
  let solution = rule.variables;

  const solve = (atom: Term): readonly Term[] | undefined => {
    for (const variable of invertible) {
      for (const suggestion of host.invert(atom, variable)) {
        if (++tries > MAX_TRIES) return undefined;
        const next = solution.map(substitution(new Map([[variable, suggestion]]), terms));
        if (conjunctsAt(rule, next, terms).every(holds)) return next;
        host.budget.enforce(profile.body.size);
      }
    }
    return undefined;
  };

  // First what pins a variable down: the arguments that meet a row of a table, and the equalities that hold.
  const [pins, others]: Term[][] = [[], []];
  for (const term of subterms(rule.conjuncts, ({ operator, args }) => (operator.spec.isBinder ? [] : args))) {
    if (shapes.isGround(term) || isConnective(term)) continue;
    if (isLookup(term)) {
      term.args.forEach((arg, i) => {
        if (shapes.isGround(arg)) return;
        const meets = ({ args }: Term): boolean => args[i].sort === arg.sort && holds(terms.eq(arg, args[i]));
        const row = graph.applicationsOf(term.operator).find(meets);
        if (row) pins.push(terms.eq(arg, row.args[i]));
      });
    } else if (term.sort === BOOL) (term.operator === EQ && holds(term) ? pins : others).push(term);
  }
  for (const atom of pins.concat(others)) {
    if (tries < MAX_TRIES) solution = solve(binding(rule.variables, solution, terms)(atom)) ?? solution;
  }
  return solution.map((term) => host.simplify(atPoint(term)));
}
