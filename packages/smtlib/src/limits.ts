import { MAX_DIGITS } from '@dpllt/core';

/** Bounds on a script, far above real use. They turn a runaway input into a prompt refusal. */
export const LIMITS = {
  /** Characters in one command. */
  commandLength: 256 * 2 ** 20,
  /** Open parentheses in a term. */
  nesting: 5_000_000,
  /** Distinct terms alive at once. */
  terms: 10_000_000,
  /** Terms that one command builds by expanding defined functions. */
  expansion: 1_000_000,
  /** Digits of a number, written or computed from constants. */
  digits: MAX_DIGITS,
  /** Sort symbols in a sort, with its definitions expanded. */
  sortSize: 1_000,
  /** Levels of the assertion stack. */
  levels: 1_000_000,
} as const;

export function pastLimit(limit: keyof typeof LIMITS, unit: string): string {
  return `past the limit of ${LIMITS[limit]} ${unit}`;
}
