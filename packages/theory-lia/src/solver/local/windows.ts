import type { Random } from '@dpllt/core';
import type { Domain } from '../../simplify/domains.js';
import type { Range } from './circuit.js';

/** A domain with more values than this is searched only near 0, within these offsets. The lanes take turns. */
const MAX_VALUES = 256;
const OFFSETS: readonly Range[] = [
  [0, 2],
  [0, 3],
  [-1, 3],
  [-3, 5],
];

export const TRUTH_VALUES: Domain = { least: 0, most: 1 };
export const ALL_INTEGERS: Domain = { least: -Infinity, most: Infinity };

export function isSearchedFully({ least, most }: Domain): boolean {
  return most - least < MAX_VALUES;
}

/** The part of a domain in which a lane looks. That of the last lane covers the others. */
export function windowOf(domain: Domain, lane: number): Range {
  const { least, most } = domain;
  if (domain.listed || isSearchedFully(domain)) return [least, most];
  const [from, to] = OFFSETS[lane % OFFSETS.length];
  const centre = Math.max(least, Math.min(0, most - OFFSETS.at(-1)![1]));
  return [Math.max(least, centre + from), centre + to];
}

/** A value from a lane's window; in a range, one other than the present value. */
export function draw(domain: Domain, lane: number, present: number, random: Random): number {
  if (domain.listed) return domain.listed[random.below(domain.listed.length)];
  const [least, most] = windowOf(domain, lane);
  const value = least + random.below(most - least);
  return value === present ? most : value;
}
