import type { Plugin } from '@dpllt/core';
import { type ConformanceOptions, type ConformanceReport, testConformance } from '@dpllt/testing';
import { certify } from '../provers.js';
import { checkCertificate } from '../rules.js';
import { createSession, solveAfresh } from '../strategy.js';

export type { Law } from '@dpllt/core';
export {
  type AtomSource,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  type Oracle,
} from '@dpllt/testing';

/** So that a prover which never ends cannot hang the test. */
const CERTIFICATE_TIMEOUT_MS = 10_000;

/** Plays random sequences of calls on a plugin's theory, and throws a `ConformanceError` if it breaks a law. */
export function checkConformance(plugin: Plugin, options: ConformanceOptions): ConformanceReport {
  const theories = [plugin];
  return testConformance(plugin, options, {
    createSession: (observer) => createSession({ theories, debug: true, observer }),
    solveAfresh: (formulas) => solveAfresh(formulas, theories),
    certifyAndCheck(script) {
      const { certificate, omitted } = certify(script, { theories, timeoutMs: CERTIFICATE_TIMEOUT_MS });
      if (certificate === undefined) return { status: 'omitted', reason: omitted.get(1)! };
      return checkCertificate(script, certificate, { theories });
    },
  });
}
