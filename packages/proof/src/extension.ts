import type { Extension } from '@dpllt/smtlib';
import { type ProofSettings, type Refutation, refuting } from './refute.js';

/** Refutes each check of a script that ends in unsat, before the answer is written. Checks count from 1. */
export function proofExtension(
  settings: ProofSettings,
  take: (refutation: Refutation, query: number) => void,
): Extension {
  let query = 0;
  return {
    check: () => void query++,
    *beforeAnswer(script, { status }, assumptions) {
      if (status !== 'unsat') return;
      if (script.refusal) return take({ reason: 'an assertion was refused' }, query);
      const formulas = script.assertions.map(({ formula }) => formula).concat(assumptions);
      const seed = script.options['random-seed'];
      take(yield* refuting(formulas, query, { ...settings, seed }, script.limits()), query);
    },
  };
}
