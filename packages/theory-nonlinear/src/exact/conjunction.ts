import { type Literal, Rational, type Task, type Term } from '@dpllt/core';
import { INT, type RealValue, addReals, mulReals } from '@dpllt/theory-arith';
import type { Meter } from '../algebra/meter.js';
import { Ring } from '../algebra/ring.js';
import { type Signs, ZERO, only } from '../language/comparison.js';
import { Polynomial } from '../language/polynomial.js';
import { toPoly } from '../language/to-poly.js';
import { Covering } from './covering.js';

/** That a polynomial has one of some signs, because of some true literals. */
export interface Constraint {
  readonly polynomial: Polynomial;
  readonly signs: Signs;
  readonly literals: readonly Literal[];
}

export type Values = Map<Term, RealValue>;
export type Verdict = { readonly values: Values } | { readonly core: Literal[] };

/** Polynomials nest as deeply as they have variables. */
const MAX_VARIABLES = 1000;
/** A definition that is not linear is substituted only while degrees stay this low. */
const MAX_SUBSTITUTED_DEGREE = 8;
/** The effort of handling one summand. */
const SUMMAND_EFFORT = 1.5;
const MAX_HINT_DENOMINATOR = 64;

export function holds({ polynomial, signs }: Constraint, valueOf: (variable: Term) => Rational): boolean {
  return (signs & only(polynomial.evaluate(valueOf).sign())) !== 0;
}

/**
 * Decides a conjunction of polynomial constraints. Variables that it gives no value keep the one that `hintOf` gives.
 * Undefined if too many variables depend on each other.
 */
export function* decide(
  given: readonly Constraint[],
  hintOf: (variable: Term) => Rational,
  meter: Meter,
): Task<Verdict | undefined> {
  const ring = new Ring(meter);
  const values: Values = new Map();
  const definitions: [Term, Polynomial][] = [];
  const failing = (constraints: readonly Constraint[]): Constraint[][] =>
    components(constraints, meter).filter((part) => !part.every((each) => holds(each, hintOf)));
  for (const part of failing(eliminate(failing(given).flat(), definitions, meter))) {
    const order = orderVariables(part);
    if (order.length === 0) return { core: [...part[0].literals] };
    if (order.length > MAX_VARIABLES) return undefined;
    const numbers = new Map(order.map((variable, i) => [variable, i]));
    const conditions = part.map(({ polynomial, signs }) => ({ poly: toPoly(polynomial, numbers, ring), signs }));
    const variables = order.map((variable) => ({ isInteger: variable.sort === INT, hint: simple(hintOf(variable)) }));
    const outcome = yield* new Covering(variables, conditions, ring).solve();
    if ('core' in outcome) return { core: [...new Set(outcome.core.flatMap((position) => part[position].literals))] };
    order.forEach((variable, i) => values.set(variable, outcome.point[i]));
  }
  for (const [variable, definition] of definitions.reverse()) {
    const valueOf = (input: Term): RealValue => values.get(input) ?? hintOf(input);
    const parts = definition.summands.map(([monomial, rate]) => monomial.map(valueOf).reduce(mulReals, rate));
    values.set(variable, parts.reduce(addReals, Rational.ZERO));
  }
  return { values };
}

function simple(hint: Rational): Rational {
  return hint.den <= MAX_HINT_DENOMINATOR ? hint : hint.floor();
}

/** Groups that share no variable, the small ones first, each with its simplest constraints first. */
function components(constraints: readonly Constraint[], meter: Meter): Constraint[][] {
  const uses = new Map<Term, Constraint[]>();
  for (const constraint of constraints) {
    meter.spend(2 * SUMMAND_EFFORT * constraint.polynomial.size);
    for (const variable of constraint.polynomial.variables()) {
      if (!uses.get(variable)?.push(constraint)) uses.set(variable, [constraint]);
    }
  }
  const left = new Set(constraints);
  const groups: Constraint[][] = [];
  for (const seed of left) {
    const group = [seed];
    left.delete(seed);
    for (const { polynomial } of group) {
      for (const variable of polynomial.variables()) {
        for (const other of uses.get(variable)!.splice(0)) if (left.delete(other)) group.push(other);
      }
    }
    groups.push(group.sort(bySimplicity));
  }
  return groups.sort((a, b) => a.length - b.length);
}

