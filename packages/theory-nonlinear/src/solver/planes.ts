// Linear lemmas about one product t = a · b (Cimatti, Griggio, Irfan, Roveri and Sebastiani, "Incremental Linearization").
// All say the same thing: (a - α)(b - β), which is t - βa - αb + αβ, has the sign that its two factors give it.
import { Rational } from '@dpllt/core';
import { INT, LinearSum } from '@dpllt/theory-arith';
import { type Comparison, NEGATIVE, POSITIVE, type Signs, ZERO, only, productSigns } from '../language/comparison.js';
import type { Operand, Product } from './products.js';
import { AT_LEAST, AT_MOST, type Round } from './round.js';

/** A factor with fewer values than this gets a lemma for each. */
const FEW_VALUES = 9;
/** Points are taken from grids of these fineness, coarsest first. Any point would do, but its digits would multiply. */
const GRIDS = [1, 4, 16, 256, 4096].map((size) => Rational.from(size));
const MAX_EXACT_DENOMINATOR = 1000;

const ANY: Signs = NEGATIVE | ZERO | POSITIVE;

/** That an operand minus a number has one of some signs. */
type Side = readonly [offset: Rational, signs: Signs];

/** The premises and the conclusion of the lemma for a side of each factor. */
function plane({ term, left, right }: Product, [α, first]: Side, [β, second]: Side): [Comparison[], Comparison] {
  const premise = ({ sum }: Operand, offset: Rational, signs: Signs): Comparison[] =>
    signs === ANY ? [] : [{ sum: new LinearSum(offset.neg()).addSum(sum, Rational.ONE), signs }];
  const sum = new LinearSum(α.mul(β)).addLeaf(term, Rational.ONE).addSum(left.sum, β.neg()).addSum(right.sum, α.neg());
  return [[...premise(left, α, first), ...premise(right, β, second)], { sum, signs: productSigns(first, second) }];
}

/** Where one factor has this value, the product is linear. */
function line(product: Product, factor: Operand, value: Rational): [Comparison[], Comparison] {
  const [fixed, free]: Side[] = [
    [value, ZERO],
    [Rational.ZERO, ANY],
  ];
  return factor === product.left ? plane(product, fixed, free) : plane(product, free, fixed);
}

function isSquare({ left, right }: Product): boolean {
  return left.term === right.term;
}

export function refuteSign(product: Product, round: Round): boolean {
  const { term, left, right } = product;
  const [first, second] = [left, right].map(({ sum }) => round.evaluate(sum).sign());
  if (round.valueOf(term).sign() === first * second) return false;
  if (isSquare(product) && round.refute([], { sum: LinearSum.of(term), signs: AT_LEAST })) return true;
  if (first * second === 0) return round.refute(...line(product, first === 0 ? left : right, Rational.ZERO));
  return round.refute(...plane(product, [Rational.ZERO, only(first)], [Rational.ZERO, only(second)]));
}

/** Uses the bounds that the factors have now: a line for each value of a narrow one, or else McCormick's envelope. */
export function refuteByBounds(product: Product, round: Round): boolean {
  const { left, right } = product;
  const [narrow] = [left, right].filter((each) => widthOf(each) < FEW_VALUES).sort((a, b) => widthOf(a) - widthOf(b));
  if (narrow) {
    const { value: least } = narrow.bounds.lower()!;
    for (let step = 0; step <= widthOf(narrow); step++)
      round.imply(...line(product, narrow, least.add(Rational.from(step))));
    return true;
  }
  const before = round.lemmaCount;
  for (const first of sidesOf(left))
    for (const second of sidesOf(right)) round.refute(...plane(product, first, second));
  return round.lemmaCount > before;
}

/** How many values an operand has beyond its first. */
function widthOf({ term, bounds }: Operand): number {
  const [lower, upper] = [bounds.lower(), bounds.upper()];
  const width = lower && upper ? upper.value.sub(lower.value) : undefined;
  return width && (term.sort === INT || width.isZero()) ? width.toNumber() : Infinity;
}

function sidesOf({ bounds }: Operand): Side[] {
  const [lower, upper] = [bounds.lower(), bounds.upper()];
  const sides: Side[] = [];
  if (lower && lower.value.den <= MAX_EXACT_DENOMINATOR) sides.push([lower.value, AT_LEAST]);
  if (upper && upper.value.den <= MAX_EXACT_DENOMINATOR) sides.push([upper.value, AT_MOST]);
  return sides;
}

/** Adds tangent planes near the present values, unless the product is nearly right there. */
export function refuteByTangents(product: Product, round: Round): boolean {
  const { left, right } = product;
  const [α, β] = [round.evaluate(left.sum), round.evaluate(right.sum)];
  const isLow = round.errorOf(product) < 0;
  if (isSquare(product)) return GRIDS.some((grid) => (isLow ? belowParabola : aboveParabola)(product, α, grid, round));
  const isSimple = (value: Rational): boolean => value.den <= MAX_EXACT_DENOMINATOR;
  const simpler = heightOf(α) <= heightOf(β) ? left : right;
  const value = simpler === left ? α : β;
  const hasLine = isSimple(value) && round.refute(...line(product, simpler, value));
  const [same, opposite] = isLow ? [AT_LEAST, AT_MOST] : [AT_MOST, AT_LEAST];
  const refuteAt = (x: Rational, y: Rational): boolean =>
    round.refute(...plane(product, [x, AT_LEAST], [y, same])) &&
    round.refute(...plane(product, [x, AT_MOST], [y, opposite]));
  return GRIDS.some((grid) => refuteAt(below(α, grid), isLow ? below(β, grid) : below(β.neg(), grid).neg())) || hasLine;
}

/** The tangent; over the integers, the line through two neighbouring points, which is higher. */
function belowParabola(product: Product, α: Rational, grid: Rational, round: Round): boolean {
  const near = below(α.add(grid.inverse().div(Rational.from(2))), grid);
  const next = product.term.sort === INT ? near.add(Rational.ONE) : near;
  const [, { sum }] = plane(product, [near, ANY], [next, ANY]);
  return round.refute([], { sum, signs: AT_LEAST });
}

/** Secants: across the grid's step around the value, and from there back to 0. */
function aboveParabola(product: Product, α: Rational, grid: Rational, round: Round): boolean {
  const low = below(α, grid);
  const high = low.add(grid.inverse());
  const before = round.lemmaCount;
  const far = α.sign() > 0 && !low.equals(α) ? high : low;
  const [from, to] = α.sign() > 0 ? [Rational.ZERO, far] : [far, Rational.ZERO];
  round.refute(...plane(product, [from, AT_LEAST], [to, AT_MOST]));
  round.refute(...plane(product, [low, AT_LEAST], [high, AT_MOST]));
  return round.lemmaCount > before;
}

function below(value: Rational, grid: Rational): Rational {
  return value.mul(grid).floor().div(grid);
}

function heightOf({ num, den }: Rational): number {
  return Math.abs(Number(num)) + 1000 * Number(den);
}
