import { HEADER, formulasOf, languageOf } from '@dpllt/checker';
import { type Limits, type Task, TermStore } from '@dpllt/core';
import { readQueries } from '@dpllt/smtlib';
import { type Assembly, refuting } from './refute.js';

/** The certificate for a script's unsatisfiable checks, if it has any, and why each other check is left out. */
export function* certifying(
  script: string,
  assembly: Assembly,
  limits: Limits,
): Task<{ certificate: string | undefined; omitted: Map<number, string> }> {
  const parts = [HEADER];
  const omitted = new Map<number, string>();
  let number = 0;
  for (const query of readQueries(script, languageOf(assembly.theories), new TermStore())) {
    const question = { number: ++number, formulas: formulasOf(query), reader: query.reader };
    const refutation = yield* refuting(question, assembly, limits);
    if ('reason' in refutation) omitted.set(number, refutation.reason);
    else parts.push(refutation.lines.join('\n'));
  }
  return { certificate: parts.length > 1 ? `${parts.join('\n')}\n` : undefined, omitted };
}
