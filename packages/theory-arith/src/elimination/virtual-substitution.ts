// Loos and Weispfenning, "Applying Linear Quantifier Elimination": if a linear formula holds for some real x, it holds
// at minus infinity, at a weak lower bound of x, or just past a strict one. The same goes for upper bounds.
import type { Task, Term, TermStore } from '@dpllt/core';
import { LinearSum } from '../language/linear.js';
import { type Condition, type Valuation, coefficientOf, rootOf } from './condition.js';
import {
  DIRECTIONS,
  type Direction,
  type TestPoint,
  conditionAt,
  definingEquation,
  formulaAt,
  isBoundOn,
  occurrencesOf,
} from './test-points.js';

/**
 * The disjuncts of a formula without `variable` that says "`formula` holds for some real value of it". Undefined if
 * there would be more than `maxCases`, or if the variable occurs other than as a summand in comparisons.
 */
export function eliminateReal(variable: Term, formula: Term, terms: TermStore, maxCases: number): Term[] | undefined {
  const occurrences = occurrencesOf(variable, formula);
  if (!occurrences) return undefined;
  const equation = definingEquation(variable, formula, occurrences);
  const [fromBelow, fromAbove] = DIRECTIONS.map((side): TestPoint[] => {
    if (equation) return [pointOf(variable, equation, side, false)];
    const bounds = occurrences.filter((occurrence) => isBoundOn(side, variable, occurrence));
    return [infinity(side), ...bounds.map(({ condition, truth }) => pointOf(variable, condition, side, !truth))];
  });
  const points = fromBelow.length <= fromAbove.length ? fromBelow : fromAbove;
  if (points.length > maxCases) return undefined;
  return points.map((point) => formulaAt(formula, occurrences, variable, point, terms));
}

/**
 * Model-based projection: of the disjuncts that eliminating real `variables` from a conjunction gives, one that the
 * valuation satisfies, as it does the conjunction.
 */
export function* projectReals(
  variables: ReadonlySet<Term>,
  conjunction: readonly Condition[],
  valueOf: Valuation,
): Task<readonly Condition[]> {
  let conditions = conjunction;
  for (;;) {
    const choice = choosePoint(variables, conditions, valueOf);
    if (!choice) return conditions;
    conditions = conditions
      .map((condition) => conditionAt(condition, choice.variable, choice.point))
      .filter((result): result is Condition => typeof result !== 'boolean' && result.sum.coefficients.size > 0);
    yield;
  }
}

/** The bounds on one side of a variable. */
export interface SideBounds {
  readonly variable: Term;
  readonly side: Direction;
  readonly conditions: Condition[];
}

/** Both sides of each of the variables that occurs in these inequalities: first the lower, then the upper. */
export function boundsByVariable(variables: ReadonlySet<Term>, inequalities: readonly Condition[]): SideBounds[][] {
  const found = new Map<Term, SideBounds[]>();
  for (const condition of inequalities) {
    for (const [variable, coefficient] of condition.sum.coefficients) {
      if (!variables.has(variable)) continue;
      const sides = found.get(variable) ?? DIRECTIONS.map((side) => ({ variable, side, conditions: [] }));
      found.set(variable, sides);
      sides[coefficient.sign() < 0 ? 0 : 1].conditions.push(condition);
    }
  }
  return [...found.values()];
}

/** The bound that is nearest to the variable's value; of two equally near ones, the strict one. */
export function tightestBound({ variable, conditions }: SideBounds, valueOf: Valuation): Condition {
  const excesses = conditions.map((bound) => bound.sum.evaluate(valueOf).div(coefficientOf(variable, bound).abs()));
  let best = 0;
  for (let i = 1; i < conditions.length; i++) {
    const order = excesses[i].compare(excesses[best]);
    if (order > 0 || (order === 0 && conditions[i].relation === '<')) best = i;
  }
  return conditions[best];
}

/** An equation if there is one, and otherwise the side with the fewest bounds: the fewer cases, the more each covers. */
function choosePoint(
  variables: ReadonlySet<Term>,
  conditions: readonly Condition[],
  valueOf: Valuation,
): { variable: Term; point: TestPoint } | undefined {
  for (const condition of conditions) {
    if (condition.relation !== '=') continue;
    for (const variable of condition.sum.coefficients.keys()) {
      if (variables.has(variable)) return { variable, point: pointOf(variable, condition, DIRECTIONS[0], false) };
    }
  }
  const sides = boundsByVariable(variables, conditions).flat();
  if (sides.length === 0) return undefined;
  const fewest = sides.reduce((best, next) => (next.conditions.length < best.conditions.length ? next : best));
  const { variable, side } = fewest;
  if (fewest.conditions.length === 0) return { variable, point: infinity(side) };
  const bound = tightestBound(fewest, valueOf);
  return { variable, point: pointOf(variable, bound, side, bound.relation === '<') };
}

function infinity(side: Direction): TestPoint {
  return { place: 'infinity', value: new LinearSum(), side };
}

function pointOf(variable: Term, { sum }: Condition, side: Direction, isStrict: boolean): TestPoint {
  return { place: isStrict ? 'past' : 'at', value: rootOf(variable, sum), side };
}
