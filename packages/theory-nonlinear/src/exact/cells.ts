import { Rational } from '@dpllt/core';
import { type RealValue, compareReals } from '@dpllt/theory-arith';
import { simplestBetween } from '../algebra/fibre.js';
import { bitLength } from '../algebra/meter.js';
import type { Factor } from './projection.js';

/** Why there is no solution above a point: these conditions fail wherever these factors behave as they do there. */
export interface Reason {
  readonly factors: ReadonlySet<Factor>;
  readonly conditions: ReadonlySet<number>;
}

/** A root of a factor, or a place on one side of it and closer than any number. */
export interface End {
  readonly value: RealValue;
  readonly side: number;
  readonly factor: Factor;
}

/** A part of a line that a reason excludes: one root, or the open interval between two. A missing end is infinite. */
export interface Cell extends Reason {
  readonly lower: End | undefined;
  readonly upper: End | undefined;
}

type Place = Pick<End, 'value' | 'side'>;

function comparePlaces(a: Place, b: Place): number {
  return compareReals(a.value, b.value) || a.side - b.side;
}

export function covers({ lower, upper }: Cell, value: RealValue): boolean {
  const place = { value, side: 0 };
  return (!lower || comparePlaces(lower, place) <= 0) && (!upper || comparePlaces(place, upper) <= 0);
}

/** The cell around a sample that no root interrupts. Where factors share a root, the first one stands for it. */
export function cellAround(sample: RealValue, reason: Reason, roots: readonly Omit<End, 'side'>[]): Cell {
  let lower: End | undefined;
  let upper: End | undefined;
  for (const root of roots) {
    const order = compareReals(root.value, sample);
    if (order === 0) return { ...reason, lower: { ...root, side: 0 }, upper: { ...root, side: 0 } };
    if (order < 0 && (!lower || compareReals(root.value, lower.value) > 0)) lower = { ...root, side: 1 };
    if (order > 0 && (!upper || compareReals(root.value, upper.value) < 0)) upper = { ...root, side: -1 };
  }
  return { ...reason, lower, upper };
}

export function byLowerEnd({ lower: a }: Cell, { lower: b }: Cell): number {
  return a && b ? comparePlaces(a, b) : Number(a !== undefined) - Number(b !== undefined);
}

/**
 * Sweeps over cells in the order of their lower ends. Returns a value from each gap between them and, for when there
 * is none, as few of them as cover the line.
 */
export function sweep(cells: readonly Cell[]): { samples: RealValue[]; chain: Cell[] } {
  const samples: RealValue[] = [];
  const chain: Cell[] = [];
  /** The first place that the chain leaves open. */
  let open: Place | undefined;
  const isReached = ({ lower }: Cell): boolean => !lower || (open !== undefined && comparePlaces(lower, open) <= 0);
  for (let next = 0; ;) {
    if (next === cells.length || !isReached(cells[next])) {
      const start = cells.at(next)?.lower;
      if (open?.side === 0) samples.push(open.value);
      if (!open || !start || compareReals(open.value, start.value) < 0) {
        samples.push(simplestBetween(open?.value, start?.value));
        if (start?.side === 1) samples.push(start.value);
      }
      if (!start) return { samples, chain };
      open = start;
    }
    let longest = cells[next++];
    for (; next < cells.length && isReached(cells[next]); next++) {
      const { upper } = cells[next];
      if (longest.upper && (!upper || comparePlaces(upper, longest.upper) > 0)) longest = cells[next];
    }
    if (!longest.upper) return { samples, chain: [...chain, longest] };
    if (open && comparePlaces(longest.upper, open) < 0) continue;
    chain.push(longest);
    open = { value: longest.upper.value, side: longest.upper.side + 1 };
  }
}

/** Lower for the values that are cheaper to compute with. */
export function costOf(value: RealValue): number {
  if (!(value instanceof Rational)) return 1e6 * value.polynomial.length;
  return value.isInteger() ? bitLength(value.numerator) / 1e4 : bitLength(value.denominator);
}
