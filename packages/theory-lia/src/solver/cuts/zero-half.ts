import type { Row } from '@dpllt/theory-arith';
import { identityOf } from './distances.js';
import { type Point, type Range, TOLERANCE, isNearerUpper, slackOf } from './point.js';
import { roundBy } from './rounding.js';

const MAX_ROWS = 1500;
const MAX_CUTS = 100;
/** A sum that loses more than this is not worth a cut. */
const MAX_LOSS = 0.9;

/** A sum of rows, modulo 2. */
interface Parity {
  /** A bit for each column that is off its bounds and has an odd coefficient, and then one for each row in the sum. */
  readonly bits: Int32Array;
  /** Whether the limit is odd, with all columns measured from their nearer bounds. */
  isOdd: boolean;
  /** At least the slack of its rows together. */
  slack: number;
  size: number;
  isPivot: boolean;
}

/**
 * If a sum of rows has even coefficients and an odd limit, half of it can be rounded down (Caprara and Fischetti): odd
 * cycles are the usual case. The cut is violated if the rows' slack and the columns that stay odd lose less than 1
 * together. Such sums are sought by Gaussian elimination modulo 2, from the column that would lose most.
 */
export function* zeroHalfCuts(point: Point): Generator<Row | undefined> {
  const lossOf = (column: number): number => slackOf(point.columns[column]);
  const isInner = (column: number): boolean => lossOf(column) > TOLERANCE;
  const rows = point.rows
    .filter((row): row is Range => row?.isInteger === true && slackOf(row) < MAX_LOSS && row.columns.some(isInner))
    .sort((a, b) => slackOf(a) - slackOf(b))
    .slice(0, MAX_ROWS);
  const inner = [...new Set(rows.flatMap(({ columns }) => columns.filter(isInner)))];
  inner.sort((a, b) => lossOf(b) - lossOf(a));
  const bitOf = new Map(inner.map((column, bit) => [column, bit]));
  const losses = [...inner.map(lossOf), ...rows.map(slackOf)];
  const sums = rows.map((row, position) => parityOf(row, inner.length + position, losses.length, bitOf, point));

  const found = new Map<string, { members: number[]; loss: number }>();
  const record = ({ bits, isOdd }: Parity): void => {
    const set = isOdd ? bitsWithin(bits, losses) : undefined;
    if (!set) return;
    const members = set.filter((bit) => bit >= inner.length).map((bit) => bit - inner.length);
    found.set(members.join(), { members, loss: set.reduce((sum, bit) => sum + losses[bit] + 1e-3, 0) });
  };
  sums.forEach(record);
  for (let bit = 0; bit < inner.length && found.size < 10 * MAX_CUTS; bit++) {
    eliminate(sums, bit).forEach(record);
    yield undefined;
  }
  for (const { members } of [...found.values()].sort((a, b) => a.loss - b.loss).slice(0, MAX_CUTS)) {
    const summed = members.map((member) => rows[member]);
    const identity = identityOf(
      summed,
      summed.map((row) => (isNearerUpper(row) ? 1 : -1)),
      point,
    );
    yield identity && roundBy(identity, 2, point);
  }
}

function parityOf(row: Range, ownBit: number, width: number, bitOf: Map<number, number>, point: Point): Parity {
  const isOddAtLimit = (range: Range): boolean => (isNearerUpper(range) ? range.upper : range.lower) % 2 !== 0;
  const bits = new Int32Array((width + 31) >> 5);
  let isOdd = isOddAtLimit(row);
  bits[ownBit >> 5] |= 1 << ownBit;
  row.columns.forEach((column, k) => {
    if (row.coefficients[k] % 2 === 0) return;
    if (isOddAtLimit(point.columns[column])) isOdd = !isOdd;
    const bit = bitOf.get(column);
    if (bit !== undefined) bits[bit >> 5] |= 1 << bit;
  });
  return { bits, isOdd, slack: Math.max(0, slackOf(row)), size: 1, isPivot: false };
}

/** Adds the tightest sum that has a bit to the others that have it, and returns those. */
function eliminate(sums: readonly Parity[], bit: number): Parity[] {
  const having = sums.filter(({ bits, isPivot }) => !isPivot && (bits[bit >> 5] & (1 << bit)) !== 0);
  if (having.length === 0) return having;
  const costOf = ({ slack, size }: Parity): number => slack + TOLERANCE * size;
  const pivot = having.reduce((best, sum) => (costOf(sum) < costOf(best) ? sum : best));
  pivot.isPivot = true;
  const others = having.filter((sum) => sum !== pivot);
  for (const sum of others) {
    for (let word = 0; word < sum.bits.length; word++) sum.bits[word] ^= pivot.bits[word];
    sum.isOdd = sum.isOdd !== pivot.isOdd;
    sum.slack += pivot.slack;
    sum.size += pivot.size;
  }
  return others;
}

/** The bits that are set, unless they lose too much. */
function bitsWithin(bits: Int32Array, losses: readonly number[]): number[] | undefined {
  const set: number[] = [];
  let loss = 0;
  for (let word = 0; word < bits.length; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
      const bit = 32 * word + 31 - Math.clz32(rest & -rest);
      if ((loss += losses[bit]) > MAX_LOSS) return undefined;
      set.push(bit);
    }
  }
  return set;
}
