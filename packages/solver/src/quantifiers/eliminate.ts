import { BOOL, Budget, EXISTS, type Limits, OR, type Task, type Term, type TermStore, subterms } from '@dpllt/core';
import { INT, eliminateReal } from '@dpllt/theory-arith';
import { eliminateInteger } from '@dpllt/theory-lia';
import { bodyOf, purify, variablesOf } from './binders.js';
import { Context, type SessionFactory } from './context.js';
import { Game } from './game.js';
import { unwind } from './recursion.js';
import { simplify } from './simplify.js';

/** The most disjuncts that one quantifier is expanded into outright. Beyond that, a search finds those that matter. */
const MAX_CASES = 128;

/**
 * A simplified formula without quantifiers that is equivalent to `formula`. Throws `Unsupported` if a bound variable
 * occurs in a term of another theory, and an `Interrupt` at the limits.
 */
export function* eliminateFromTerm(
  formula: Term,
  terms: TermStore,
  createSession: SessionFactory,
  limits?: Limits,
): Task<Term> {
  const context = new Context(terms, createSession, new Budget(limits));
  const results = new Map<Term, Term>();
  const root = context.rewrite(formula);
  for (const term of subterms([root])) {
    const args = term.args.map((arg) => results.get(arg)!);
    const rebuilt = terms.rebuild(term, args);
    results.set(term, rebuilt.operator === EXISTS ? yield* eliminateInnermost(rebuilt, context) : rebuilt);
  }
  return yield* eliminateInnermost(results.get(root)!, context);
}

/** For a quantifier-free formula, with or without one `exists` around it. */
function* eliminateInnermost(original: Term, context: Context): Task<Term> {
  const { terms } = context;
  const { formula, foreign } = purify(context.rewrite(original), terms);
  let result = formula.operator === EXISTS ? expand(formula, context) : formula;
  if (!result) {
    const cubes = yield* unwind(new Game(formula, context).cover());
    result = terms.or(cubes.map((cube) => terms.and(cube)));
  }
  return terms.substitute(yield* simplify(result, context), foreign);
}

/** Cooper's method and virtual substitution, a variable at a time. Undefined if they do not apply, or grow too large. */
function expand(quantified: Term, context: Context): Term | undefined {
  let disjuncts = new Set([bodyOf(quantified)]);
  for (const variable of variablesOf(quantified)) {
    const next = new Set<Term>();
    for (const disjunct of disjuncts) {
      const cases = casesOf(variable, disjunct, context.terms);
      if (!cases) return undefined;
      for (const formula of cases) {
        const simpler = context.rewrite(formula);
        for (const part of simpler.operator === OR ? simpler.args : [simpler]) next.add(part);
        context.budget.enforce();
      }
      if (next.size > MAX_CASES) return undefined;
    }
    disjuncts = next;
  }
  return context.terms.or([...disjuncts]);
}

function casesOf(variable: Term, formula: Term, terms: TermStore): Term[] | undefined {
  if (variable.sort === BOOL) {
    return [terms.true, terms.false].map((truth) => terms.substitute(formula, new Map([[variable, truth]])));
  }
  return (variable.sort === INT ? eliminateInteger : eliminateReal)(variable, formula, terms, MAX_CASES);
}
