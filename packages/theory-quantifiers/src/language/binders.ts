import {
  BOOL,
  DISTINCT,
  EQ,
  EXISTS,
  ITE,
  Operator,
  type Term,
  type TermStore,
  Unsupported,
  conjunctsOf,
  fold,
  isConnective,
  isUnknown,
  subterms,
} from '@dpllt/core';
import { DIV, LE, MOD, TO_INT, isLeaf, isNumeric, mentioning, numberOf } from '@dpllt/theory-arith';

export const variablesOf = (quantified: Term): readonly Term[] => quantified.args.slice(0, -1);
export const bodyOf = (quantified: Term): Term => quantified.args.at(-1)!;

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
      for (const conjunct of conjunctsOf([bodyOf(term)], terms)) pending.add(conjunct);
    } else conjuncts.push(term);
  }
  const rebuild = (term: Term, args: Term[]): Term => {
    const rebuilt = terms.rebuild(term, args);
    if (term.operator !== EXISTS) return rebuilt;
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

function boundIn(terms: readonly Term[]): Set<Term> {
  return new Set(terms.flatMap((term) => (term.operator === EXISTS ? variablesOf(term) : [])));
}

/** A formula of pure arithmetic, in which constants stand in for the terms of other theories. */
export interface Purified {
  readonly formula: Term;
  /** From each stand-in to its term. */
  readonly foreign: ReadonlyMap<Term, Term>;
}

/** Also drops the variables that are never used. Throws `Unsupported` if a foreign term depends on a bound variable. */
export function purify(formula: Term, terms: TermStore): Purified {
  const operandsOf = (term: Term): readonly Term[] => {
    if (term.operator === EXISTS) return [bodyOf(term)];
    return isArithmetic(term) ? term.args : [];
  };
  const used = subterms([formula], operandsOf);
  const bound = boundIn([...used]);
  const isDependent = mentioning((term) => bound.has(term));
  const foreign = new Map<Term, Term>();
  const results = new Map<Term, Term>();
  for (const term of used) {
    const operands = operandsOf(term).map((operand) => results.get(operand)!);
    if (term.operator === EXISTS) {
      const variables = variablesOf(term).filter((variable) => used.has(variable));
      results.set(term, terms.exists(variables, operands[0]));
    } else if (isArithmetic(term)) {
      results.set(term, terms.rebuild(term, operands));
    } else if (isDependent(term)) {
      throw new Unsupported(`quantifiers are supported over arithmetic only, but ${term} has a bound variable in it`);
    } else {
      results.set(term, terms.fresh('foreign', term.sort));
      foreign.set(results.get(term)!, term);
    }
  }
  return { formula: results.get(formula)!, foreign };
}

/** Whether the symbol at the top of a Bool, Int or Real term is one that elimination understands. */
function isArithmetic(term: Term): boolean {
  const { operator, args, sort } = term;
  if (term.value !== undefined || isUnknown(term) || isConnective(term)) return true;
  if (operator === EQ || operator === DISTINCT) return args[0].sort === BOOL || isNumeric(args[0].sort);
  if (operator === DIV || operator === MOD) return numberOf(args[1])?.isZero() === false;
  return operator === LE || operator === ITE || operator === TO_INT || (isNumeric(sort) && !isLeaf(term));
}
