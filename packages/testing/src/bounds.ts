import { type Bound, type Plugin, type Term, type TermStore, ownsSort } from '@dpllt/core';
import type { Limit, Range } from './bench-host.js';
import { Bench } from './bench.js';

/** The bounds that a new copy of the sort's own theory gives a term, once it has been told the formulas. */
export function rangeUnder(formulas: readonly Term[], term: Term, plugins: readonly Plugin[], terms: TermStore): Range {
  const owner = plugins.find((plugin) => ownsSort(plugin, term.sort));
  if (!owner) return {};
  const bench = new Bench(terms, owner);
  // A theory hears of a term with the first atom that has it.
  bench.offer(terms.eq(term, terms.value(term.sort.defaultValue(), term.sort)));
  const bounds = bench.host.monitor.theory.provideBounds?.(term, () => undefined);
  bench.assertAll(formulas);
  const translate = (bound: Bound | undefined): Limit | undefined =>
    bound && { ...bound, reason: bound.reason.map((literal) => bench.host.formulaOf(literal)) };
  return { lower: translate(bounds?.lower()), upper: translate(bounds?.upper()) };
}
