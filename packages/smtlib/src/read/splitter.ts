import { type Position, Refusal, ScriptError } from '../errors.js';
import { LIMITS, pastLimit } from '../limits.js';
import {
  BACKSLASH,
  BAR,
  CARRIAGE_RETURN,
  LEFT_PARENTHESIS,
  LINE_FEED,
  QUOTE,
  RIGHT_PARENTHESIS,
  SEMICOLON,
  isBlank,
  isLineBreak,
} from './characters.js';

/** One command: `text` from `start` to `end` is a balanced list, whose strings and quoted symbols are closed. */
export interface CommandText {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly position: Position;
}

const PLAIN = 0;
/** Within text that belongs to no command and has been reported. */
const STRAY = -1;

/** Cuts a script, which may arrive in chunks that end anywhere, into commands. It looks at each character once. */
export class Splitter {
  private chunk = '';
  private at = 0;
  /** The length of all earlier chunks. */
  private chunkOffset = 0;
  private line = 1;
  private lineOffset = 0;
  private lastReturnOffset = -2;

  private depth = 0;
  /** PLAIN, STRAY, or the character that opened the current comment, string or quoted symbol. */
  private mode = PLAIN;
  /** The offset of the character that the latest backslash in a quoted symbol escapes. */
  private escapedOffset = -1;
  private commandPosition = this.positionOf(0);
  private quotePosition = this.commandPosition;
  /** What earlier chunks held of the open command; nothing once it is past the limit. */
  private pieces: string[] = [];

  /** Call it once `next` has returned undefined. */
  feed(chunk: string): void {
    const read = this.chunkOffset + this.chunk.length;
    if (this.depth > 0) {
      if (read - this.commandPosition.offset > LIMITS.commandLength) this.pieces = [];
      else this.pieces.push(this.chunk.slice(Math.max(0, this.commandPosition.offset - this.chunkOffset)));
    }
    this.chunkOffset = read;
    this.chunk = chunk;
    this.at = 0;
  }

  /** The next whole command or fault; undefined when the chunk is used up. */
  next(): CommandText | ScriptError | undefined {
    while (this.at < this.chunk.length) {
      if (this.mode !== PLAIN) this.skipToPlain();
      else if (this.depth > 0) {
        this.scanCommand();
        if (this.depth === 0) return this.takeCommand();
      } else {
        const stray = this.stepBetweenCommands();
        if (stray) return stray;
      }
    }
    return undefined;
  }

  /** At the end of the script: the fault, if a command is left open. */
  finish(): ScriptError | undefined {
    if (this.depth === 0) return undefined;
    if (this.mode === QUOTE) return new ScriptError('this string is never closed: a " is missing', this.quotePosition);
    if (this.mode === BAR) return new ScriptError('this symbol is never closed: a | is missing', this.quotePosition);
    const missing = this.depth === 1 ? 'a ) is' : `${this.depth} closing parentheses are`;
    return new ScriptError(`this command is never closed: ${missing} missing`, this.commandPosition);
  }

  private stepBetweenCommands(): ScriptError | undefined {
    const at = this.at++;
    const code = this.chunk.charCodeAt(at);
    if (code === LEFT_PARENTHESIS) {
      this.depth = 1;
      this.commandPosition = this.positionOf(at);
    } else if (code === SEMICOLON) this.mode = code;
    else if (isLineBreak(code)) this.breakLine(code, at);
    else if (!isBlank(code)) {
      this.mode = STRAY;
      return new ScriptError(describeStray(this.chunk[at]), this.positionOf(at));
    }
    return undefined;
  }

  /** Runs to the end of the command or the chunk, or to a change of mode. */
  private scanCommand(): void {
    const { chunk } = this;
    let { at, depth } = this;
    while (at < chunk.length) {
      const code = chunk.charCodeAt(at++);
      if (code === LEFT_PARENTHESIS) depth++;
      else if (code === RIGHT_PARENTHESIS) {
        if (--depth === 0) break;
      } else if (code === SEMICOLON || code === BAR || code === QUOTE) {
        this.mode = code;
        this.quotePosition = this.positionOf(at - 1);
        break;
      } else if (code === LINE_FEED || code === CARRIAGE_RETURN) this.breakLine(code, at - 1);
    }
    this.at = at;
    this.depth = depth;
  }

  /** A doubled quote within a string needs no care: here it is the end of one string and the start of another. */
  private skipToPlain(): void {
    const { chunk, mode } = this;
    const isQuoted = mode === QUOTE || mode === BAR;
    let { at } = this;
    for (; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      const isEscaped = this.chunkOffset + at === this.escapedOffset;
      if (isQuoted ? code === mode && !isEscaped : isLineBreak(code)) break;
      if (mode === BAR && code === BACKSLASH && !isEscaped) this.escapedOffset = this.chunkOffset + at + 1;
      if (mode === STRAY && (code === LEFT_PARENTHESIS || code === SEMICOLON)) break;
      if (isLineBreak(code)) this.breakLine(code, at);
    }
    if (at < chunk.length) this.mode = PLAIN;
    this.at = isQuoted ? at + 1 : at;
  }

  private takeCommand(): CommandText | ScriptError {
    const { chunk, at, pieces, commandPosition: position } = this;
    const start = position.offset - this.chunkOffset;
    if (pieces.length > 0) this.pieces = [];
    if (at - start > LIMITS.commandLength) {
      return new Refusal(`this command is ${pastLimit('commandLength', 'characters')}`, position);
    }
    if (start >= 0) return { text: chunk, start, end: at, position };
    pieces.push(chunk.slice(0, at));
    return { text: pieces.join(''), start: 0, end: at - start, position };
  }

  private breakLine(code: number, at: number): void {
    const offset = this.chunkOffset + at;
    if (code === CARRIAGE_RETURN) this.lastReturnOffset = offset;
    if (code === CARRIAGE_RETURN || this.lastReturnOffset !== offset - 1) this.line++;
    this.lineOffset = offset + 1;
  }

  private positionOf(at: number): Position {
    const offset = this.chunkOffset + at;
    return { offset, line: this.line, column: offset - this.lineOffset + 1 };
  }
}

function describeStray(character: string): string {
  if (character === ')') return 'this ) closes nothing';
  return `expected ( to start a command${'/#-%'.includes(character) ? '; a comment starts with ;' : ''}`;
}
