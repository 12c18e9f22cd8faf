import type { Rational } from '@dpllt/core';
import type { Standing } from '@dpllt/solver/script';
import { writeDiagnostic } from './system.js';

const CLEAR_LINE = '\r\x1b[K';

/** The last line of a terminal. What it shows must fit in 80 columns, or it cannot be cleared. */
export class ProgressLine {
  private isShown = false;

  /** Returns false if standard error is no terminal. */
  show(text: string): boolean {
    this.isShown ||= process.getBuiltinModule('node:tty').isatty(2);
    if (this.isShown) writeDiagnostic(CLEAR_LINE + text);
    return this.isShown;
  }

  clear(): void {
    if (this.isShown) writeDiagnostic(CLEAR_LINE);
    this.isShown = false;
  }
}

/** What a terminal shows during a long check. A text in place of the standing is shown as it is. */
export function progressLine(
  seconds: number,
  statistics: Record<string, number>,
  standing?: Standing | string,
): string {
  const { conflicts = 0, decisions = 0 } = statistics;
  const state =
    typeof standing === 'object'
      ? describeStanding(standing)
      : (standing ?? `${conflicts} conflicts, ${decisions} decisions`);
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
