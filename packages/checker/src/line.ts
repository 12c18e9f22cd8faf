import { BOOL, type EvidenceReader, Rational, type Term, type TermStore } from '@dpllt/core';
import { demand, unexpected } from './verdict.js';

const WORD = /"(?:[^"\\]|\\.)*"|\S+/g;
const TERM = /^-?t[1-9]\d*$/;
const CLAUSE = /^c[1-9]\d*$/;
const NUMBER = /^-?\d+(\/[1-9]\d*)?$/;
const MAX_NUMBER_LENGTH = 1_000_000;

/** Reads the words of one line of a certificate, from left to right. */
export class Line implements EvidenceReader {
  private readonly words: string[];
  private at = 0;

  /** `named` holds the terms t1, t2, ... that earlier lines have defined. */
  constructor(
    text: string,
    private readonly named: readonly Term[],
    private readonly terms: TermStore,
  ) {
    this.words = text.match(WORD)!;
  }

  /** The next word, which stays unread. */
  get next(): string | undefined {
    return this.words[this.at];
  }

  accept(word: string): boolean {
    if (this.next !== word) return false;
    this.at++;
    return true;
  }

  word(wanted: string, shape = /./): string {
    const { next } = this;
    if (next === undefined || !shape.test(next)) throw unexpected(next, wanted);
    this.at++;
    return next;
  }

  /** A JSON string. */
  string(): string {
    const word = this.word('a name in quotes', /^"/);
    try {
      return JSON.parse(word);
    } catch {
      throw unexpected(word, 'a name in quotes');
    }
  }

  number(): Rational {
    const word = this.word('a number', NUMBER);
    demand(word.length <= MAX_NUMBER_LENGTH, `this number is past the limit of ${MAX_NUMBER_LENGTH} digits`);
    return Rational.from(word);
  }

  /** t7, or -t7 for its negation. */
  term(): Term {
    const word = this.word('a term', TERM);
    const isNegated = word[0] === '-';
    const term = this.named[Number(word.slice(isNegated ? 2 : 1)) - 1];
    if (!term) throw unexpected(word, 'a term that is defined above');
    return isNegated ? this.terms.not(term) : term;
  }

  formula(): Term {
    const term = this.term();
    demand(term.sort === BOOL, 'expected a formula, not a term of another sort');
    return term;
  }

  /** The clause that a word such as c7 names. */
  clause<T>(clauses: readonly T[]): T {
    const word = this.word('a clause', CLAUSE);
    const clause = clauses[Number(word.slice(1)) - 1];
    if (!clause) throw unexpected(word, 'a clause that is derived above');
    return clause;
  }

  /** Calls `read` until the line ends. */
  rest<T>(read: () => T): T[] {
    const items: T[] = [];
    while (this.next !== undefined) items.push(read());
    return items;
  }

  end(): void {
    if (this.next !== undefined) throw unexpected(this.next, 'the end of the line');
  }
}
