import { type Verdict, checkDrat as checkClauses } from '@dpllt/checker';
import { parseDimacs } from '@dpllt/sat';

export type { Verdict } from '@dpllt/checker';
export { type CheckerOptions, checkCertificate } from '../rules.js';

/** Checks a DRAT proof, text or binary, against a DIMACS file's text. Throws a `DimacsError` if that has a fault. */
export function checkDrat(problem: string, proof: string | Uint8Array): Verdict {
  return checkClauses(parseDimacs(problem).literals, proof);
}
