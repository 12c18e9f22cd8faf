// --proof and `dpllt check`. Nothing imports this file until one of them is asked for.
import { HEADER, type Verdict, checkCertificate, checkDrat } from '@dpllt/checker';
import { type Extension, ScriptError } from '@dpllt/smtlib';
import { proofExtension } from '@dpllt/proof/extension';
import type { ProofSettings } from '@dpllt/proof/refute';
import { readCnf } from './dimacs.js';
import type { Flags } from './flags.js';
import { Input } from './input.js';
import { EXIT, Failure, describeError, fs, usageError, writeDiagnostic, writeOutput } from './system.js';
import { loadTheories } from './theories.js';

const BUFFER_LENGTH = 2 ** 16;
const PROBLEM_NAME = /\.(smt2?|cnf|dimacs)(\.gz)?$/i;
const CHECK_FLAGS = ['theory', 'lang', 'quiet'];

/** The file of --proof. It is emptied at once, so that no older certificate passes for this run's. */
export class ProofFile {
  private readonly descriptor: number;
  private buffer = '';

  constructor(
    private readonly path: string,
    input: Input,
  ) {
    if (path === '-') throw usageError('--proof takes a file: standard output is for the replies');
    if (PROBLEM_NAME.test(path) || (input.isFile && isSameFile(path, input.name))) {
      throw usageError(`--proof would overwrite ${path}; name the certificate first: --proof FILE PROBLEM`);
    }
    try {
      this.descriptor = fs.openSync(path, 'w');
    } catch (error) {
      throw usageError(`cannot write ${path}: ${describeError(error)}`);
    }
  }

  readonly write = (text: string): void => {
    this.buffer += text;
    if (this.buffer.length >= BUFFER_LENGTH) this.flush();
  };

  flush(): void {
    const { buffer } = this;
    this.buffer = '';
    try {
      fs.writeFileSync(this.descriptor, buffer);
    } catch (error) {
      throw new Failure(`cannot write ${this.path}: ${describeError(error)}`);
    }
  }

  /** Has an interpreter write its certificate here. */
  extension(settings: ProofSettings, isQuiet: boolean): Extension {
    this.write(`${HEADER}\n`);
    this.flush();
    return proofExtension(settings, (refutation, query) => {
      if ('reason' in refutation) {
        if (!isQuiet) writeDiagnostic(`dpllt: no certificate for check-sat ${query}: ${refutation.reason}\n`);
        return;
      }
      for (const line of refutation.lines) this.write(`${line}\n`);
      this.flush();
    });
  }
}

function isSameFile(...paths: [string, string]): boolean {
  try {
    const [a, b] = paths.map((path) => fs.statSync(path));
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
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
  const [text, certificate] = [await problem.text(), await proof.text()];
  if (text.startsWith(HEADER)) throw usageError('the problem comes first: dpllt check PROBLEM FILE');
  const theories = await loadTheories(flags.theory);
  try {
    const verdict = isDimacs(text, problem.name)
      ? checkDrat(readCnf(text, problem.name).literals, certificate)
      : checkCertificate(text, certificate, { theories });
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
