import { EQ, NOT, AND, OR, Rational, type Term, type TermStore, fold, isConnective, subterms } from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { LE, MOD, isNumeric } from '../language/operators.js';
import { type Condition, coefficientOf, conditionToFormula, substituted } from './condition.js';

/** The direction of a bound: a lower bound is met when coming from below. */
export type Direction = typeof LOWER | typeof UPPER;
const LOWER = -1;
const UPPER = 1;
export const DIRECTIONS: readonly Direction[] = [LOWER, UPPER];

/**
 * A value to try for a variable: `value` itself, infinitesimally past it when coming from `side`, or infinitely far
 * out on that side. There, `value` only says in which residue class.
 */
export interface TestPoint {
  readonly place: 'at' | 'past' | 'infinity';
  readonly value: LinearSum;
  readonly side: Direction;
}

/** Virtual substitution: what a condition says at a test point, with no infinity or infinitesimal left in it. */
export function conditionAt(condition: Condition, variable: Term, point: TestPoint): Condition | boolean {
  const { relation } = condition;
  const sign = coefficientOf(variable, condition).sign();
  if (sign === 0 || point.place === 'at' || relation === 'whole') return substituted(condition, variable, point.value);
  if (relation === '=') return false;
  const isOnSide = sign === point.side;
  if (point.place === 'infinity') return !isOnSide;
  return { sum: substituted(condition, variable, point.value).sum, relation: isOnSide ? '<=' : '<' };
}

/** An atom that mentions the variable, and one truth value of it that can help to make the formula true. */
export interface Occurrence {
  readonly atom: Term;
  readonly condition: Condition;
  readonly truth: boolean;
}

/** Tells the terms in which some variable occurs. It remembers its answers. */
export function mentioning(isVariable: (term: Term) => boolean): (term: Term) => boolean {
  const known = new Map<Term, boolean>();
  const combine = (term: Term, args: boolean[]): boolean => isVariable(term) || args.includes(true);
  return (term) => known.get(term) ?? fold(term, combine, known);
}

/** Undefined unless the variable occurs only as a summand, in comparisons and in atoms `(= (mod t k) r)`. */
export function occurrencesOf(variable: Term, formula: Term): Occurrence[] | undefined {
  const hasVariable = mentioning((term) => term === variable);
  const occurrences: Occurrence[] = [];
  const seen = [new Set<Term>(), new Set<Term>()];
  const pending: [Term, boolean][] = [[formula, true]];
  for (const [term, truth] of pending) {
    if (!hasVariable(term) || seen[Number(truth)].has(term)) continue;
    seen[Number(truth)].add(term);
    if (isConnective(term)) {
      for (const arg of term.args) {
        if (term.operator !== NOT) pending.push([arg, truth]);
        if (term.operator !== AND && term.operator !== OR) pending.push([arg, !truth]);
      }
      continue;
    }
    const condition = conditionOf(term);
    if (!condition) return undefined;
    for (const leaf of condition.sum.coefficients.keys()) if (leaf !== variable && hasVariable(leaf)) return undefined;
    occurrences.push({ atom: term, condition, truth });
  }
  return occurrences;
}

/** Whether the occurrence can turn from false to true as the variable comes in from `side`. */
export function isBoundOn(side: Direction, variable: Term, { condition, truth }: Occurrence): boolean {
  const sign = coefficientOf(variable, condition).sign();
  if (sign === 0 || condition.relation === 'whole') return false;
  return condition.relation === '=' || (sign === side) === truth;
}

/** The formula at a test point. */
export function formulaAt(
  formula: Term,
  occurrences: readonly Occurrence[],
  variable: Term,
  point: TestPoint,
  terms: TermStore,
): Term {
  const replacements = new Map<Term, Term>();
  for (const { atom, condition } of occurrences) {
    const result = conditionAt(condition, variable, point);
    if (typeof result === 'boolean') replacements.set(atom, result ? terms.true : terms.false);
    else replacements.set(atom, conditionToFormula(result, terms));
  }
  return terms.substitute(formula, replacements);
}

/** An equation for the variable that the whole formula depends on. Its root is the only point to try. */
export function definingEquation(
  variable: Term,
  formula: Term,
  occurrences: readonly Occurrence[],
): Condition | undefined {
  const conjuncts = subterms([formula], (term) => (term.operator === AND ? term.args : []));
  return occurrences.find(
    ({ atom, condition }) =>
      condition.relation === '=' && conjuncts.has(atom) && condition.sum.coefficients.has(variable),
  )?.condition;
}

/** What a comparison says. */
export function conditionOf({ operator, args }: Term): Condition | undefined {
  if (operator === LE) return { sum: LinearSum.difference(args[0], args[1]), relation: '<=' };
  if (operator !== EQ || !isNumeric(args[0].sort)) return undefined;
  const [residue, other] = args[0].operator === MOD ? args : [args[1], args[0]];
  const modulus = residue.operator === MOD ? numberOf(residue.args[1])?.abs() : undefined;
  const remainder = numberOf(other);
  if (modulus && remainder && remainder.compare(Rational.ZERO) >= 0 && remainder.compare(modulus) < 0) {
    return { sum: LinearSum.difference(residue.args[0], other).times(modulus.inverse()), relation: 'whole' };
  }
  return { sum: LinearSum.difference(args[0], args[1]), relation: '=' };
}
