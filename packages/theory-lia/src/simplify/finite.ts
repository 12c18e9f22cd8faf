import { type Budget, type Plugin, type Task, type Term, type TermStore, isUnknown, resuming } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { isBounded } from './domains.js';
import { BooleanEncoding, MAX_LADDER, TooLarge } from './encoding.js';
import { isDecidedSoon, isRefutedByRelaxation } from './probe.js';
import type { Survey } from './survey.js';

/** Binary digits hide the arithmetic from the search, so only this share of the unknowns may need them. */
const MAX_WIDE_SHARE = 0.125;
/** Diagrams are heavy from so many edges on, and past the second number arithmetic does better. */
const HEAVY_EDGES = { fixed: 2000, perTerm: 10 };
const MAX_EDGES = { fixed: 600_000, perTerm: 4 };

/** A problem in propositions alone. */
export interface Encoded {
  /** For each assertion, an equivalent one, given the domains of its unknowns. */
  readonly assertions: readonly Term[];
  readonly axioms: readonly Term[];
  /** Each integer unknown in terms of the propositions. */
  readonly values: ReadonlyMap<Term, Term>;
}

/**
 * Encodes a problem whose integers all have small domains, such as a pseudo-Boolean one, for the SAT solver: clause
 * learning on the inner nodes of its constraints does far better than the simplex.
 *
 * There are two exceptions. Counting arguments, as for the pigeonhole principle, are refuted over the rationals. Algebraic
 * identities make heavy diagrams, and `arithmetic` sees through them at once; so it gets a trial before those are finished.
 */
export function* encodeFiniteProblem(
  survey: Survey,
  arithmetic: Plugin,
  terms: TermStore,
  budget: Budget,
): Task<Encoded | undefined> {
  const { assertions, all, domains } = survey;
  const unknowns = all.filter((term) => isUnknown(term) && term.sort === INT);
  if (domains.size === 0 || !unknowns.every((unknown) => isBounded(domains.get(unknown)))) return undefined;
  const wide = [...domains.values()].filter(({ least, most, listed }) => !listed && most - least >= MAX_LADDER);
  if (wide.length > MAX_WIDE_SHARE * unknowns.length) return undefined;
  if (yield* isRefutedByRelaxation(assertions, budget)) return undefined;

  const [heavyEdges, maxEdges] = [HEAVY_EDGES, MAX_EDGES].map(({ fixed, perTerm }) => fixed + perTerm * all.length);
  const encoding = new BooleanEncoding(terms, maxEdges);
  const values = new Map<Term, Term>();
  const results = new Map<Term, Term>();
  const resultOf = (term: Term): Term => results.get(term)!;
  const encodeUpTo = (edges: number): Task<void> =>
    resuming(budget, () => {
      while (values.size < unknowns.length) {
        const unknown = unknowns[values.size];
        values.set(unknown, encoding.declare(unknown, domains.get(unknown)!));
        budget.poll(4);
      }
      while (results.size < all.length && encoding.edges <= edges) {
        const term = all[results.size];
        results.set(term, encoding.visit(term, resultOf));
        // One comparison can make a large diagram.
        budget.poll(term.args[0]?.sort === INT ? 64 : 4);
      }
    });
  try {
    yield* encodeUpTo(heavyEdges);
    if (encoding.edges > heavyEdges && (yield* isDecidedSoon(survey, arithmetic, budget))) return undefined;
    yield* encodeUpTo(Infinity);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
  return { assertions: assertions.map(resultOf), axioms: encoding.axioms, values };
}
