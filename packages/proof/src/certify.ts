import { HEADER } from '@dpllt/checker';
import { type Limits, type Task, finish } from '@dpllt/core';
import { readProblem } from '@dpllt/smtlib';
import { checkOptions } from '@dpllt/api/options';
import type { Certification, Certify, CertifyOptions } from '@dpllt/api/types';
import { createSession } from '@dpllt/solver/strategy';
import { refuting } from './refute.js';

function* certifying(script: string, { theories, seed }: CertifyOptions, limits: Limits): Task<Certification> {
  const { queries } = readProblem(script, createSession({ theories }).language.plugins);
  const parts = [HEADER];
  const omitted = new Map<number, string>();
  for (const [i, { assertions, assumptions }] of queries.entries()) {
    const formulas = assertions.map(({ formula }) => formula).concat(assumptions);
    const refutation = yield* refuting(formulas, i + 1, { theories, seed }, limits);
    if ('reason' in refutation) omitted.set(i + 1, refutation.reason);
    else parts.push(refutation.lines.join('\n'));
  }
  return { certificate: parts.length > 1 ? `${parts.join('\n')}\n` : undefined, omitted };
}

/**
 * Makes a certificate for the unsatisfiable checks of an SMT-LIB script. Throws a `ScriptError` if the script has a
 * fault. It is also the value of a solver's option `certify`.
 */
export const certify: Certify = Object.assign(
  (script: string, options: CertifyOptions = {}): Certification => {
    if (typeof script !== 'string') throw new TypeError('certify takes the text of a script, as a string');
    checkOptions('certify', options);
    return finish(certifying(script, options, { timeoutMs: options.timeoutMs }));
  },
  { certifying },
);
