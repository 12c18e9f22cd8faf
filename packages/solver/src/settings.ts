import { BOOL, type SatOptions, type Term, TermMap, walk } from '@dpllt/core';
import { INT, REAL } from '@dpllt/theory-arith';

export type ProblemKind = 'propositional' | 'equality' | 'difference' | 'real' | 'integer' | 'combined' | 'arrays';

/** How the SAT core is set for each kind of problem. */
export const SAT_SETTINGS: Record<ProblemKind, Partial<SatOptions>> = {
  propositional: {},

  equality: {},

  difference: {},

  real: { restarts: 'geometric', targetPhases: false, driverClauseSize: 30, goalThreshold: 0.3, leastCases: 8 },

  integer: { restarts: 'geometric', goalThreshold: 0.3 },

  combined: { restarts: 'geometric', goalThreshold: 0.3 },

  arrays: {},
};

/** The kind of a problem, by the sorts and symbols in it. Difference logic is told apart by its own solver. */
export function classify(formulas: readonly Term[]): Exclude<ProblemKind, 'difference'> {
  const seen = new TermMap<true>();
  const has = { int: false, real: false, array: false, otherSort: false, function: false };
  const isSeen = (term: Term): boolean => seen.has(term);
  const visit = (term: Term): void => {
    seen.set(term, true);
    const { sort, operator, args } = term;
    if (sort === INT) has.int = true;
    else if (sort === REAL) has.real = true;
    else if (sort.family?.name === 'Array') has.array = true;
    else if (sort !== BOOL) has.otherSort = true;
    has.function ||= args.length > 0 && operator.isUninterpreted;
  };
  for (const formula of formulas) walk(formula, isSeen, visit);
  const hasEquality = has.otherSort || has.function;
  if (has.array) return 'arrays';
  if (!has.int && !has.real) return hasEquality ? 'equality' : 'propositional';
  return hasEquality ? 'combined' : has.int ? 'integer' : 'real';
}
