// Cooper, "Theorem Proving in Arithmetic without Multiplication". Let δ be the period in x of a formula's divisibility
// atoms. If the formula holds for some integer x, it holds for x - δ too, unless a lower bound lies between the two.
// So it holds within δ of a lower bound, or towards minus infinity. The same goes for upper bounds.
import { type Integer, Rational, type Term, type TermStore, lcm } from '@dpllt/core';
import {
  type Condition,
  LinearSum,
  type Occurrence,
  DIRECTIONS,
  type Direction,
  type TestPoint,
  coefficientOf,
  conditionToFormula,
  definingEquation,
  formulaAt,
  isBoundOn,
  occurrencesOf,
  rootOf,
  shifted,
} from '@dpllt/theory-arith';

/** `count` test points: `first`, and then each `stride` further. Those that are not whole numbers do not count. */
interface Run {
  readonly first: TestPoint;
  readonly stride: Rational;
  readonly count: number;
}

/**
 * The disjuncts of a formula without `variable` that says "`formula` holds for some integer value of it". Undefined if
 * there would be more than `maxCases`, or if the variable occurs other than as a summand in comparisons of integers and
 * in divisibility atoms.
 */
export function eliminateInteger(
  variable: Term,
  formula: Term,
  terms: TermStore,
  maxCases: number,
): Term[] | undefined {
  const occurrences = occurrencesOf(variable, formula);
  if (!occurrences?.every(({ condition }) => isPresburger(condition))) return undefined;
  const equation = definingEquation(variable, formula, occurrences);
  const [fromBelow, fromAbove] = DIRECTIONS.map((side): Run[] => {
    if (!equation) return runsFrom(side, variable, occurrences);
    return [{ first: { place: 'at', value: rootOf(variable, equation.sum), side }, stride: Rational.ZERO, count: 1 }];
  });
  const runs = countPoints(fromBelow) <= countPoints(fromAbove) ? fromBelow : fromAbove;
  if (countPoints(runs) > maxCases) return undefined;

  const cases: Term[] = [];
  for (const { first, stride, count } of runs) {
    for (let i = 0, { value } = first; i < count; i++, value = shifted(value, stride)) {
      const isWhole = conditionToFormula({ sum: value, relation: 'whole' }, terms);
      if (isWhole === terms.false) continue;
      cases.push(terms.and([isWhole, formulaAt(formula, occurrences, variable, { ...first, value }, terms)]));
    }
  }
  return cases;
}

function isPresburger({ sum, relation }: Condition): boolean {
  if (relation === 'whole') return true;
  return sum.isOverIntegers() && [sum.constant, ...sum.coefficients.values()].every((number) => number.isInteger());
}

function countPoints(runs: readonly Run[]): number {
  return runs.reduce((total, run) => total + run.count, 0);
}

/**
 * The textbook first scales all coefficients of x to their least common multiple. Stepping from each bound a·x ≥ t by
 * its own 1/a reaches the same integers with fewer points.
 */
function runsFrom(side: Direction, variable: Term, occurrences: readonly Occurrence[]): Run[] {
  let period: Integer = 1;
  for (const { condition } of occurrences) {
    if (condition.relation === 'whole') period = lcm(period, coefficientOf(variable, condition).den);
  }
  const runs: Run[] = [
    { first: { place: 'infinity', value: new LinearSum(), side }, stride: Rational.ONE, count: Number(period) },
  ];
  for (const occurrence of occurrences) {
    if (!isBoundOn(side, variable, occurrence)) continue;
    const { condition, truth } = occurrence;
    const coefficient = coefficientOf(variable, condition).abs();
    const stride = Rational.of(-side, coefficient.num);
    const root = rootOf(variable, condition.sum);
    const first: TestPoint = { place: 'at', value: truth ? root : shifted(root, stride), side };
    const isEquation = truth && condition.relation === '=';
    runs.push({ first, stride, count: isEquation ? 1 : Number(period) * coefficient.toNumber() });
  }
  return runs;
}
