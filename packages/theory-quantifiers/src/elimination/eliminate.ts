import { BOOL, Budget, EXISTS, type Limits, OR, type Task, type Term, type TermStore, subterms } from '@dpllt/core';
import { INT, eliminateReal } from '@dpllt/theory-arith';
import { eliminateInteger } from '@dpllt/theory-lia';
import { bodyOf, variablesOf } from '../language/binders.js';
import { Context, type SessionFactory } from './context.js';
import { Game } from './game.js';
import { purify } from './purify.js';
import { unwind } from './recursion.js';
import { countLiterals, simplify } from './simplify.js';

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
  const result =
    formula.operator === EXISTS ? yield* shorterResult(formula, context) : yield* simplify(formula, context);
  return terms.substitute(result, foreign);
}

/**
 * Expanding keeps the Boolean structure, where a list of projections can be exponentially long. But it spells out
 * residues, where a projection often has one divisibility or rounded bound. So each gets its chance.
 */
function* shorterResult(quantified: Term, context: Context): Task<Term> {
  const { terms } = context;
  const sizeOf = (term: Term): number => subterms([term]).size;
  const expansion = expand(quantified, context);
  const expanded = expansion && (yield* simplify(expansion, context));
  if (expanded && !variablesOf(quantified).some(({ sort }) => sort === INT)) return expanded;
  const cubes = yield* unwind(new Game(quantified, context).cover(expanded ? countLiterals(expanded) : Infinity));
  if (!cubes) return expanded!;
  const projected = yield* simplify(terms.or(cubes.map((cube) => terms.and(cube))), context);
  return expanded && sizeOf(expanded) <= sizeOf(projected) ? expanded : projected;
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
