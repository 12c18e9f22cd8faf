import { BOOL, type SatOptions, type Sort, type Term, TermMap, walk } from '@dpllt/core';
import { INT, REAL, isNonlinear } from '@dpllt/theory-arith';
import { isArraySort } from '@dpllt/theory-arrays';
import { needsEquality } from '@dpllt/theory-euf';

export type ProblemKind =
  'propositional' | 'equality' | 'difference' | 'real' | 'integer' | 'domains' | 'combined' | 'arrays';

/** How the SAT core is set for each kind of problem. */
export const SAT_SETTINGS: Record<ProblemKind, Partial<SatOptions>> = {
  propositional: {},

  equality: {},

  difference: {},

  real: { restarts: 'geometric', targetPhases: false, driverClauseSize: 30, goalThreshold: 0.3, leastCases: 8 },

  integer: { restarts: 'geometric', goalThreshold: 0.3 },

  domains: {},

  combined: { restarts: 'geometric', goalThreshold: 0.3 },

  arrays: {},
};

/** What a problem is made of. Difference logic is told apart by its own solver. */
export interface Census {
  readonly kind: Exclude<ProblemKind, 'difference' | 'domains'>;
  readonly sorts: readonly Sort[];
  readonly hasEquality: boolean;
  readonly hasNonlinear: boolean;
}

export function takeCensus(formulas: readonly Term[]): Census {
  const seen = new TermMap<true>();
  const found = new Set<Sort>();
  let hasEquality = false;
  let hasNonlinear = false;
  const isSeen = (term: Term): boolean => seen.has(term);
  const visit = (term: Term): void => {
    seen.set(term, true);
    if (term.sort !== BOOL) found.add(term.sort);
    hasEquality ||= needsEquality(term);
    hasNonlinear ||= isNonlinear(term);
  };
  for (const formula of formulas) walk(formula, isSeen, visit);
  const sorts = [...found];
  if (sorts.some(isArraySort)) return { kind: 'arrays', sorts, hasEquality: true, hasNonlinear };
  if (!found.has(INT) && !found.has(REAL))
    return { kind: hasEquality ? 'equality' : 'propositional', sorts, hasEquality, hasNonlinear };
  return { kind: hasEquality ? 'combined' : found.has(INT) ? 'integer' : 'real', sorts, hasEquality, hasNonlinear };
}
