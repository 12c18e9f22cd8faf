import { Interrupt, SortError, Unsupported } from '@dpllt/core';
import { type Position, Refusal, ScriptError, excerpt } from '../errors.js';
import {
  BACKSLASH,
  BAR,
  CARRIAGE_RETURN,
  COLON,
  DIGIT_NINE,
  DIGIT_ZERO,
  HASH,
  LEFT_PARENTHESIS,
  LINE_FEED,
  QUOTE,
  RIGHT_PARENTHESIS,
  SEMICOLON,
  SPACE,
  isBlank,
  isInWord,
  isLineBreak,
} from './characters.js';
import { lexicalHint } from './hints.js';
import { type Name, type NameTable, extendHash } from './names.js';
import type { CommandText } from './splitter.js';

/** A `literal` is any word that starts with a digit or #; `invalid` is a control character. */
export type Token = '(' | ')' | 'symbol' | 'keyword' | 'literal' | 'string' | 'invalid' | 'end';

/**
 * A cursor over the tokens of one command. Its fields describe the token that is next to be read; no object is made
 * for a token. Since the command is balanced and ends in a parenthesis, no scan needs to look out for the end.
 */
export class Lexer {
  token: Token = 'end';
  /** Where the token lies in the command's text. */
  start: number;
  private stop: number;
  /** Set if the token is a symbol. */
  name!: Name;
  private readonly text: string;

  constructor(
    readonly command: CommandText,
    private readonly names: NameTable,
  ) {
    this.text = command.text;
    this.start = this.stop = command.start;
    this.advance();
  }

  advance(): void {
    const { text } = this;
    let at = this.stop;
    if (at === this.command.end) {
      this.token = 'end';
      return;
    }
    let code = text.charCodeAt(at);
    while (code === SPACE || code === SEMICOLON || isBlank(code)) {
      if (code === SEMICOLON) while (!isLineBreak(text.charCodeAt(at))) at++;
      code = text.charCodeAt(++at);
    }
    this.start = at;
    this.stop = at + 1;
    if (code === LEFT_PARENTHESIS) this.token = '(';
    else if (code === RIGHT_PARENTHESIS) this.token = ')';
    else if (isInWord(code)) this.scanWord(code);
    else if (code === BAR) this.scanQuotedSymbol();
    else if (code === QUOTE) this.scanString();
    else this.token = 'invalid';
  }

  /** The token as it is written. */
  get spelling(): string {
    return this.text.slice(this.start, this.stop);
  }

  is(token: Token): boolean {
    return this.token === token;
  }

  /** Whether the token is this word, without bars. */
  isWord(word: string): boolean {
    return this.stop - this.start === word.length && this.text.startsWith(word, this.start);
  }

  /** Reads the token if it is of this kind. */
  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  /** Reads the token if it is this word. */
  acceptWord(word: string): boolean {
    if (!this.isWord(word)) return false;
    this.advance();
    return true;
  }

  /** Reads an opening parenthesis. As in the methods below, `what` tells the user what belongs here. */
  open(what: string): void {
    if (!this.accept('(')) throw this.expected(`( to start ${what}`);
  }

  close(what: string): void {
    if (!this.accept(')')) throw this.expected(`) to end ${what}`);
  }

  /** Reads the command's last parenthesis. A command calls it before it changes anything. */
  end(): void {
    this.close('the command');
  }

  symbol(what: string): Name {
    const { name } = this;
    if (!this.accept('symbol')) throw this.expected(what);
    return name;
  }

  keyword(): string {
    const { spelling } = this;
    if (!this.accept('keyword')) throw this.expected('a keyword, which starts with a colon');
    return spelling;
  }

  /** A numeral that counts something; it is rounded if it is huge. */
  count(): number {
    const { spelling } = this;
    if (!/^\d+$/.test(spelling)) throw this.expected('a whole number');
    this.advance();
    return Number(spelling);
  }

  string(): string {
    const { spelling } = this;
    if (!this.accept('string')) throw this.expected('a string in double quotes');
    return withLineFeeds(spelling.slice(1, -1).replaceAll('""', '"'));
  }

