import { type Batch, type Plugin, type Task, type Term, isUnknown, resuming } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { isBounded } from './domains.js';
import { BooleanEncoding, MAX_LADDER, TooLarge } from './encoding.js';
import { isDecidedSoon, isRefutedByRelaxation } from './probe.js';
import type { Survey } from './survey.js';

/** Binary digits hide the arithmetic from the search, so only this share of the unknowns may need them. */
const MAX_WIDE_SHARE = 0.125;
/** Diagrams with more edges than this for each term of the problem, and than the fixed number, are heavy. */
const HEAVY_EDGES = { fixed: 2000, perTerm: 10 };

/**
 * Hands a problem whose integers all have small domains, such as a pseudo-Boolean one, to the SAT solver: clause learning
 * on the inner nodes of its constraints does far better than the simplex. Returns whether it did.
 *
 * There are two exceptions. Counting arguments, as for the pigeonhole principle, are refuted over the rationals. Algebraic
 * identities make heavy diagrams, and `arithmetic` sees through them at once; so it gets a trial before those are finished.
 */
export function* encodeFiniteProblem(batch: Batch, { all, domains }: Survey, arithmetic: Plugin): Task<boolean> {
  const { terms, budget, assertions } = batch;
  const unknowns = all.filter((term) => isUnknown(term) && term.sort === INT);
  if (domains.size === 0 || !unknowns.every((unknown) => isBounded(domains.get(unknown)))) return false;
  const wide = [...domains.values()].filter(({ least, most, listed }) => !listed && most - least >= MAX_LADDER);
  if (wide.length > MAX_WIDE_SHARE * unknowns.length || (yield* isRefutedByRelaxation(assertions, budget)))
    return false;

  const encoding = new BooleanEncoding(terms);
  const values: Term[] = [];
  const results = new Map<Term, Term>();
  const resultOf = (term: Term): Term => results.get(term)!;
  const encodeUpTo = (maxEdges: number): Task<void> =>
    resuming(budget, () => {
      while (values.length < unknowns.length) {
        const unknown = unknowns[values.length];
        values.push(encoding.declare(unknown, domains.get(unknown)!));
        budget.poll(4);
      }
      while (results.size < all.length && encoding.edges <= maxEdges) {
        const term = all[results.size];
        results.set(term, encoding.visit(term, resultOf));
        // One comparison can make a large diagram.
        budget.poll(term.args[0]?.sort === INT ? 64 : 4);
      }
    });
  try {
    const heavy = HEAVY_EDGES.fixed + HEAVY_EDGES.perTerm * all.length;
    yield* encodeUpTo(heavy);
    if (encoding.edges > heavy && (yield* isDecidedSoon(assertions, all.length, arithmetic, budget))) return false;
    yield* encodeUpTo(Infinity);
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
  unknowns.forEach((unknown, i) => batch.define(unknown, values[i]));
  batch.assertions = assertions.map(resultOf).concat(encoding.axioms);
  return true;
}
