import { checkOptions } from '@dpllt/api/options';
import type { Certification, Certify, CertifyOptions } from '@dpllt/api/types';
import { type Justification, type Limits, finish } from '@dpllt/core';
import { type Assembly, type Refutation, certifying, refutingExtension } from '@dpllt/proof';
import type { Extension } from '@dpllt/smtlib';
import { arraysProver } from '@dpllt/theory-arrays/proof/prover';
import { justify as justifyBitVectors } from '@dpllt/theory-bv/proof/prover';
import { datatypesJustification } from '@dpllt/theory-datatypes/proof/prover';
import { stringsJustification } from '@dpllt/theory-strings/proof/prover';
import { nonlinearJustification } from '@dpllt/theory-nonlinear/proof/prover';
import { eufProver } from '@dpllt/theory-euf/proof/prover';
import { arithmeticProver } from '@dpllt/theory-lia/proof/prover';
import { quantifierProver } from '@dpllt/theory-quantifiers/proof/prover';
import { RULES } from './rules.js';
import { createSession } from './strategy.js';
import { ON_DEMAND } from './theories.js';

/** How each built-in theory justifies its lemmas, by its name. They are apart from the plugins, which every program has. */
const PROVERS: Readonly<Record<string, Justification>> = {
  euf: { prover: eufProver },
  arithmetic: { prover: arithmeticProver },
  arrays: { prover: arraysProver },
  bv: { justify: justifyBitVectors },
  nonlinear: nonlinearJustification,
  strings: stringsJustification,
  datatypes: datatypesJustification,
  quantifiers: { prover: (proof) => quantifierProver(proof, () => createSession({ theories: ON_DEMAND })) },
};

export type ProofSettings = Pick<CertifyOptions, 'theories' | 'seed'>;

function assemble({ theories = [], seed }: ProofSettings): Assembly {
  const builtIn = RULES.map((theory) => ({ ...theory, ...PROVERS[theory.name] }));
  const own = theories.filter((theory) => !ON_DEMAND.includes(theory));
  return {
    theories: [...builtIn, ...own],
    createSession: ({ adapt, ...settings }) =>
      createSession({ ...settings, theories: [...ON_DEMAND, ...own].map(adapt), seed }),
  };
}

/** Refutes each check of a script that ends in unsat, before the answer is written. Checks count from 1. */
export function proofExtension(
  settings: ProofSettings,
  take: (refutation: Refutation, query: number) => void,
): Extension {
  return refutingExtension((seed) => assemble({ ...settings, seed }), take);
}

/**
 * Makes a certificate for the unsatisfiable checks of an SMT-LIB script. Throws a `ScriptError` if the script has a
 * fault. It is also the value of a solver's option `certify`.
 */
export const certify: Certify = Object.assign(
  (script: string, options: CertifyOptions = {}): Certification => {
    if (typeof script !== 'string') throw new TypeError('certify takes the text of a script, as a string');
    checkOptions('certify', options, ['theories', 'seed', 'timeoutMs']);
    return finish(certifying(script, assemble(options), { timeoutMs: options.timeoutMs }));
  },
  {
    certifying: (script: string, options: CertifyOptions, limits: Limits) =>
      certifying(script, assemble(options), limits),
  },
);
