import { type Model, type Rational, type Task, type Term, conjunctsOf, isUnknown } from '@dpllt/core';
import {
  type Condition,
  INT,
  type Implicant,
  REAL,
  conditionOf,
  conditionToFormula,
  projectReals,
  shadowOf,
} from '@dpllt/theory-arith';
import { projectIntegers } from '@dpllt/theory-lia';
import type { Context } from './context.js';

/** A conjunction of quantifier-free formulas. */
export type Cube = readonly Term[];

/**
 * A cube without `variables` that the model satisfies, and under which the implicant has a solution in them. The reals
 * go first: that leaves linear conditions, whereas eliminating an integer may put a real under `to_int`.
 */
export function* project(implicant: Implicant, variables: readonly Term[], model: Model, context: Context): Task<Cube> {
  const { terms } = context;
  const valueOf = (leaf: Term): Rational => model.evaluate(leaf) as Rational;
  const reals = new Set(variables.filter(({ sort }) => sort === REAL));
  const integers = new Set([...variables.filter(({ sort }) => sort === INT), ...implicant.quotients]);
  const withoutReals = yield* projectReals(reals, implicant.conditions, valueOf);
  const conditions = yield* projectIntegers(integers, withoutReals, valueOf, terms);
  return cubeOf(implicant.literals, conditions, context);
}

/**
 * The whole projection of a formula that is a closed polyhedron in real variables: one cube, where `project` would tile
 * it with very many. Undefined for any other formula, or if it is too large.
 */
export function* projectConvex(
  formula: Term,
  isLocal: (term: Term) => boolean,
  context: Context,
): Task<Cube | undefined> {
  const conditions: Condition[] = [];
  const others: Term[] = [];
  for (const conjunct of conjunctsOf([formula], context.terms)) {
    const condition = conditionOf(conjunct);
    // Those without variables join in too: leaving them out tends to give a shadow with more facets.
    if (condition && condition.relation !== 'whole') conditions.push(condition);
    else if (isLocal(conjunct)) return undefined;
    else others.push(conjunct);
  }
  const variables = conditions.flatMap(({ sum }) => [...sum.coefficients.keys()].filter(isLocal));
  if (!variables.every((leaf) => leaf.sort === REAL && isUnknown(leaf))) return undefined;
  const shadow = yield* shadowOf(new Set(variables), conditions, () => context.budget);
  return shadow && cubeOf(others, shadow, context);
}

function cubeOf(literals: Cube, conditions: readonly Condition[], context: Context): Cube {
  const formulas = conditions.map((condition) => context.rewrite(conditionToFormula(condition, context.terms)));
  return conjunctsOf(literals.concat(formulas), context.terms);
}
