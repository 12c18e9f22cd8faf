import {
  BOOL,
  DISTINCT,
  EQ,
  EXISTS,
  ITE,
  type Term,
  type TermStore,
  Unsupported,
  isConnective,
  isUnknown,
  subterms,
} from '@dpllt/core';
import { DIV, LE, MOD, TO_INT, isLeaf, isNumeric, mentioning, numberOf } from '@dpllt/theory-arith';
import { Annotation } from '../language/annotations.js';
import { bodyOf, boundIn, variablesOf } from '../language/binders.js';

/** A formula of pure arithmetic, in which constants stand in for the terms of other theories. */
export interface Purified {
  readonly formula: Term;
  /** From each stand-in to its term. */
  readonly foreign: ReadonlyMap<Term, Term>;
}

/** Also drops the variables that are never used. Throws `Unsupported` if a foreign term depends on a bound variable. */
export function purify(formula: Term, terms: TermStore): Purified {
  const used = subterms([formula], arithmeticOperands);
  const obstacle = obstacleAmong([...used]);
  if (obstacle) {
    throw new Unsupported(
      `quantifiers can be eliminated from linear arithmetic only, but ${obstacle} has a bound variable`,
    );
  }
  const foreign = new Map<Term, Term>();
  const results = new Map<Term, Term>();
  for (const term of used) {
    const operands = arithmeticOperands(term).map((operand) => results.get(operand)!);
    if (term.operator === EXISTS) {
      const variables = variablesOf(term).filter((variable) => used.has(variable));
      results.set(term, terms.exists(variables, operands[0]));
    } else if (term.operator instanceof Annotation) {
      results.set(term, operands[0]);
    } else if (isArithmetic(term)) {
      results.set(term, terms.rebuild(term, operands));
    } else {
      results.set(term, terms.fresh('foreign', term.sort));
      foreign.set(results.get(term)!, term);
    }
  }
  return { formula: results.get(formula)!, foreign };
}

/** Whether the bound variables occur in linear arithmetic only. */
export function isLinear(formula: Term): boolean {
  return !obstacleAmong([...subterms([formula], arithmeticOperands)]);
}

function obstacleAmong(used: readonly Term[]): Term | undefined {
  const bound = boundIn(used.filter(({ operator }) => operator === EXISTS));
  const isDependent = mentioning((term) => bound.has(term));
  return used.find((term) => arithmeticOperands(term).length === 0 && !isArithmetic(term) && isDependent(term));
}

function arithmeticOperands(term: Term): readonly Term[] {
  if (term.operator === EXISTS) return [bodyOf(term)];
  return term.operator instanceof Annotation ? [term.args[0]] : isArithmetic(term) ? term.args : [];
}

/** Whether the symbol at the top of a Bool, Int or Real term is one that elimination understands. */
function isArithmetic(term: Term): boolean {
  const { operator, args, sort } = term;
  if (term.value !== undefined || isUnknown(term) || isConnective(term)) return true;
  if (operator === EQ || operator === DISTINCT) return args[0].sort === BOOL || isNumeric(args[0].sort);
  if (operator === DIV || operator === MOD) return numberOf(args[1])?.isZero() === false;
  return operator === LE || operator === ITE || operator === TO_INT || (isNumeric(sort) && !isLeaf(term));
}
