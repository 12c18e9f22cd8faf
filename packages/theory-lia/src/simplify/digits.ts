import { AND, OR, type Term, type TermStore, junction } from '@dpllt/core';
import type { Ladder } from './diagram.js';

/** The diagram of a shorter sum is small anyway. */
const MIN_SUMMANDS = 8;

/**
 * Splits "the summands add up to 0" into an equation for each digit, where no carry is possible. Ten values from 0, 1 and
 * 11 add up to 35 only if three are 11 and two are 1, and two counts have far smaller diagrams than the one sum.
 */
export function digitsOf(summands: readonly Ladder[], terms: TermStore): (readonly Ladder[])[] {
  if (summands.length < MIN_SUMMANDS) return [summands];
  const constant = (value: number): Ladder => ({ values: [value], atLeast: [terms.true] });
  const digits: Ladder[][] = [];
  let total = -summands.reduce((sum, { values }) => sum + values[0], 0);
  let rest = summands.map(({ values, atLeast }): Ladder => ({
    values: values.map((value) => value - values[0]),
    atLeast,
  }));
  while (total >= 0) {
    const base = rest.reduce((most, { values }) => Math.max(most, values.at(-1)!), 0);
    const mostBelow = rest.reduce((sum, { values }) => sum + (values.findLast((value) => value < base) ?? 0), 0);
    if (mostBelow === 0 || mostBelow >= base) break;
    const high = rest.map((ladder) => mapped(ladder, (value) => Number(value === base), terms));
    digits.push([...high, constant(-Math.floor(total / base))]);
    rest = rest.map((ladder) => mapped(ladder, (value) => value % base, terms));
    total %= base;
  }
  return [...digits, [...rest, constant(-total)]];
}

/** The ladder of a function of a ladder's value. */
function mapped({ values, atLeast }: Ladder, change: (value: number) => number, terms: TermStore): Ladder {
  const isExactly = (i: number): Term => junction(AND, [atLeast[i], terms.not(atLeast[i + 1] ?? terms.false)], terms);
  const results = [...new Set(values.map(change))].sort((a, b) => a - b);
  const reaches = (least: number): Term =>
    junction(
      OR,
      values.flatMap((value, i) => (change(value) >= least ? [isExactly(i)] : [])),
      terms,
    );
  return { values: results, atLeast: results.map((result, i) => (i === 0 ? terms.true : reaches(result))) };
}
