import type { Budget } from '@dpllt/core';

/** A procedure has used up its allowance. */
export class Exhausted extends Error {
  override readonly name = 'Exhausted';
}

const EFFORT_PER_POLL = 200;

/** Counts effort in estimated microseconds. Unlike time, it is the same in every run. */
export class Meter {
  spent = 0;
  private nextPoll = EFFORT_PER_POLL;

  constructor(
    readonly allowance: number,
    private readonly budget?: Budget,
  ) {}

  /** Throws `Exhausted` past the allowance, and an `Interrupt` when the check must end. */
  spend(effort: number): void {
    this.spent += effort;
    if (this.spent < this.nextPoll) return;
    if (this.spent > this.allowance) throw new Exhausted();
    this.nextPoll = this.spent + EFFORT_PER_POLL;
    this.budget?.enforce();
  }
}

/** The number of bits of a number's magnitude, or up to three more. */
export function bitLength(value: bigint): number {
  const rough = Math.abs(Number(value));
  return rough === Infinity
    ? 4 * (value < 0n ? -value : value).toString(16).length
    : Math.ceil(Math.log2(rough + 1)) + 1;
}

/** The effort of multiplying two numbers of so many bits, and adding the result to a third. */
export function productEffort(bits: number, otherBits = bits): number {
  return 0.08 + (bits + otherBits) / 16_000 + (Math.max(bits, otherBits) * Math.min(bits, otherBits, 8000)) / 3e6;
}
