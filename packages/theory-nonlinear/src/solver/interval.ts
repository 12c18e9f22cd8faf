import { Rational } from '@dpllt/core';

export interface Limit {
  readonly value: Rational;
  readonly isStrict: boolean;
}

/** A missing end is infinite. */
export type Interval = readonly [lower: Limit | undefined, upper: Limit | undefined];

/** 0 for the lower end of an interval, and 1 for the upper. */
export type End = 0 | 1;
export const ENDS: readonly End[] = [0, 1];

/** Rounded limits have at most so many binary places, and this is the denominator from which on they are rounded. */
const FINEST = Rational.from(1024);

/** Whether a leaves out more than b, as this end of an interval. */
export function isTighter(a: Limit, b: Limit | undefined, end: End): boolean {
  const order = b ? a.value.compare(b.value) * (end === 0 ? 1 : -1) : 1;
  return order > 0 || (order === 0 && a.isStrict && !b!.isStrict);
}

/** One end of the product of two intervals that are not empty: the outermost product of their ends. */
export function productLimit(a: Interval, b: Interval, end: End): Limit | undefined {
  let outermost: Limit | undefined;
  for (const i of ENDS) {
    for (const j of ENDS) {
      const [x, y] = [a[i], b[j]];
      const zeros = [x, y].filter((limit) => limit?.value.isZero());
      let corner: Limit;
      if (zeros.length > 0) corner = { value: Rational.ZERO, isStrict: zeros.every((zero) => zero!.isStrict) };
      else if (x && y) corner = { value: x.value.mul(y.value), isStrict: x.isStrict || y.isStrict };
      else if ((x?.value.sign() ?? 2 * i - 1) * (y?.value.sign() ?? 2 * j - 1) === 2 * end - 1) return undefined;
      else continue;
      if (!outermost || isTighter(outermost, corner, end)) outermost = corner;
    }
  }
  return outermost;
}

/** The inverses of an interval's members, unless 0 is among them. */
export function inverted([lower, upper]: Interval): Interval | undefined {
  const zero = { value: Rational.ZERO, isStrict: false };
  if (!(lower && isTighter(lower, zero, 0)) && !(upper && isTighter(upper, zero, 1))) return undefined;
  const invert = (limit: Limit | undefined): Limit | undefined => {
    if (!limit) return { value: Rational.ZERO, isStrict: true };
    return limit.value.isZero() ? undefined : { value: limit.value.inverse(), isStrict: limit.isStrict };
  };
  return [invert(upper), invert(lower)];
}

/** A limit on the magnitude of a number, from one on its square that is not negative. */
export function rootLimit({ value, isStrict }: Limit, end: End): Limit {
  const scaled = value.mul(FINEST).mul(FINEST).floor().numerator;
  let floor = scaled;
  for (let next = (floor + 1n) / 2n; next < floor; next = (floor + scaled / floor) / 2n) floor = next;
  const root = Rational.from(floor).div(FINEST);
  if (root.mul(root).equals(value)) return { value: root, isStrict };
  return { value: end === 0 ? root : root.add(FINEST.inverse()), isStrict: true };
}

/** The same limit for an integer; for a real, a weaker one if that keeps its digits few. */
export function rounded(limit: Limit, end: End, isInteger: boolean): Limit {
  const { value, isStrict } = limit;
  const outward = (number: Rational): Rational => (end === 0 ? number.floor() : number.ceil());
  if (!isInteger)
    return value.den <= FINEST.num ? limit : { value: outward(value.mul(FINEST)).div(FINEST), isStrict: true };
  const step = end === 0 ? Rational.ONE : Rational.MINUS_ONE;
  return { value: isStrict || !value.isInteger() ? outward(value).add(step) : value, isStrict: false };
}
