// --proof and `dpllt check`. Nothing imports this file until one of them is asked for.
import { HEADER, type Verdict, checkDrat, isBinaryDrat } from '@dpllt/checker';
import { type Extension, ScriptError } from '@dpllt/smtlib';
import { type ProofSettings, proofExtension } from '@dpllt/solver/provers';
import { checkCertificate } from '@dpllt/solver/rules';
import { readCnf } from './dimacs.js';
import type { Flags } from './flags.js';
import { Input } from './input.js';
import type { ProofFile } from './proof-file.js';
import { EXIT, Failure, usageError, writeOutput } from './system.js';
import { loadTheories } from './theories.js';

const CHECK_FLAGS = ['theory', 'lang', 'quiet'];

/** Has an interpreter write its certificate to the file. */
export function certifyingTo(file: ProofFile, settings: ProofSettings, warn: (message: string) => void): Extension {
  file.write(`${HEADER}\n`);
  file.flush();
  return proofExtension(settings, (refutation, query) => {
    if ('reason' in refutation) return warn(`no certificate for check-sat ${query}: ${refutation.reason}`);
    for (const line of refutation.lines) file.write(`${line}\n`);
    file.flush();
  });
}

/** `dpllt check PROBLEM FILE`. Returns the exit code. */
export async function runCheck(
  operands: readonly string[],
  flags: Flags,
  isDimacs: (text: string, name: string) => boolean,
): Promise<number> {
  if (operands.length !== 2) throw usageError('check takes a problem and its certificate: dpllt check PROBLEM FILE');
  const misplaced = Object.keys(flags).find((flag) => !CHECK_FLAGS.includes(flag));
  if (misplaced) throw usageError(`--${misplaced} is for solving, not for check`);
  const [problem, proof] = operands.map((path) => new Input(path));
  if (!problem.isFile && !proof.isFile) throw usageError('only one of the two files can be standard input');
  const text = await problem.text();
  if (text.startsWith(HEADER)) throw usageError('the problem comes first: dpllt check PROBLEM FILE');
  const theories = await loadTheories(flags.theory);
  try {
    const verdict = isDimacs(text, problem.name)
      ? checkDrat(readCnf(text, problem.name).literals, await proof.content(isBinaryDrat))
      : checkCertificate(text, await proof.text(), { theories });
    return report(verdict, proof.name);
  } catch (error) {
    throw error instanceof ScriptError ? new Failure(`${problem.name}: ${error.message}`) : error;
  }
}

function report(verdict: Verdict, name: string): number {
  if (verdict.status === 'rejected') {
    writeOutput(`rejected: ${name} line ${verdict.line}: ${verdict.reason}\n`);
    return EXIT.error;
  }
  const { status, refuted, queryCount, trusted } = verdict;
  writeOutput(`${status}: unsat${queryCount > 1 ? ` at check-sat ${refuted.join(', ')} of ${queryCount}` : ''}\n`);
  for (const [theory, count] of trusted) {
    writeOutput(`${count} ${count === 1 ? 'lemma' : 'lemmas'} of ${JSON.stringify(theory)} taken on trust\n`);
  }
  return status === 'verified' ? EXIT.success : EXIT.trusted;
}
