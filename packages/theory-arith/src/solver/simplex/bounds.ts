import { IntStack, grown } from '@dpllt/core';
import type { DeltaRational } from './delta.js';

/** One end of a variable's range: 2 · variable for the lower, and one more for the upper. `side ^ 1` is the other end. */
export type Side = number;

export const NO_SIDE: Side = -1;

export function sideOf(variable: number, isUpper: boolean): Side {
  return isUpper ? 2 * variable + 1 : 2 * variable;
}

export function isUpperSide(side: Side): boolean {
  return (side & 1) === 1;
}

/** The direction in which a side lies: 1 for an upper one, -1 for a lower one. */
export function directionOf(side: Side): number {
  return 2 * (side & 1) - 1;
}

const NONE = -1;

/**
 * The asserted bounds, as a stack of entries in which each tightens an earlier one on its side. `current[side]` is 1 +
 * the newest entry for a side, or 0. A checkpoint is just the stack's height.
 */
export class Bounds {
  current = new Int32Array(0);
  /** By side with a bound: its real part as a double, times the side's direction. */
  reach = new Float64Array(0);
  /** Counts each push and pop. */
  changes = 0;
  private readonly sides = new IntStack();
  private readonly reasons = new IntStack();
  private readonly replaced = new IntStack();
  private readonly values: DeltaRational[] = [];

  reserve(variableCount: number): void {
    this.current = grown(this.current, 2 * variableCount);
    this.reach = grown(this.reach, 2 * variableCount);
  }

  get height(): number {
    return this.sides.size;
  }

  has(side: Side): boolean {
    return this.current[side] !== 0;
  }

  hasAny(variable: number): boolean {
    return (this.current[2 * variable] | this.current[2 * variable + 1]) !== 0;
  }

  at(side: Side): DeltaRational | undefined {
    const entry = this.current[side] - 1;
    return entry === NONE ? undefined : this.values[entry];
  }

  /** The value within a variable's bounds that is nearest to a given one. */
  clamp(variable: number, value: DeltaRational): DeltaRational {
    const [lower, upper] = [this.at(sideOf(variable, false)), this.at(sideOf(variable, true))];
    return lower && value.compare(lower) < 0 ? lower : upper && value.compare(upper) > 0 ? upper : value;
  }

  /** The reason of a side that has a bound. */
  reasonAt(side: Side): number {
    return this.reasons.items[this.current[side] - 1];
  }

  /** The side of an entry, counted from the bottom of the stack. */
  sideOfEntry(entry: number): Side {
    return this.sides.items[entry];
  }

  push(side: Side, value: DeltaRational, reason: number): void {
    this.changes++;
    this.values[this.height] = value;
    this.sides.push(side);
    this.reasons.push(reason);
    this.replaced.push(this.current[side]);
    this.current[side] = this.height;
    this.reach[side] = directionOf(side) * value.roughReal;
  }

  /** Retracts the newest bound, and returns its side. */
  pop(): Side {
    this.changes++;
    const side = this.sides.pop();
    this.current[side] = this.replaced.pop();
    this.reasons.pop();
    if (this.has(side)) this.reach[side] = directionOf(side) * this.at(side)!.roughReal;
    return side;
  }
}
