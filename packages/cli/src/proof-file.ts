import { isProof } from '@dpllt/checker';
import type { Input } from './input.js';
import { Failure, describeError, fs, usageError } from './system.js';

const BUFFER_LENGTH = 2 ** 16;
const SAMPLE_BYTES = 2 ** 16;
const PROBLEM_NAME = /\.(smt2?|cnf|dimacs)(\.gz)?$/i;

/** Closes a DRAT proof that lacks the empty clause, which could otherwise pass for a problem without a header. */
const NO_REFUTATION = 'c dpllt found no refutation\n';

/** The file of --proof. */
export class ProofFile {
  private descriptor: number | undefined = undefined;
  private buffer = '';

  /** Refuses a file that holds anything but a proof, and leaves it untouched for now. */
  constructor(
    private readonly path: string,
    input: Input,
  ) {
    if (path === '-') throw usageError('--proof takes a file: standard output is for the replies');
    if (PROBLEM_NAME.test(path) || this.attempt(() => isPrecious(path, input))) {
      throw usageError(
        `--proof would overwrite ${path}, which may be a problem; name the certificate first: --proof FILE PROBLEM`,
      );
    }
  }

  /** Empties the file, so that no older certificate passes for this run's. Call it once the input has proved readable. */
  open(): void {
    this.descriptor = this.attempt(() => fs.openSync(this.path, 'w'));
  }

  readonly write = (text: string): void => {
    this.buffer += text;
    if (this.buffer.length >= BUFFER_LENGTH) this.flush();
  };

  flush(): void {
    const { buffer } = this;
    this.buffer = '';
    try {
      fs.writeFileSync(this.descriptor!, buffer);
    } catch (error) {
      throw new Failure(`cannot write ${this.path}: ${describeError(error)}`);
    }
  }

  closeDrat(isRefutation: boolean): void {
    if (!isRefutation) this.write(NO_REFUTATION);
    this.flush();
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof Failure ? error : usageError(`cannot write ${this.path}: ${describeError(error)}`);
    }
  }
}

/** Whether emptying the file, or what it links to, could lose something other than an older proof. */
function isPrecious(path: string, input: Input): boolean {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (!status?.isFile()) return false;
  if (input.isStoredIn(status)) return true;
  if (status.size === 0) return false;
  const descriptor = fs.openSync(path, 'r');
  try {
    const sampleAt = (position: number): Buffer => {
      const bytes = Buffer.alloc(SAMPLE_BYTES);
      return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, SAMPLE_BYTES, position));
    };
    return !isOlderProof(sampleAt(0), sampleAt(Math.max(0, status.size - SAMPLE_BYTES)));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Judges by a file's first and last bytes. Mere clauses may be a problem, so DRAT must delete one, or be complete. */
function isOlderProof(head: Buffer, tail: Buffer): boolean {
  const [start, end] = [head.toString('latin1'), tail.toString('latin1')];
  if (end.endsWith(NO_REFUTATION)) return true;
  const isMereClauses = /^[-\d\s]*$/.test(start) && !/^d /m.test(end) && !/(^|\b0\r?\n)0\s*$/.test(end);
  return !isMereClauses && isProof(head);
}