  /** Reads the indices of `(_ name ...)` and its last parenthesis. Of a name with its sorts, Z3's way, it keeps the name. */
  indices(): string[] {
    const indices: string[] = [];
    do {
      const hasSorts = this.accept('(');
      if (!this.is('literal') && !this.is('symbol')) throw this.expected('an index');
      indices.push(this.is('symbol') ? this.name.text : this.spelling);
      this.advance();
      while (hasSorts && !this.accept(')')) this.skip();
    } while (!this.accept(')'));
    return indices;
  }

  /** Passes over a token or a whole list, showing each token to `visit`. */
  skip(visit?: () => void): void {
    if (this.is(')') || this.is('end')) throw this.expected('a value');
    let depth = 0;
    do {
      if (this.is('(')) depth++;
      else if (this.is(')')) depth--;
      visit?.();
      this.advance();
    } while (depth > 0);
  }

  /** Goes back to the token at `start`. */
  rewind(start: number): void {
    this.stop = start;
    this.advance();
  }

  /** The token or list at `start` as the user wrote it, on one line and without comments. */
  echo(start: number): string {
    const resume = this.start;
    let text = '';
    let needsSpace = false;
    this.rewind(start);
    this.skip(() => {
      text += needsSpace && !this.is(')') ? ` ${this.spelling}` : this.spelling;
      needsSpace = !this.is('(');
    });
    this.rewind(resume);
    return withLineFeeds(text);
  }

  /** An error at the token that starts at `start`. */
  error(reason: string, start = this.start): ScriptError {
    return new ScriptError(reason, this.positionOf(start), this.lengthAt(start));
  }

  refusal(reason: string, start = this.start, options?: ErrorOptions): Refusal {
    return new Refusal(reason, this.positionOf(start), this.lengthAt(start), options);
  }

  /** Gives an error the position `start`, if it has none. */
  located(error: unknown, start: number): ScriptError {
    if (error instanceof ScriptError) return error;
    if (error instanceof SortError) return this.error(error.message, start);
    if (error instanceof Interrupt)
      return this.refusal(`this command was stopped: ${error.message}`, this.command.start);
    if (error instanceof Unsupported) return this.refusal(error.message, start);
    return this.refusal(error instanceof Error ? error.message : String(error), start, { cause: error });
  }

  /** Runs `work`, whose errors are due to the token at `start`. */
  blaming<T>(start: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.located(error, start);
    }
  }

  expected(what: string): ScriptError {
    const { spelling } = this;
    const hint = this.is('string') ? undefined : lexicalHint(spelling);
    const found = this.is('invalid') ? `the control character with code ${spelling.charCodeAt(0)}` : excerpt(spelling);
    return this.error(`expected ${what}, not ${found}${hint ? `; ${hint}` : ''}`);
  }

  private scanWord(first: number): void {
    const { text, start } = this;
    let at = start;
    let hash = 0;
    for (let code = first; isInWord(code); code = text.charCodeAt(++at)) hash = extendHash(hash, code);
    this.stop = at;
    if ((first >= DIGIT_ZERO && first <= DIGIT_NINE) || first === HASH) this.token = 'literal';
    else if (first === COLON) this.token = 'keyword';
    else {
      this.token = 'symbol';
      this.name = this.names.at(text, start, at, hash);
    }
  }

  /** As in Z3, a bar after a backslash does not end the symbol, and both are part of its name. */
  private scanQuotedSymbol(): void {
    const { text } = this;
    let at = this.stop;
    for (let code; (code = text.charCodeAt(at)) !== BAR;) at += code === BACKSLASH ? 2 : 1;
    this.stop = at + 1;
    this.token = 'symbol';
    this.name = this.names.of(withLineFeeds(this.text.slice(this.start + 1, this.stop - 1)));
  }

  private scanString(): void {
    const { text } = this;
    let closing = text.indexOf('"', this.stop);
    while (text.charCodeAt(closing + 1) === QUOTE) closing = text.indexOf('"', closing + 2);
    this.stop = closing + 1;
    this.token = 'string';
  }

  private lengthAt(start: number): number {
    let at = start;
    while (at < this.command.end && isInWord(this.text.charCodeAt(at))) at++;
    return start === this.start ? this.stop - start : Math.max(1, at - start);
  }

  private positionOf(index: number): Position {
    const { text, start, position } = this.command;
    let { line, column } = position;
    for (let at = start; at < index; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(at + 1) !== LINE_FEED)) {
        line++;
        column = 1;
      } else column++;
    }
    return { offset: position.offset + index - start, line, column };
  }
}

/** A script means the same whichever line ends it was saved with. */
function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
