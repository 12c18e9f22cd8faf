import { finish } from '../budget.js';
import type { Model } from '../model/model.js';
import { Rational } from '../numbers/rational.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import { type Value, sameValue, valueKey } from '../terms/value.js';
import { hasValue } from './consequences.js';
import type { Series } from './series.js';
import type { Session } from './session.js';

/** The values of the chosen terms in one model. */
type Row = readonly Value[];

/** A part of the space of rows, with those that have been found in it. A later limit replaces one with the same key. */
interface Region {
  readonly limits: ReadonlyMap<unknown, Term>;
  readonly found: Row[];
}

/** A formula that divides a region. If it `isBound`, it makes an earlier one on the same term needless. */
interface Cut {
  readonly position: number;
  readonly formula: Term;
  readonly isBound: boolean;
  holds(row: Row): boolean;
}

const ROWS_PER_REGION = 16;
const LEAST_SHARE = 1 / 8;

/**
 * A model for each row of values that the terms can take. Each row that is found is ruled out by a clause, but only
 * within its region: one that has too many is cut in two, and one that is exhausted is popped with its clauses. So the
 * search never has more than a few, however many rows there have been. It leaves the session with a scope open.
 */
export function* enumerateModels(series: Series<unknown>, chosen: readonly Term[]): Generator<Model, void> {
  const { session } = series;
  const exclude = (row: Row): void => session.assert(session.terms.not(description(chosen, row, session.terms)));
  const regions: Region[] = [{ limits: new Map(), found: [] }];
  for (let region = regions.pop(); region; region = regions.pop()) {
    const { limits, found } = region;
    session.push();
    for (const limit of limits.values()) session.assert(limit);
    found.forEach(exclude);
    for (let outcome; (outcome = finish(series.check([]))).status === 'sat';) {
      const { model } = outcome;
      found.push(chosen.map((term) => model.evaluate(term)));
      yield model;
      const cut = found.length % ROWS_PER_REGION === 0 ? fairestCut(chosen, found, session) : undefined;
      if (cut) {
        regions.push(partOf(region, cut, false, session.terms), partOf(region, cut, true, session.terms));
        break;
      }
      exclude(found.at(-1)!);
    }
    session.pop();
  }
}

function partOf({ limits, found }: Region, cut: Cut, side: boolean, terms: TermStore): Region {
  const key = cut.isBound ? `${cut.position} ${side}` : cut;
  return {
    limits: new Map(limits).set(key, side ? cut.formula : terms.not(cut.formula)),
    found: found.filter((row) => cut.holds(row) === side),
  };
}

function fairestCut(chosen: readonly Term[], rows: readonly Row[], session: Session<unknown>): Cut | undefined {
  let best: Cut | undefined;
  let bestCount = LEAST_SHARE * rows.length - 1;
  for (let position = 0; position < chosen.length && 2 * bestCount < rows.length; position++) {
    const cut = cutAt(chosen[position], position, rows, session);
    const inside = cut ? rows.filter(cut.holds).length : 0;
    const count = Math.min(inside, rows.length - inside);
    if (count > bestCount) [best, bestCount] = [cut, count];
  }
  return best;
}

/** At the median if the term's values are ordered, and else at one of them. */
function cutAt(
  term: Term,
  position: number,
  rows: readonly Row[],
  { terms, plugins }: Session<unknown>,
): Cut | undefined {
  if (!term.sort.domain) return undefined;
  const values = rows.map((row) => row[position]);
  if (values.every((value) => value instanceof Rational)) {
    values.sort((a, b) => a.compare(b));
    const pivot = values.findLast((value, i) => 2 * i < values.length && !value.equals(values.at(-1)!));
    if (!pivot) return undefined;
    for (const plugin of plugins) {
      const formula = plugin.atMost?.(term, pivot, terms) ?? plugin.ordering?.(term, terms)?.atMost(pivot);
      if (formula)
        return { position, formula, isBound: true, holds: (row) => pivot.compare(row[position] as Rational) >= 0 };
    }
  }
  const value = values[values.length >> 1];
  return {
    position,
    formula: hasValue(term, value, terms),
    isBound: false,
    holds: (row) => sameValue(row[position], value),
  };
}

/** The formula that the terms are as in the row. Members of a declared sort differ only in which of them are equal. */
function description(chosen: readonly Term[], row: Row, terms: TermStore): Term {
  const facts: Term[] = [];
  const representatives = new Map<unknown, Term>();
  chosen.forEach((term, position) => {
    const key = valueKey(row[position]);
    if (term.sort.domain) facts.push(hasValue(term, row[position], terms));
    else if (representatives.has(key)) facts.push(terms.eq(term, representatives.get(key)!));
    else {
      const others = [...representatives.values()].filter(({ sort }) => sort === term.sort);
      for (const other of others) facts.push(terms.not(terms.eq(term, other)));
      representatives.set(key, term);
    }
  });
  return terms.and(facts);
}
