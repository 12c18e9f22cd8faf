/** What has become of one script of a batch. */
export interface BatchResult {
  /** The last answer. Without one it is 'error' after an error reply, and else 'unknown'. */
  readonly status: 'sat' | 'unsat' | 'unknown' | 'error';
  /** The answer to each check. */
  readonly answers: readonly ('sat' | 'unsat' | 'unknown')[];
  /** The message of the first error reply. */
  readonly error?: string;
  /** Why the script was not run to its end. */
  readonly reason?: string;
  readonly seconds?: number;
  /** The host and process that ran it, if that was a queue's worker. */
  readonly worker?: string;
  /** All its replies. */
  readonly output: string;
}

const ANSWERS = new Map<string, BatchResult['answers'][number]>([
  ['sat', 'sat'],
  ['unsat', 'unsat'],
  ['unknown', 'unknown'],
  ['s SATISFIABLE', 'sat'],
  ['s UNSATISFIABLE', 'unsat'],
  ['s UNKNOWN', 'unknown'],
]);

/** Reads the answers from the replies to a script or a DIMACS file. */
export function resultOf(
  output: string,
  facts: Pick<BatchResult, 'error' | 'reason' | 'seconds' | 'worker'>,
): BatchResult {
  const answers = output.split('\n').flatMap((line) => ANSWERS.get(line) ?? []);
  const error = /^\(error "(.*)"\)$/m.exec(output)?.[1].replaceAll('""', '"') ?? facts.error;
  const last = facts.reason === undefined ? answers.at(-1) : 'unknown';
  return { status: last ?? (error === undefined ? 'unknown' : 'error'), answers, ...facts, error, output };
}
