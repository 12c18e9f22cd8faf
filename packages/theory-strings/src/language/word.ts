import { type Element, Sort, SortError, type Term, Unsupported, type Value } from '@dpllt/core';
import { ALPHABET_SIZE } from '../regex/char-set.js';

/** The characters of a string. A JavaScript string could not tell a pair of surrogates from the character that it encodes. */
export type Chars = readonly number[];

export const MAX_LENGTH = 1_000_000;

export function expectShort(length: number): void {
  if (length > MAX_LENGTH) throw new Unsupported(`this string is past the limit of ${MAX_LENGTH} characters`);
}

/** The value of a string. */
export class Word implements Element {
  private spelling: string | undefined = undefined;

  constructor(readonly chars: Chars) {
    expectShort(chars.length);
  }

  get text(): string {
    return (this.spelling ??= `"${this.chars.map(spell).join('')}"`);
  }
}

export const EMPTY_WORD: Word = new Word([]);

function spell(char: number): string {
  if (char < 0x20 || char > 0x7e || char === 0x5c) return `\\u{${char.toString(16)}}`;
  return char === 0x22 ? '""' : String.fromCharCode(char);
}

/** A literal of a script, with its quotes. A backslash that begins none of the standard's escapes stands for itself. */
export function readLiteral(spelling: string): Word {
  const pieces = spelling.slice(1, -1).matchAll(/\\u([\da-fA-F]{4})|\\u\{([0-2]?[\da-fA-F]{1,4})\}|""|[^]/gu);
  const chars = Array.from(pieces, ([piece, plain, braced]) =>
    (plain ?? braced) ? parseInt(plain ?? braced, 16) : piece.codePointAt(0)!,
  );
  return wordIn(STRING, chars);
}

/** Throws a `SortError` for a character that the sort lacks. */
export function wordIn(sort: Sort, chars: Chars): Word {
  const size = alphabetSize(sort);
  const odd = chars.find((char) => char >= size);
  if (odd === undefined) return new Word(chars);
  throw new SortError(`the characters of a ${sort} end at #x${(size - 1).toString(16)}, before #x${odd.toString(16)}`);
}

export function codeUnitsOf(text: string): number[] {
  return Array.from({ length: text.length }, (_, i) => text.charCodeAt(i));
}

export function charsIn(value: Value): Chars {
  return (value as Word).chars;
}

/** The characters of a string term that is a value. */
export function constantOf({ value }: Term): Chars | undefined {
  return value instanceof Word ? value.chars : undefined;
}

function stringSort(name: string, format: (value: Value) => string): Sort {
  return new Sort(name, {
    defaultValue: () => EMPTY_WORD,
    isInfinite: true,
    wantsClosure: true,
    format,
    sample: (source) => new Word(Array.from({ length: source.integer(0, 2) }, () => source.integer(0x61, 0x62))),
  });
}

export const STRING: Sort = stringSort('String', (value) => (value as Word).text);

/** JavaScript's strings. They have the same operations, but only the characters that are UTF-16 code units. */
export const UTF16_STRING: Sort = stringSort('Utf16String', (value) => `(str.utf16 ${(value as Word).text})`);

export function isString(sort: Sort): boolean {
  return sort === STRING || sort === UTF16_STRING;
}

export function alphabetSize(sort: Sort): number {
  return sort === UTF16_STRING ? 0x10000 : ALPHABET_SIZE;
}
