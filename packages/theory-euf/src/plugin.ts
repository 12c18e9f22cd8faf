import { Outgrown, type Plugin, type Sort, type Term, TermSet, isConnective, walk } from '@dpllt/core';
import { addImpliedEqualities } from './simplify/implied.js';
import { breakSymmetries } from './simplify/symmetry.js';
import { EufTheory } from './solver/theory.js';
import { isComputation, needsCongruence } from './solver/translate.js';

export const eufPlugin: Plugin = {
  name: 'euf',
  ownsUninterpretedSorts: true,
  isTransparent: true,
  create: (host) => new EufTheory(host),
  *preprocess(batch) {
    addImpliedEqualities(batch);
    yield* breakSymmetries(batch);
  },
};

/** Takes the closure's place where nothing needs it, since it would have to hear of every equality. */
export const absentEufPlugin: Plugin = {
  ...eufPlugin,
  create() {
    const register = (term: Term): void => {
      if (needsEquality(term)) throw new Outgrown(`${term} needs congruence closure`);
    };
    const idle = (): undefined => undefined;
    const claim = (atom: Term): boolean => (register(atom), false);
    return {
      register,
      claim,
      assert: idle,
      check: idle,
      checkpoint: idle,
      backtrack: idle,
      releaseAtom: idle,
      solution: () => new Map(),
    };
  },
};

export function needsEquality(term: Term): boolean {
  const { domain } = term.sort;
  return !domain || domain.wantsClosure === true || (!isConnective(term) && needsCongruence(term));
}

/**
 * If the formulas only compare numbers for equality, the numbers are just names, and no arithmetic is needed: returns
 * the congruence closure that owns their sorts as well.
 */
export function chooseEqualityAlone(formulas: readonly Term[], numberSorts: readonly Sort[]): Plugin | undefined {
  const seen = new TermSet();
  let computes = false;
  const isDone = (term: Term): boolean => computes || seen.has(term);
  const visit = (term: Term): void => {
    seen.add(term);
    computes = !isConnective(term) && isComputation(term);
  };
  for (const formula of formulas) walk(formula, isDone, visit);
  return computes
    ? undefined
    : { ...eufPlugin, sorts: numberSorts, create: (host) => new EufTheory(host, numberSorts) };
}
