import { SortError } from '@dpllt/core';

export type Verdict =
  | {
      /** 'trusted': every step is right, except that some lemmas come without a justification. */
      readonly status: 'verified' | 'trusted';
      /** The check-sat commands that are shown to be unsat, counted from 1. Of the others nothing is known. */
      readonly refuted: readonly number[];
      /** How many check-sat commands the problem has. */
      readonly queryCount: number;
      /** How many lemmas were taken on trust, by the theory that claims them. */
      readonly trusted: ReadonlyMap<string, number>;
    }
  | { readonly status: 'rejected'; readonly line: number; readonly reason: string };

/** A fault in the line that is being checked. */
export class Rejection extends Error {}

export function demand(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new Rejection(complaint);
}

/** Hands each line that is not blank to `read`, then asks `conclude`. A fault in either becomes the verdict. */
export function judge(text: string, read: (line: string) => void, conclude: () => Verdict): Verdict {
  if (typeof text !== 'string') throw new TypeError('a certificate is text: pass a string');
  let line = 0;
  try {
    for (const [content] of text.matchAll(/[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n/g)) {
      line++;
      const trimmed = content.trim();
      if (trimmed !== '') read(trimmed);
    }
    return conclude();
  } catch (error) {
    // A RangeError is a number or a table beyond what the JavaScript engine can hold.
    if (!(error instanceof Rejection || error instanceof SortError || error instanceof RangeError)) throw error;
    return { status: 'rejected', line: Math.max(line, 1), reason: error.message };
  }
}

export function unexpected(word: string | undefined, wanted: string): Rejection {
  return new Rejection(
    `expected ${wanted}, not ${word === undefined ? 'the end of the line' : JSON.stringify(word.slice(0, 40))}`,
  );
}
