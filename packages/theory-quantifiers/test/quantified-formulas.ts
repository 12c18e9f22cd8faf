import { BOOL, Model, Rational, type Term, TermStore, type Value } from '@dpllt/core';
import { DIV, INT, MOD, REAL, TO_INT, atMost, below, scale, sum, toReal } from '@dpllt/theory-arith';
import fc from 'fast-check';

export const terms = new TermStore();
export const [a, b, p] = [terms.fresh('a', INT), terms.fresh('b', INT), terms.fresh('p', BOOL)];

const number = (value: number, sort = INT) => terms.value(Rational.from(value), sort);
const range = (low: number, high: number) => Array.from({ length: high - low + 1 }, (_, i) => low + i);

/** Each variable is confined to [-RADIUS, RADIUS], so that trying all values decides a formula. */
const RADIUS = 3;

/** An innermost real meets only multiples of 1/6 as roots, so this grid has a point at and between all of them. */
const REAL_GRID = range(-12 * RADIUS, 12 * RADIUS).map((i) => Rational.of(i, 12));
const INT_GRID = range(-RADIUS, RADIUS).map((i) => Rational.of(i));

type Draw = (count: number) => number;

function integerTerm(draw: Draw, scope: Term[], depth: number): Term {
  const kind = depth > 0 ? draw(8) : -1;
  const inner = () => integerTerm(draw, scope, depth - 1);
  if (kind === 0) return terms.ite(atom(draw, scope, 0), inner(), inner());
  if (kind === 1 || kind === 2) return terms.apply(kind === 1 ? DIV : MOD, [inner(), number([2, 3, -3, 4][draw(4)])]);
  const summands = scope
    .filter((variable) => variable.sort === INT && draw(3) > 0)
    .map((variable) => scale(Rational.of(draw(7) - 3), variable, terms));
  return sum([number(draw(9) - 4), ...summands], terms);
}

function atom(draw: Draw, scope: Term[], depth: number): Term {
  const flags = scope.filter(({ sort }) => sort === BOOL);
  const real = scope.find(({ sort }) => sort === REAL);
  const kind = draw(7);
  if (kind === 0) return flags[draw(flags.length)];
  let [left, right] = [integerTerm(draw, scope, depth), number(0)];
  if (kind === 1) return terms.eq(terms.apply(MOD, [left, number(2 + draw(3))]), number(draw(2)));
  if (real && depth > 0) {
    right = scale(Rational.of(draw(7) - 3), real, terms);
    if (draw(4) === 0) right = terms.apply(TO_INT, [right]);
    else left = toReal(left, terms);
  }
  return kind === 2 ? terms.eq(left, right) : (kind < 5 ? atMost : below)(left, right, terms);
}

function quantified(draw: Draw, scope: Term[], quantifiers: number): Term {
  const sort = [INT, INT, BOOL, quantifiers === 1 ? REAL : INT][draw(4)];
  const variable = terms.fresh('x', sort);
  const limits =
    sort === BOOL
      ? []
      : [atMost(number(-RADIUS, sort), variable, terms), atMost(variable, number(RADIUS, sort), terms)];
  const body = formula(draw, [...scope, variable], 2, quantifiers - 1);
  const exists = terms.exists([variable], terms.and([...limits, body]));
  return draw(2) === 0 ? exists : terms.not(exists);
}

function formula(draw: Draw, scope: Term[], depth: number, quantifiers: number): Term {
  if (quantifiers > 0 && draw(3) === 0) return quantified(draw, scope, quantifiers);
  if (depth === 0) return atom(draw, scope, draw(3) === 0 ? 0 : 1);
  const [left, right] = [0, 1].map(() => formula(draw, scope, depth - 1, quantifiers));
  const kind = draw(6);
  if (kind === 0) return terms.eq(left, right);
  return kind < 4 ? terms.and([left, right]) : terms.implies(left, right);
}

/** Formulas over a, b and p, with bounded quantifiers nested up to this deep. */
export function boundedFormulas(quantifiers: number): fc.Arbitrary<Term> {
  return fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(839)))).map((numbers) => {
    return quantified((count) => numbers.next().value % count, [a, b, p], quantifiers);
  });
}

export type Point = ReadonlyMap<Term, Value>;

export const POINTS: Point[] = [-2, 0, 1].flatMap((first) =>
  [-1, 2].map(
    (second) =>
      new Map<Term, Value>([
        [a, Rational.of(first)],
        [b, Rational.of(second)],
        [p, (first + second) % 2 === 0],
      ]),
  ),
);

export function bruteForce(root: Term, point: Point): boolean {
  const model = new Model();
  for (const [{ operator }, value] of point) model.set(operator, [], value);
  model.decide = ({ args: [variable, body] }) => {
    const values: Value[] = variable.sort === BOOL ? [false, true] : variable.sort === INT ? INT_GRID : REAL_GRID;
    return values.some((value) => bruteForce(body, new Map([...point, [variable, value]])));
  };
  return model.evaluate(root) as boolean;
}
