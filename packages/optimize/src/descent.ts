import {
  EQ,
  NOT,
  type Operator,
  type Rational,
  type Task,
  type Term,
  conjunctsOf,
  isUnknown,
  resuming,
} from '@dpllt/core';
import {
  DeltaRational,
  INT,
  LE,
  LinearSum,
  type Monomial,
  REAL,
  Simplex,
  isNumeric,
  minimize,
  sideOf,
  sum,
  toReal,
} from '@dpllt/theory-arith';
import { Region } from './region.js';
import type { Search } from './search.js';

/** How low an objective can go in the region of one model. A multiple of δ means that it only comes close. */
export interface Descent {
  /**
   * If integers may take any real value. Undefined if there is no limit; then there is none for whole values either.
   */
  readonly relaxed: DeltaRational | undefined;
  /** If the integers stay as they are: models with such values exist. */
  readonly sure: DeltaRational;
  /** Whether all of the problem's regions, of which there are finitely many, could be explored in this way. */
  readonly isComplete: boolean;
}

/** What the asserted comparisons of unknowns say of an objective's least value, whatever else holds. */
export function* relaxedFloor(search: Search, objective: Term): Task<Rational | undefined> {
  const isOverUnknowns = (term: Term): boolean =>
    isNumeric(term.sort) && [...LinearSum.of(term).coefficients.keys()].every(isUnknown);
  if (!isOverUnknowns(objective)) return undefined;
  const comparisons = conjunctsOf(search.formulas, search.terms).filter((formula) => {
    const { operator, args } = formula.operator === NOT ? formula.args[0] : formula;
    return (operator === LE || formula.operator === EQ) && args.every(isOverUnknowns);
  });
  return (yield* descend(search, comparisons, objective)).relaxed?.real;
}

/**
 * Minimises over the region of the best model, by the simplex method. Its variables are the distances from the model,
 * so it starts at a feasible point.
 */
export function* descend(search: Search, formulas: readonly Term[], objective: Term): Task<Descent> {
  const { terms, best, series } = search;
  const { budget } = series;
  const valueOf = (term: Term): Rational => best.evaluate(term) as Rational;
  // A model gives a constant that it does not know the value 0.
  const change = terms.fresh('change', REAL);
  const start = new DeltaRational(valueOf(objective));
  const definition = terms.eq(toReal(objective, terms), sum([terms.value(start.real, REAL), change], terms));
  const constrained = new Set(series.session.language.plugins.flatMap(({ operators = [] }) => operators));
  const isFree = (operator: Operator): boolean =>
    (operator.isUninterpreted || operator.spec.isPartial === true) && !constrained.has(operator);
  const region = new Region(formulas.concat(definition), best, terms, isFree);

  const simplex = new Simplex();
  const variables = new Map<Term, number>();
  const variableOf = (leaf: Term): number =>
    variables.get(leaf) ?? variables.set(leaf, simplex.addVariable()).get(leaf)!;
  const bound = (variable: number, isUpper: boolean, limit: DeltaRational): unknown =>
    simplex.assertBound(sideOf(variable, isUpper), limit, 0);
  for (const { sum, relation } of region.conditions) {
    if (sum.coefficients.size === 0) continue;
    const slack = simplex.addRow(
      Array.from(sum.coefficients, ([leaf, factor]): Monomial => [variableOf(leaf), factor]),
    );
    const room = sum.evaluate(valueOf).neg();
    bound(slack, true, relation === '<' ? DeltaRational.strict(room, true) : new DeltaRational(room));
    if (relation === '=') bound(slack, false, DeltaRational.ZERO);
  }
  const lowest = (): Task<DeltaRational | undefined> =>
    resuming(budget, () => (simplex.check(budget), minimize(simplex, variableOf(change), budget)?.add(start)));

  const withoutFixing = simplex.checkpoint();
  for (const [leaf, variable] of variables) {
    if (leaf.sort === INT) for (const isUpper of [false, true]) bound(variable, isUpper, DeltaRational.ZERO);
  }
  const sure = yield* lowest();
  simplex.backtrack(withoutFixing);
  return { relaxed: sure && (yield* lowest()), sure: sure ?? start, isComplete: !region.hasPins };
}
