import { EXISTS, Operator, type Term, type TermStore, conjunctsOf, fold, isUnknown, subterms, walk } from '@dpllt/core';
import { peel } from './annotations.js';

export const variablesOf = (quantified: Term): readonly Term[] => quantified.args.slice(0, -1);
export const bodyOf = (quantified: Term): Term => quantified.args.at(-1)!;

/** Replaces variables by terms, except below a binder that binds them again. It remembers its results. */
export function substitution(replacements: ReadonlyMap<Term, Term>, terms: TermStore): (term: Term) => Term {
  const results = new Map(replacements);
  const isDone = (term: Term): boolean => results.has(term);
  const resultOf = (term: Term): Term => results.get(term)!;
  const rebinds = (term: Term): boolean =>
    term.operator.spec.isBinder === true && variablesOf(term).some((variable) => replacements.has(variable));
  const operandsOf = (term: Term): readonly Term[] => (rebinds(term) ? [] : term.args);
  const visit = (term: Term): void => {
    if (!rebinds(term)) return void results.set(term, terms.rebuild(term, term.args.map(resultOf)));
    const free = [...replacements].filter(([variable]) => !variablesOf(term).includes(variable));
    results.set(term, substitution(new Map(free), terms)(term));
  };
  return (root) => {
    walk(root, isDone, visit, operandsOf);
    return resultOf(root);
  };
}

/** The substitution of a term for each variable. */
export function binding(variables: readonly Term[], values: readonly Term[], terms: TermStore): (term: Term) => Term {
  return substitution(new Map(variables.map((variable, i) => [variable, values[i]])), terms);
}

/** A quantifier's body at the given terms, without its annotations. */
export function bodyAt(quantified: Term, values: readonly Term[], terms: TermStore): Term {
  return binding(variablesOf(quantified), values, terms)(peel(bodyOf(quantified), terms).plain);
}

/** A constant that takes the place of a bound variable. */
export class Skolem extends Operator {}

/** The formula without the `exists` that only `and` and other such `exists` are above, with new constants for them. */
export function open(formula: Term, terms: TermStore): { variables: Term[]; body: Term } {
  const renaming = new Map<Term, Term>();
  const pending = new Set([formula]);
  const conjuncts: Term[] = [];
  for (const term of pending) {
    if (term.operator === EXISTS && !variablesOf(term).some((variable) => renaming.has(variable))) {
      addFreshNames(variablesOf(term), renaming, terms);
      for (const conjunct of conjunctsOf([peel(bodyOf(term), terms).plain], terms)) pending.add(conjunct);
    } else conjuncts.push(term);
  }
  const rebuild = (term: Term, args: Term[]): Term => {
    const rebuilt = terms.rebuild(term, args);
    if (!term.operator.spec.isBinder) return rebuilt;
    // A macro that is used twice makes two binders of the same variables. The other one must not bind the new names.
    const shadowed = variablesOf(rebuilt).filter((variable, i) => variable !== term.args[i]);
    return shadowed.length === 0 ? rebuilt : terms.substitute(rebuilt, addFreshNames(shadowed, new Map(), terms));
  };
  return { variables: [...renaming.values()], body: fold(terms.and(conjuncts), rebuild, new Map(renaming)) };
}

function addFreshNames(variables: readonly Term[], renaming: Map<Term, Term>, terms: TermStore): Map<Term, Term> {
  for (const variable of variables) {
    renaming.set(
      variable,
      terms.apply(new Skolem(`${variable.operator.name}!${terms.size}`, { range: variable.sort })),
    );
  }
  return renaming;
}

/** The constants that occur free in a formula. */
export function parametersOf(formula: Term): Term[] {
  const all = [...subterms([formula])];
  const bound = boundIn(all);
  return all.filter((term) => isUnknown(term) && !bound.has(term));
}

/** The variables of the binders among the terms. */
export function boundIn(terms: readonly Term[]): Set<Term> {
  return new Set(terms.flatMap((term) => (term.operator.spec.isBinder ? variablesOf(term) : [])));
}

/** Whether a binder in `body` has a variable that is free in the terms, and would take it for its own. */
export function captures(body: Term, values: readonly Term[]): boolean {
  const bound = boundIn([...subterms([body])]);
  const freeIn = (term: Term, args: Term[][]): Term[] => {
    const free = bound.has(term) ? [term] : [...new Set(args.flat())];
    return term.operator.spec.isBinder ? free.filter((variable) => !variablesOf(term).includes(variable)) : free;
  };
  return bound.size > 0 && values.some((value) => fold(value, freeIn).length > 0);
}
