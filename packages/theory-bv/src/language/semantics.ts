import { ones, powerOfTwo, signed, wrap } from './bits.js';

/** The widths of the two arguments, and the indices. What a symbol lacks is 0. */
export interface Shape {
  readonly width: number;
  readonly otherWidth: number;
  readonly indices: readonly number[];
}

export interface Semantics {
  /** Two bit-vectors have one width, except in `'any two'`. */
  readonly takes: 'one' | 'two' | 'any two' | 'Int';
  readonly indexCount?: number;
  /** A width, or another sort. */
  readonly gives: 'Bool' | 'Int' | ((shape: Shape) => number);
  /** A bit-vector comes as a number without a sign. The result need not be wrapped to its width. */
  compute(a: bigint, b: bigint, shape: Shape): bigint | boolean;
}

type Compute<Result> = (a: bigint, b: bigint, width: number) => Result;

const sameWidth = ({ width }: Shape): number => width;

function word(takes: 'one' | 'two', compute: Compute<bigint>, gives = sameWidth): Semantics {
  return { takes, gives, compute: (a, b, { width }) => compute(a, b, width) };
}

function predicate(compute: Compute<boolean>, takes: 'one' | 'two' = 'two'): Semantics {
  return { takes, gives: 'Bool', compute: (a, b, { width }) => compute(a, b, width) };
}

function withSigns<Result>(compute: Compute<Result>): Compute<Result> {
  return (a, b, width) => compute(signed(a, width), signed(b, width), width);
}

function overflowsSigned(compute: Compute<bigint>): Compute<boolean> {
  return withSigns((a, b, width) => signed(compute(a, b, width), width) !== compute(a, b, width));
}

function indexed(
  gives: (width: number, index: number) => number,
  compute: (a: bigint, width: number, index: number) => bigint,
): Semantics {
  return {
    takes: 'one',
    indexCount: 1,
    gives: ({ width, indices }) => gives(width, indices[0]),
    compute: (a, _, { width, indices }) => compute(a, width, indices[0]),
  };
}

function rotateLeft(a: bigint, width: number, distance: number): bigint {
  return (a << BigInt(distance % width)) | (a >> BigInt(width - (distance % width)));
}

const atMost = (amount: bigint, width: number): bigint => (amount < width ? amount : BigInt(width));
const oneBit = (): number => 1;
const unchanged = (width: number): number => width;
const extended = (width: number, extra: number): number => width + extra;

/** Every symbol of the theory with its meaning, straight from the standard. Models are checked by these alone. */
export const SEMANTICS = {
  bvnot: word('one', (a) => ~a),
  bvand: word('two', (a, b) => a & b),
  bvor: word('two', (a, b) => a | b),
  bvxor: word('two', (a, b) => a ^ b),
  bvnand: word('two', (a, b) => ~(a & b)),
  bvnor: word('two', (a, b) => ~(a | b)),
  bvxnor: word('two', (a, b) => ~(a ^ b)),
  bvcomp: word('two', (a, b) => BigInt(a === b), oneBit),
  bvredor: word('one', (a) => BigInt(a !== 0n), oneBit),
  bvredand: word('one', (a, _, width) => BigInt(a === ones(width)), oneBit),

  bvneg: word('one', (a) => -a),
  bvadd: word('two', (a, b) => a + b),
  bvsub: word('two', (a, b) => a - b),
  bvmul: word('two', (a, b) => a * b),
  bvudiv: word('two', (a, b) => (b === 0n ? -1n : a / b)),
  bvurem: word('two', (a, b) => (b === 0n ? a : a % b)),
  bvsdiv: word(
    'two',
    withSigns((a, b) => (b !== 0n ? a / b : a < 0n ? 1n : -1n)),
  ),
  bvsrem: word(
    'two',
    withSigns((a, b) => (b === 0n ? a : a % b)),
  ),
  bvsmod: word(
    'two',
    withSigns((a, b) => (b === 0n ? a : ((a % b) + b) % b)),
  ),

  bvshl: word('two', (a, b, width) => a << atMost(b, width)),
  bvlshr: word('two', (a, b, width) => a >> atMost(b, width)),
  bvashr: word('two', (a, b, width) => signed(a, width) >> atMost(b, width)),

  concat: {
    takes: 'any two',
    gives: ({ width, otherWidth }) => width + otherWidth,
    compute: (a, b, { otherWidth }) => (a << BigInt(otherWidth)) | b,
  },
  extract: {
    takes: 'one',
    indexCount: 2,
    gives: ({ indices: [high, low] }) => high - low + 1,
    compute: (a, _, { indices }) => a >> BigInt(indices[1]),
  },
  zero_extend: indexed(extended, (a) => a),
  sign_extend: indexed(extended, signed),
  repeat: indexed(
    (width, count) => width * count,
    (a, width, count) => a * (ones(width * count) / ones(width)),
  ),
  rotate_left: indexed(unchanged, rotateLeft),
  rotate_right: indexed(unchanged, (a, width, distance) => rotateLeft(a, width, width - (distance % width))),

  bvult: predicate((a, b) => a < b),
  bvule: predicate((a, b) => a <= b),
  bvugt: predicate((a, b) => a > b),
  bvuge: predicate((a, b) => a >= b),
  bvslt: predicate(withSigns((a, b) => a < b)),
  bvsle: predicate(withSigns((a, b) => a <= b)),
  bvsgt: predicate(withSigns((a, b) => a > b)),
  bvsge: predicate(withSigns((a, b) => a >= b)),

  bvnego: predicate(
    overflowsSigned((a) => -a),
    'one',
  ),
  bvuaddo: predicate((a, b, width) => a + b >= powerOfTwo(width)),
  bvusubo: predicate((a, b) => a < b),
  bvumulo: predicate((a, b, width) => a * b >= powerOfTwo(width)),
  bvsaddo: predicate(overflowsSigned((a, b) => a + b)),
  bvssubo: predicate(overflowsSigned((a, b) => a - b)),
  bvsmulo: predicate(overflowsSigned((a, b) => a * b)),
  bvsdivo: predicate(overflowsSigned((a, b) => (b === 0n ? 0n : a / b))),

  ubv_to_int: { takes: 'one', gives: 'Int', compute: (a) => a },
  sbv_to_int: { takes: 'one', gives: 'Int', compute: (a, _, { width }) => signed(a, width) },
  int_to_bv: {
    takes: 'Int',
    indexCount: 1,
    gives: ({ indices }) => indices[0],
    compute: (a, _, { indices }) => wrap(a, indices[0]),
  },
} satisfies Record<string, Semantics>;

export type Name = keyof typeof SEMANTICS;
