// What the operations on strings compute.
import { Automata } from '../regex/derivatives.js';
import { type Pattern, compile } from './patterns.js';
import { type Chars, expectShort } from './word.js';

export const DIGIT_ZERO = 0x30;
export const DOLLAR = 0x24;

export function join(pieces: readonly Chars[]): Chars {
  expectShort(pieces.reduce((length, piece) => length + piece.length, 0));
  return pieces.flat();
}

export function occursAt(text: Chars, part: Chars, start: number): boolean {
  return start >= 0 && start + part.length <= text.length && part.every((char, i) => text[start + i] === char);
}

export function indexOf(text: Chars, part: Chars, from: number): number {
  for (let at = from; at >= 0 && at + part.length <= text.length; at++) if (occursAt(text, part, at)) return at;
  return -1;
}

export function substring(text: Chars, start: number, length: number): Chars {
  return start < 0 || length <= 0 ? [] : text.slice(start, start + length);
}

export function isBefore(left: Chars, right: Chars): boolean {
  const at = left.findIndex((char, i) => char !== right[i]);
  return at < 0 ? left.length < right.length : at < right.length && left[at] < right[at];
}

export function toInteger(text: Chars): bigint {
  const digits = text.map((char) => char - DIGIT_ZERO);
  return digits.length > 0 && digits.every((digit) => digit >= 0 && digit <= 9) ? BigInt(digits.join('')) : -1n;
}

/** Where the match that begins at a position ends, if one does. */
type Matcher = (start: number) => number | undefined;

export function wordMatcher(text: Chars, part: Chars): Matcher {
  return (start) => (occursAt(text, part, start) ? start + part.length : undefined);
}

/** Finds the shortest match of at least `least` characters. */
export function patternMatcher(text: Chars, pattern: Pattern, least: number): Matcher {
  const automata = new Automata();
  const regex = compile(pattern, automata);
  return (start) => {
    for (let [state, end] = [regex, start]; state !== automata.none; state = automata.derive(state, text[end++])) {
      if (state.isNullable && end - start >= least) return end;
      if (end === text.length) break;
    }
    return undefined;
  };
}

export function replaceFirst(text: Chars, match: Matcher, substitute: Chars): Chars {
  for (let start = 0; start <= text.length; start++) {
    const end = match(start);
    if (end !== undefined) return join([text.slice(0, start), substitute, text.slice(end)]);
  }
  return text;
}

/** The text from a position on, with each match replaced. An empty match is followed by the character that it precedes. */
export function replaceEach(
  text: Chars,
  match: Matcher,
  substitute: (start: number, end: number) => Chars,
  from = 0,
): Chars {
  const pieces: Chars[] = [];
  for (let start = from, length = 0; start >= 0 && start <= text.length;) {
    const end = match(start) ?? -1;
    if (end >= 0) expectShort((length += pieces[pieces.push(substitute(start, end)) - 1].length));
    if (end <= start) pieces.push(text.slice(start, start + 1));
    start = Math.max(end, start + 1);
  }
  return join(pieces);
}

/** The characters that stand for the text before the match, the match and the text after it, when they follow a $. */
export const PLACEHOLDERS: Chars = [0x60, 0x26, 0x27];

/** A replacement string of JavaScript, as constant pieces and positions in `PLACEHOLDERS`. */
export function piecesOf(template: Chars): (Chars | number)[] {
  const pieces: (number[] | number)[] = [[]];
  for (let i = 0; i < template.length; i++) {
    const next = template[i] === DOLLAR ? template[i + 1] : -1;
    if (PLACEHOLDERS.includes(next)) pieces.push(PLACEHOLDERS.indexOf(next), []);
    else (pieces.at(-1) as number[]).push(template[i]);
    if (next === DOLLAR || PLACEHOLDERS.includes(next)) i++;
  }
  return pieces;
}

export function expand(template: Chars, context: readonly Chars[]): Chars {
  return join(piecesOf(template).map((piece) => (typeof piece === 'number' ? context[piece] : piece)));
}
