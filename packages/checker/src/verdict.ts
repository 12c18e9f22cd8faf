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

/** The lines of a text, trimmed. */
export function* linesOf(text: string): Generator<string> {
  for (const [line] of text.matchAll(/[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n/g)) yield line.trim();
}

/** Hands each line to `read`, then asks `conclude`. A fault in any of the three becomes the verdict. */
export function judge<Line>(lines: Iterable<Line>, read: (line: Line) => void, conclude: () => Verdict): Verdict {
  let number = 1;
  try {
    for (const line of lines) {
      read(line);
      number++;
    }
    number = Math.max(number - 1, 1);
    return conclude();
  } catch (error) {
    // A RangeError is a number or a table beyond what the JavaScript engine can hold.
    if (!(error instanceof Rejection || error instanceof SortError || error instanceof RangeError)) throw error;
    return { status: 'rejected', line: number, reason: error.message };
  }
}

export function unexpected(word: string | undefined, wanted: string): Rejection {
  return new Rejection(
    `expected ${wanted}, not ${word === undefined ? 'the end of the line' : JSON.stringify(word.slice(0, 40))}`,
  );
}
