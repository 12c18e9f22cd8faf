// Binary DRAT, as in drat-trim: a step is the byte 'a' or 'd', then its literals, then a zero. A literal is twice its
// variable, plus 1 if it is negated, in groups of seven bits from the lowest up; the top bit of a byte says that more follow.
import { Rejection, demand } from './verdict.js';

const ADD = 0x61;
const DELETE = 0x64;
const MAX_SCALE = 128 ** 6;

export interface DratStep {
  readonly isDeletion: boolean;
  readonly literals: readonly number[];
}

/** Text can start with 'd' too, but has no zero byte. */
export function isBinaryDrat(bytes: Uint8Array): boolean {
  return bytes[0] === ADD || (bytes[0] === DELETE && bytes.includes(0));
}

/** The steps in order, and then undefined if the bytes end within one. Throws a `Rejection` at a byte that is amiss. */
export function* binarySteps(bytes: Uint8Array): Generator<DratStep | undefined> {
  for (let at = 0; at < bytes.length; at++) {
    const isDeletion = bytes[at] === DELETE;
    if (!isDeletion && bytes[at] !== ADD) throw new Rejection(`expected 'a' or 'd' at offset ${at} of a binary proof`);
    const literals: number[] = [];
    for (let code = 0, scale = 1; bytes[++at] !== 0 || scale > 1;) {
      if (at >= bytes.length) return yield undefined;
      demand(scale <= MAX_SCALE, 'a literal is too large');
      code += (bytes[at] & 0x7f) * scale;
      scale *= 128;
      if (bytes[at] & 0x80) continue;
      demand(code > 1, 'there is no variable 0');
      literals.push(code % 2 === 0 ? code / 2 : (1 - code) / 2);
      code = 0;
      scale = 1;
    }
    yield { isDeletion, literals };
  }
}
