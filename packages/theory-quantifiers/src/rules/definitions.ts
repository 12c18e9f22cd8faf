import { BOOL, EQ, NOT, type Operator, Rational, type Term, type TermStore } from '@dpllt/core';
import { LE, LinearSum, isNumeric, isolate } from '@dpllt/theory-arith';
import { boundIn } from '../language/binders.js';
import type { Rule } from './rule.js';
import type { Shapes } from './shapes.js';

/** A function that would make a conjunct of a rule false everywhere. */
export interface Definition {
  readonly operator: Operator;
  readonly parameters: readonly Term[];
  readonly body: Term;
  /** Where it is needed: the other conjuncts, as far as they speak of the parameters alone. */
  readonly guard: Term;
  /** Whether the rule says just this: it is a macro, or a recursive definition. Otherwise it is worth a try. */
  readonly isExact: boolean;
}

export function definitionsOf({ variables, conjuncts }: Rule, shapes: Shapes, terms: TermStore): Definition[] {
  // A body is evaluated with values for its parameters, which must not reach an inner binder of the same variable.
  if ([...boundIn(shapes.all)].some((bound) => variables.includes(bound))) return [];
  const isHead = (term: Term, conjunct: Term): boolean =>
    term.operator.isUninterpreted &&
    shapes.isCandidate(term) &&
    shapes.variablesIn(term) === shapes.variablesIn(conjunct) &&
    term.args.every((arg) => arg.args.length === 0 && !shapes.isGround(arg)) &&
    new Set(term.args).size === term.args.length;
  return conjuncts.flatMap((conjunct) =>
    waysToSatisfy(terms.not(conjunct), (term) => isHead(term, conjunct), terms).map(([head, body, isOnlyWay]) => ({
      operator: head.operator,
      parameters: head.args,
      body,
      guard: terms.and(
        conjuncts.filter(
          (other) => other !== conjunct && (shapes.variablesIn(other) & ~shapes.variablesIn(head)) === 0n,
        ),
      ),
      isExact: isOnlyWay && conjuncts.length === 1,
    })),
  );
}

type Way = [head: Term, value: Term, isOnlyWay: boolean];

function waysToSatisfy(literal: Term, isHead: (term: Term) => boolean, terms: TermStore): Way[] {
  const holds = literal.operator !== NOT;
  const atom = holds ? literal : literal.args[0];
  const { operator, args } = atom;
  if (isHead(atom)) return [[atom, holds ? terms.true : terms.false, true]];
  if (operator !== EQ && operator !== LE) return [];
  if (!isNumeric(args[0].sort)) {
    if (!holds && args[0].sort !== BOOL) return [];
    return args.flatMap((side, i): Way[] =>
      isHead(side) ? [[side, holds ? args[1 - i] : terms.not(args[1 - i]), true]] : [],
    );
  }
  const sum = LinearSum.difference(args[0], args[1]);
  if (!holds) sum.constant = sum.constant.sub(Rational.ONE);
  return [...sum.coefficients.keys()].filter(isHead).flatMap((head): Way[] => {
    const value = isolate(head, sum);
    return value ? [[head, value.toTerm(head.sort, terms), holds && operator === EQ]] : [];
  });
}
