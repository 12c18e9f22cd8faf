import { IndexedSortFamily, Rational, type Sort, SortError, type Term, type Value } from '@dpllt/core';
import { wrap } from './bits.js';

export const MAX_WIDTH = 65_536;

/** `BIT_VEC.at(width)`. Its values are the whole numbers from 0 up to 2^width - 1. */
export const BIT_VEC: IndexedSortFamily = new IndexedSortFamily('BitVec', 1, (width) => {
  expectWidth(width);
  let members: Rational[] | undefined;
  return {
    size: 2 ** width,
    get members() {
      return (members ??= Array.from({ length: 2 ** width }, (_, value) => Rational.from(value)));
    },
    defaultValue: () => Rational.ZERO,
    sample: (source) => Rational.from(wrap(BigInt(source.integer(-4, 4)), width)),
    format: (value) => formatBits(numberIn(value), width),
  };
});

export function expectWidth(width: number): void {
  if (Number.isInteger(width) && width >= 1 && width <= MAX_WIDTH) return;
  throw new SortError(`a bit-vector has from 1 to ${MAX_WIDTH} bits, not ${width}`);
}

/** In hexadecimal where the width allows it, as Z3 prints. */
function formatBits(value: bigint, width: number): string {
  if (width % 4 === 0) return `#x${value.toString(16).padStart(width / 4, '0')}`;
  return `#b${value.toString(2).padStart(width, '0')}`;
}

export function isBitVec(sort: Sort): boolean {
  return sort.family === BIT_VEC;
}

export function widthOf(term: Term): number {
  return term.sort.indices[0];
}

export function numberIn(value: Value): bigint {
  return (value as Rational).numerator;
}

/** The number that a bit-vector term is, if it is one. */
export function constantOf(term: Term): bigint | undefined {
  return term.value === undefined ? undefined : numberIn(term.value);
}
