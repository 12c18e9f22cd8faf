import { formulasOf } from '@dpllt/checker';
import { type Extension, readerOf } from '@dpllt/smtlib';
import { type Assembly, type Refutation, refuting } from './refute.js';

/** Refutes each check of a script that ends in unsat, before the answer is written. Checks count from 1. */
export function refutingExtension(
  assemble: (seed: number) => Assembly,
  take: (refutation: Refutation, query: number) => void,
): Extension {
  let number = 0;
  return {
    check: () => void number++,
    *beforeAnswer(script, { status }, assumptions) {
      if (status !== 'unsat') return;
      if (script.refusal) return take({ reason: 'an assertion was refused' }, number);
      const formulas = formulasOf({ assertions: script.assertions, assumptions });
      const assembly = assemble(script.options['random-seed']);
      take(yield* refuting({ number, formulas, reader: readerOf(script) }, assembly, script.limits()), number);
    },
  };
}
