import { type Verdict, checkDrat as checkClauses } from '@dpllt/checker';
import { parseDimacs } from '@dpllt/sat';

export { type CheckerOptions, type Verdict, checkCertificate } from '@dpllt/checker';

/** Checks a DRAT proof, text or binary, against a DIMACS file's text. Throws a `DimacsError` if that has a fault. */
export function checkDrat(problem: string, proof: string | Uint8Array): Verdict {
  return checkClauses(parseDimacs(problem).literals, proof);
}
