import { type Signature, type Verdict, checkRefutations } from '@dpllt/checker';
import { arithmeticRules } from '@dpllt/theory-arith/proof/rules';
import { arraysRules } from '@dpllt/theory-arrays/proof/rules';
import { bitVectorRules } from '@dpllt/theory-bv/proof/rules';
import { datatypesRules } from '@dpllt/theory-datatypes/proof/rules';
import { stringsRules } from '@dpllt/theory-strings/proof/rules';
import { nonlinearRules } from '@dpllt/theory-nonlinear/proof/rules';
import { eufRules } from '@dpllt/theory-euf/proof/rules';
import { quantifierRules } from '@dpllt/theory-quantifiers/proof/rules';

/** The language and the rules of each built-in theory. Nothing here may import a search. */
export const RULES: readonly Signature[] = [
  eufRules,
  arithmeticRules,
  arraysRules,
  bitVectorRules,
  datatypesRules,
  stringsRules,
  nonlinearRules,
  quantifierRules,
];

export interface CheckerOptions {
  /** The plugins that the problem uses. The checker takes their symbols and their rules, and runs no theory. */
  readonly theories?: readonly Signature[];
}

/** Checks a certificate against the text of an SMT-LIB script. Throws a `ScriptError` if the script has a fault. */
export function checkCertificate(
  problem: string,
  certificate: string,
  { theories = [] }: CheckerOptions = {},
): Verdict {
  if (typeof problem !== 'string') throw new TypeError('checkCertificate takes the text of a script, as a string');
  if (typeof certificate !== 'string') throw new TypeError('a certificate is text: pass a string');
  return checkRefutations(problem, certificate, [...RULES, ...theories]);
}
