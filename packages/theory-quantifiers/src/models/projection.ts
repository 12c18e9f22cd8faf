import {
  BoundVariable,
  type Rational,
  type Sort,
  type TableRow,
  type Term,
  type TermStore,
  type Value,
  valueKey,
} from '@dpllt/core';
import { atMost, isNumeric } from '@dpllt/theory-arith';
import { append } from '../matching/classes.js';

export function parametersFor(sorts: readonly Sort[], terms: TermStore): Term[] {
  return sorts.map((sort, i) => terms.apply(new BoundVariable(`x!${i}`, sort)));
}

/**
 * A total function that agrees with a table. A number that the table lacks acts like the next lower one, and any other
 * value like the first of its sort. So what holds at the rows, and is monotone, holds everywhere (Ge and de Moura).
 */
export function projection(
  rows: readonly TableRow[],
  parameters: readonly Term[],
  range: Sort,
  terms: TermStore,
): Term {
  const bodyFrom = (position: number, among: readonly TableRow[]): Term => {
    if (position === parameters.length) return terms.value(among[0].value, range);
    const parameter = parameters[position];
    const groups = new Map<unknown, TableRow[]>();
    for (const row of among) append(groups, valueKey(row.args[position]), row);
    const isOrdered = isNumeric(parameter.sort);
    const cases = [...groups.values()]
      .map((group): Case => ({ at: group[0].args[position], body: bodyFrom(position + 1, group) }))
      .sort((a, b) => (isOrdered ? (a.at as Rational).compare(b.at as Rational) : compareTexts(a.at, b.at)));
    if (isOrdered)
      return bisect(
        parameter,
        cases.filter(({ body }, i) => body !== cases[i - 1]?.body),
        terms,
      );
    const exceptions = cases.filter(({ body }) => body !== cases[0].body);
    const choose = (rest: Term, { at, body }: Case): Term =>
      terms.ite(terms.eq(parameter, terms.value(at, parameter.sort)), body, rest);
    return exceptions.reduceRight(choose, cases[0].body);
  };
  return rows.length > 0 ? bodyFrom(0, rows) : terms.value(range.defaultValue(), range);
}

interface Case {
  readonly at: Value;
  readonly body: Term;
}

function bisect(parameter: Term, cases: readonly Case[], terms: TermStore): Term {
  if (cases.length === 1) return cases[0].body;
  const half = cases.length >> 1;
  const isHigh = atMost(terms.value(cases[half].at, parameter.sort), parameter, terms);
  return terms.ite(isHigh, bisect(parameter, cases.slice(half), terms), bisect(parameter, cases.slice(0, half), terms));
}

function compareTexts(a: Value, b: Value): number {
  const [left, right] = [String(valueKey(a)), String(valueKey(b))];
  return left.length - right.length || (left < right ? -1 : 1);
}
