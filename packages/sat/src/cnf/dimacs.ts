import { IntStack } from '../storage.js';

/** The largest variable, and the largest counts that a header may announce. Nothing is allocated on a header's word. */
export const MAX_VARIABLES = 50_000_000;
export const MAX_CLAUSES = 500_000_000;

export interface Cnf {
  /** The header's count or the largest variable, whichever is greater. */
  readonly variableCount: number;
  /** The clauses that are really there. */
  readonly clauseCount: number;
  /** All clauses in a row, each closed by 0. */
  readonly literals: Int32Array;
  /** What was odd but readable, such as a header that miscounts. */
  readonly warnings: readonly string[];
}

/** Lines and columns count from 1. The message begins with both. */
export class DimacsError extends Error {
  override readonly name = 'DimacsError';

  constructor(
    cause: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(`line ${line} column ${column}: ${cause}`);
  }
}

export interface Polling {
  /** Called every few milliseconds. It may throw to end the work. */
  readonly poll?: () => void;
}

export const LITERALS_PER_POLL = 2 ** 16;

/** Reads DIMACS CNF, or throws a `DimacsError`. */
export function parseDimacs(text: string, { poll }: Polling = {}): Cnf {
  return new DimacsReader(text, poll).read();
}

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;

/** Control characters count as blank, which takes care of tabs, padding with NUL and a closing Ctrl-Z. */
function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE || code === BYTE_ORDER_MARK;
}

function quote(word: string): string {
  return JSON.stringify(word.length > 30 ? `${word.slice(0, 30)}...` : word);
}

class DimacsReader {
  private at = 0;
  private header: { variables: number; clauses: number } | undefined;
  private readonly literals = new IntStack();
  private largestVariable = 0;
  private clauseCount = 0;

  constructor(
    private readonly text: string,
    private readonly poll: Polling['poll'],
  ) {}

  read(): Cnf {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (isBlank(code)) this.at++;
      else if ((code >= ZERO && code <= NINE) || code === MINUS || code === PLUS) this.readLiteral();
      else if (text[this.at] === 'c' || text[this.at] === 'C') this.at = this.endOfLine();
      else if (text[this.at] === 'p' || text[this.at] === 'P') this.readHeader();
      else if (text[this.at] === '%') this.readEnding();
      else this.failAtWord(this.at);
    }
    return this.finish();
  }

  private readLiteral(): void {
    const { text } = this;
    const start = this.at;
    const sign = text.charCodeAt(start);
    const digits = sign < ZERO ? start + 1 : start;
    let at = digits;
    let variable = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= NINE) variable = 10 * variable + code - ZERO;
      else if (isBlank(code)) break;
      else this.failAtWord(start);
    }
    if (at === digits || (variable === 0 && sign === MINUS)) this.failAtWord(start);
    if (variable > this.largestVariable) {
      if (variable > MAX_VARIABLES) this.fail(`the variable is past the limit of ${MAX_VARIABLES}`, start);
      this.largestVariable = variable;
    }
    if (variable === 0) this.clauseCount++;
    this.literals.push(sign === MINUS ? -variable : variable);
    this.at = at;
    if (this.literals.size % LITERALS_PER_POLL === 0) this.poll?.();
  }

  private readHeader(): void {
    const start = this.at;
    if (this.readWord().toLowerCase() !== 'p') this.failAtWord(start);
    if (this.header) this.fail('a second header', start);
    if (this.literals.size > 0) this.fail('the header must come before the clauses', start);
    const format = this.readWord();
    if (format.toLowerCase() !== 'cnf') {
      this.fail(`expected "p cnf VARIABLES CLAUSES", found the format ${quote(format)}`, this.at - format.length);
    }
    this.header = {
      variables: this.readCount('variables', MAX_VARIABLES),
      clauses: this.readCount('clauses', MAX_CLAUSES),
    };
    // Read as a clause, a stray number here would change the answer.
    const rest = this.readWord();
    this.at -= rest.length;
    if (rest !== '' && rest[0] !== 'c') this.fail(`the header has two counts, but ${quote(rest)} follows`, this.at);
  }

  private readCount(what: string, limit: number): number {
    const word = this.readWord();
    const start = this.at - word.length;
    if (!/^\d+$/.test(word)) this.fail(`expected the number of ${what}, found ${word ? quote(word) : 'none'}`, start);
    if (Number(word) > limit) this.fail(`the number of ${what} is past the limit of ${limit}`, start);
    return Number(word);
  }

  /** SATLIB's files close with a line `%` and a line `0`. Clauses after that would be lost, so they are refused. */
  private readEnding(): void {
    const { text } = this;
    for (this.at = this.endOfLine(); this.at < text.length; this.at++) {
      if (text[this.at] === 'c') this.at = this.endOfLine();
      else if (text[this.at] !== '0' && !isBlank(text.charCodeAt(this.at))) {
        this.fail('text after the closing "%"; a comment begins with "c"', this.at);
      }
    }
  }

  /** The next word on this line, or the empty string. */
  private readWord(): string {
    const { text } = this;
    while (!this.isLineEnd(this.at) && isBlank(text.charCodeAt(this.at))) this.at++;
    const start = this.at;
    while (this.at < text.length && !isBlank(text.charCodeAt(this.at))) this.at++;
    return text.slice(start, this.at);
  }

  private isLineEnd(at: number): boolean {
    return at >= this.text.length || this.text[at] === '\n' || this.text[at] === '\r';
  }

  private endOfLine(): number {
    let at = this.at;
    while (!this.isLineEnd(at)) at++;
    return at;
  }

  private finish(): Cnf {
    const { header, literals, largestVariable } = this;
    const warnings: string[] = [];
    if (literals.size > 0 && literals.items[literals.size - 1] !== 0) {
      warnings.push('the last clause has no closing 0; is the file cut short?');
      literals.push(0);
      this.clauseCount++;
    }
    if (!header) warnings.push('there is no header "p cnf VARIABLES CLAUSES"');
    if (header && header.variables < largestVariable) {
      warnings.push(`the header announces ${header.variables} variables, but variable ${largestVariable} occurs`);
    }
    if (header && header.clauses !== this.clauseCount) {
      warnings.push(`the header announces ${header.clauses} clauses, but there are ${this.clauseCount}`);
    }
    return {
      variableCount: Math.max(header?.variables ?? 0, largestVariable),
      clauseCount: this.clauseCount,
      literals: literals.items.subarray(0, literals.size),
      warnings,
    };
  }

  private failAtWord(start: number): never {
    this.at = start;
    const word = this.readWord();
    let hint = '';
    if (word === 'a' || word === 'e') hint = '; quantifiers are not supported';
    else if (/^x(-?\d+)?$/.test(word)) hint = '; XOR clauses are not supported';
    else if (/^[\u2010-\u2015\u2212]/.test(word)) hint = '; write a plain "-"';
    this.fail(`expected a literal or 0, found ${quote(word)}${hint}`, start);
  }

  private fail(cause: string, position: number): never {
    const { text } = this;
    let line = 1;
    let lineStart = text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
    for (let at = 0; at < position; at++) {
      if (!this.isLineEnd(at)) continue;
      if (!text.startsWith('\r\n', at)) line++;
      lineStart = at + 1;
    }
    throw new DimacsError(cause, line, position - lineStart + 1);
  }
}
