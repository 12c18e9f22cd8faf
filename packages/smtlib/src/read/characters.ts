export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const LEFT_PARENTHESIS = 0x28;
export const RIGHT_PARENTHESIS = 0x29;
export const DIGIT_ZERO = 0x30;
export const DIGIT_NINE = 0x39;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const BACKSLASH = 0x5c;
export const BAR = 0x7c;

const ASCII_END = 0x80;
const END_OF_FILE_MARK = 0x1a;

/** Takes in what editors and web pages leave between words: no-break and zero-width spaces, byte-order marks. */
export function isBlank(code: number): boolean {
  if (code < ASCII_END) return code === SPACE || (code >= 0x09 && code <= CARRIAGE_RETURN) || code === END_OF_FILE_MARK;
  return code === 0xa0 || code === 0xfeff || (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000;
}

export function isLineBreak(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

const IN_WORD = new Uint8Array(ASCII_END).fill(1, SPACE + 1, ASCII_END - 1);
for (const code of [QUOTE, LEFT_PARENTHESIS, RIGHT_PARENTHESIS, SEMICOLON, BAR]) IN_WORD[code] = 0;

/** A word is a symbol, keyword or number. More is let in than SMT-LIB allows, so that errors show whole words. */
export function isInWord(code: number): boolean {
  return code < ASCII_END ? IN_WORD[code] === 1 : !isBlank(code);
}