function bySimplicity({ polynomial: a }: Constraint, { polynomial: b }: Constraint): number {
  return a.degree - b.degree || a.size - b.size;
}

/** Solves equations for variables, the simplest first, and substitutes. Returns the other constraints. */
function eliminate(given: readonly Constraint[], definitions: [Term, Polynomial][], meter: Meter): Constraint[] {
  const rest = new Set(given);
  const pending = given.filter(({ signs }) => signs === ZERO);
  while (pending.length > 0) {
    meter.spend(0.2 * rest.size);
    const equation = pending.sort(bySimplicity).shift()!;
    for (const [variable, definition] of rest.has(equation) ? solutionsOf(equation.polynomial) : []) {
      const users = [...rest].filter((each) => each !== equation && degreeIn(each.polynomial, variable) > 0);
      const degreeAfter = ({ polynomial }: Constraint): number =>
        polynomial.degree + (definition.degree - 1) * degreeIn(polynomial, variable);
      if (definition.degree > 1 && users.some((user) => degreeAfter(user) > MAX_SUBSTITUTED_DEGREE)) continue;
      definitions.push([variable, definition]);
      rest.delete(equation);
      for (const user of users) {
        const polynomial = substitute(user.polynomial, variable, definition, meter);
        const literals = [...new Set([...user.literals, ...equation.literals])];
        const result = { polynomial, signs: user.signs, literals };
        rest.delete(user);
        rest.add(result);
        if (result.signs === ZERO) pending.push(result);
      }
      break;
    }
  }
  return [...rest];
}

/** The variables that occur just once, and alone, with what each equals. An Int must stay whole. */
function* solutionsOf(zero: Polynomial): Iterable<[Term, Polynomial]> {
  for (const [monomial, coefficient] of zero.summands) {
    const [variable] = monomial;
    if (monomial.length !== 1) continue;
    const definition = zero.times(coefficient.inverse().neg()).add(Polynomial.monomial(monomial));
    const isWhole = definition.summands.every(
      ([each, rate]) => rate.isInteger() && each.every(({ sort }) => sort === INT),
    );
    if (degreeIn(definition, variable) === 0 && (variable.sort !== INT || isWhole)) yield [variable, definition];
  }
}

function degreeIn({ summands }: Polynomial, variable: Term): number {
  let degree = 0;
  for (const [monomial] of summands) {
    const first = monomial.indexOf(variable);
    if (first >= 0) degree = Math.max(degree, monomial.lastIndexOf(variable) - first + 1);
  }
  return degree;
}

function substitute(polynomial: Polynomial, variable: Term, definition: Polynomial, meter: Meter): Polynomial {
  const powers = [Polynomial.monomial([])];
  const parts = polynomial.summands.flatMap(([monomial, coefficient]) => {
    const others = monomial.filter((each) => each !== variable);
    const exponent = monomial.length - others.length;
    while (powers.length <= exponent) {
      meter.spend(SUMMAND_EFFORT * powers.at(-1)!.size * definition.size);
      powers.push(powers.at(-1)!.mul(definition));
    }
    meter.spend(SUMMAND_EFFORT * powers[exponent].size);
    return powers[exponent].times(coefficient, others).summands;
  });
  return Polynomial.of(parts);
}

/**
 * First the variables that an equation of their own pins down; then those of high degree and many uses, so that the
 * ones that are projected away first are the cheapest to project.
 */
function orderVariables(constraints: readonly Constraint[]): Term[] {
  const ranks = new Map<Term, { isPinned: number; degree: number; uses: number }>();
  for (const { polynomial, signs } of constraints) {
    const variables = polynomial.variables();
    for (const variable of variables) {
      const { isPinned, degree, uses } = ranks.get(variable) ?? { isPinned: 0, degree: 0, uses: 0 };
      ranks.set(variable, {
        isPinned: isPinned | Number(signs === ZERO && variables.size === 1),
        degree: Math.max(degree, degreeIn(polynomial, variable)),
        uses:
          uses + polynomial.summands.filter(([monomial]) => monomial.length > 1 && monomial.includes(variable)).length,
      });
    }
  }
  return [...ranks]
    .sort(([, a], [, b]) => b.isPinned - a.isPinned || b.degree - a.degree || b.uses - a.uses)
    .map(([variable]) => variable);
}
