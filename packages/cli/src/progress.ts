import type { Rational } from '@dpllt/core';
import type { Standing } from '@dpllt/solver/script';

/** The line that a terminal shows during a long check. It must fit in 80 columns, or it cannot be cleared. */
export function progressLine(seconds: number, statistics: Record<string, number>, standing?: Standing): string {
  const { conflicts = 0, decisions = 0 } = statistics;
  const state = standing ? describeStanding(standing) : `${conflicts} conflicts, ${decisions} decisions`;
  return `${seconds.toFixed(0)} s, ${state} (Ctrl-C gives up)`;
}

function describeStanding({ value, bound }: Standing): string {
  if (!bound) return `best ${rounded(value)}, no bound yet`;
  const gap = value.isZero() ? '' : `, gap ${(100 * value.sub(bound).div(value).abs().toNumber()).toFixed(1)}%`;
  return `best ${rounded(value)}, bound ${rounded(bound)}${gap}`;
}

function rounded(number: Rational): string {
  return `${Number(number.toNumber().toPrecision(9))}`;
}
