import type { Task } from '@dpllt/core';
import { FALSE, type Gates, TRUE, type Wire, not } from './gates.js';

/** The bits of a number, lowest first. */
export type Word = readonly Wire[];

export function constantWord(value: bigint, width: number): Word {
  const digits = value.toString(2);
  const word = filled(FALSE, width);
  for (let i = 0; i < digits.length; i++) if (digits[digits.length - 1 - i] === '1') word[i] = TRUE;
  return word;
}

export function filled(wire: Wire, width: number): Wire[] {
  return new Array<Wire>(width).fill(wire);
}

export function isConstant(word: Word): boolean {
  return word.every((wire) => wire <= TRUE);
}

/** From the top down, so that comparisons of one word with many small constants share the test of its high bits. */
export function equal(gates: Gates, a: Word, b: Word): Wire {
  let all = TRUE;
  for (let i = a.length - 1; i >= 0 && all !== FALSE; i--) all = gates.and(all, not(gates.xor(a[i], b[i])));
  return all;
}

/** The borrow of a - b, in the same gates as that subtraction. */
export function below(gates: Gates, a: Word, b: Word): Wire {
  let borrow = FALSE;
  for (let i = 0; i < a.length; i++) borrow = gates.majority(not(a[i]), b[i], borrow);
  return borrow;
}

export function withSignFlipped(word: Word): Word {
  return word.with(-1, not(word.at(-1)!));
}

export function select(gates: Gates, condition: Wire, then: Word, otherwise: Word): Word {
  return then.map((wire, i) => gates.ite(condition, wire, otherwise[i]));
}

export function add(gates: Gates, a: Word, b: Word): Word {
  const sum = a.slice();
  accumulate(gates, sum, b, 0, FALSE);
  return sum;
}

export function subtract(gates: Gates, a: Word, b: Word): Word {
  const difference = a.slice();
  accumulate(gates, difference, b, 0, TRUE);
  return difference;
}

/** A ripple-carry adder: adds or subtracts `operand`, shifted left by `offset`, in place. Returns the last carry. */
function accumulate(gates: Gates, total: Wire[], operand: Word, offset: number, isSubtraction: Wire): Wire {
  let carry = isSubtraction;
  for (let i = offset; i < total.length; i++) {
    const before = total[i];
    const bit = operand[i - offset] ^ isSubtraction;
    total[i] = gates.xor(gates.xor(before, bit), carry);
    carry = gates.majority(before, bit, carry);
  }
  return carry;
}

/** A barrel shifter towards the low end. `fill` comes in at the top. */
export function* shiftRight(gates: Gates, word: Word, amount: Word, fill: Wire): Task<Word> {
  let shifted = word;
  let isTooFar = FALSE;
  for (let stage = 0; stage < amount.length; stage++) {
    const distance = 2 ** stage;
    if (distance >= word.length) {
      isTooFar = gates.or(isTooFar, amount[stage]);
      continue;
    }
    shifted = select(gates, amount[stage], shifted.slice(distance).concat(filled(fill, distance)), shifted);
    yield;
  }
  return select(gates, isTooFar, filled(fill, word.length), shifted);
}

/** One row of a multiplier: the other factor, shifted by `offset`, is added or subtracted if `enable` holds. */
interface Row {
  readonly offset: number;
  readonly enable: Wire;
  readonly isSubtraction: Wire;
}

/** In a constant, a run of three or more ones takes just two rows: 0111 is 1000 - 0001. */
function rowsOf(factor: Word): Row[] {
  const rows: Row[] = [];
  const mayRecode = isConstant(factor);
  for (let offset = 0; offset < factor.length; offset++) {
    if (factor[offset] === FALSE) continue;
    let end = offset + 1;
    while (mayRecode && factor[end] === TRUE) end++;
    const isRun = end - offset >= 3;
    rows.push({ offset, enable: factor[offset], isSubtraction: isRun ? TRUE : FALSE });
    if (!isRun) continue;
    if (end < factor.length) rows.push({ offset: end, enable: TRUE, isSubtraction: FALSE });
    offset = end;
  }
  return rows;
}

/** The rows come from a constant factor, or else from the one that needs fewer. */
function planProduct(a: Word, b: Word): [rows: Row[], other: Word] {
  const [rowsOfA, rowsOfB] = [rowsOf(a), rowsOf(b)];
  const takesA = !isConstant(b) && (isConstant(a) || rowsOfA.length < rowsOfB.length);
  return takesA ? [rowsOfA, b] : [rowsOfB, a];
}

/** About how many full adders the product takes. */
export function productCost(a: Word, b: Word): number {
  const [rows, other] = planProduct(a, b);
  const length = lengthOf(other);
  return rows.reduce((cost, { offset }) => cost + Math.min(length, a.length - offset), 0);
}

export function* multiply(gates: Gates, a: Word, b: Word): Task<Word> {
  const [rows, other] = planProduct(a, b);
  const product = filled(FALSE, a.length);
  for (const { offset, enable, isSubtraction } of rows) {
    const row = other.slice(0, a.length - offset).map((wire) => gates.and(enable, wire));
    accumulate(gates, product, row, offset, isSubtraction);
    yield;
  }
  return product;
}

/** The number of bits up to the highest that may be set. */
function lengthOf(word: Word): number {
  return word.findLastIndex((wire) => wire !== FALSE) + 1;
}

/** About how many full adders the division takes. */
export function divisionCost(dividend: Word, divisor: Word): number {
  const steps = lengthOf(dividend);
  const span = Math.min(steps, lengthOf(divisor));
  return steps * span - (span * span) / 2;
}

/**
 * Long division. After k steps the remainder has k bits at most, and never more than the divisor, so the subtractors are
 * no wider. A zero divisor fits every time, which gives the quotient of all ones that SMT-LIB asks for.
 */
export function* divide(gates: Gates, dividend: Word, divisor: Word): Task<[quotient: Word, remainder: Word]> {
  const width = dividend.length;
  const span = lengthOf(divisor);
  /** By k: whether the divisor is below 2^k. */
  const isShort = filled(TRUE, width + 1);
  for (let k = span - 1; k >= 0; k--) isShort[k] = gates.and(isShort[k + 1], not(divisor[k]));
  const quotient = filled(isShort[0], width);
  let remainder: Word = [];
  for (let i = lengthOf(dividend) - 1; i >= 0; i--) {
    const partial = [dividend[i], ...remainder];
    const difference = partial.slice();
    quotient[i] = gates.and(accumulate(gates, difference, divisor, 0, TRUE), isShort[partial.length]);
    remainder = select(gates, quotient[i], difference, partial).slice(0, span);
    yield;
  }
  const high = dividend.slice(remainder.length).map((wire) => gates.and(isShort[0], wire));
  return [quotient, remainder.concat(high)];
}
