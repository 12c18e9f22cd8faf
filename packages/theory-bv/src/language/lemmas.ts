import { EQ, ITE, Rational, type Term } from '@dpllt/core';
import { ADD, DIV, INT, LE, MOD, MUL } from '@dpllt/theory-arith';
import { EXACT } from './symbols.js';
import { ones, powerOfTwo } from './bits.js';
import type { Builder } from './builder.js';
import { definitionOf } from './definitions.js';
import { nameOf } from './operators.js';
import { constantOf, widthOf } from './sort.js';

/*
 * The word-level lemmas, each a clause that holds whatever its subject's arguments are. The solver picks those that its
 * candidate model breaks, and the checker accepts just these.
 */

export type Lemma = readonly Term[];

/** The low bits of a product are cheap, and they settle its parity and much of its being zero. */
const LOW_BITS = 8;

/** Every lemma that has this subject. */
export function lemmasAbout(subject: Term, w: Builder): Lemma[] {
  const [x, y] = subject.args;
  if (subject.operator === EXACT) return [[subject]];
  if (subject.operator === EQ) return nameOf(x) === 'bvmul' && nameOf(y) === 'bvmul' ? [commuted(x, y, w)] : [];
  switch (nameOf(subject)) {
    case 'bvult':
      return sameOrder(x, y, w);
    case 'ubv_to_int':
      return [...conversionFacts(subject, w), structureOf(x, w) ?? sumOfBits(x, w)];
    case 'sbv_to_int':
    case 'int_to_bv':
      return conversionFacts(subject, w);
  }
  return approximations(subject, w);
}

/** What holds of a product or a division and needs no multiplier (after Niemetz, Preiner and Zohar, 2024). */
export function approximations(t: Term, w: Builder): Lemma[] {
  const [x, y] = t.args;
  const not = (formula: Term): Term => w.terms.not(formula);
  switch (nameOf(t)) {
    case 'bvmul': {
      const low = (term: Term): Term => w.slice(term, 0, Math.min(LOW_BITS, widthOf(t)));
      const isLarge = (term: Term): Term => w.neq(w.slice(term, widthOf(t) >> 1), 0n);
      const aboutFactor = (a: Term, b: Term): Lemma[] => [
        [w.neq(a, 0n), w.eq(t, 0n)],
        [w.neq(a, 1n), w.eq(t, b)],
        // The product ends in at least as many zeros as a factor.
        [w.eq(w.binary('bvand', w.binary('bvor', w.neg(a), a), t), t)],
        [not(w.bit(a, 0)), w.neq(t, 0n), w.eq(b, 0n)],
        [isLarge(a), isLarge(b), w.eq(a, 0n), w.ule(b, t)],
      ];
      return [...aboutFactor(x, y), ...aboutFactor(y, x), [w.eq(low(t), w.mul(low(x), low(y)))]];
    }
    case 'bvudiv':
      return [
        [w.neq(y, 0n), w.eq(t, -1n)],
        [w.neq(y, 1n), w.eq(t, x)],
        [not(w.ult(x, y)), w.eq(t, 0n)],
        [w.ult(x, y), w.neq(t, 0n)],
        [w.neq(x, y), w.eq(y, 0n), w.eq(t, 1n)],
        [w.ule(y, 1n), w.ule(t, w.binary('bvlshr', x, 1n))],
      ];
    case 'bvurem':
      return [
        [w.neq(y, 0n), w.eq(t, x)],
        [not(w.ult(x, y)), w.eq(t, x)],
        [w.eq(y, 0n), w.ult(t, y)],
        [w.ule(t, x)],
        [w.neq(x, y), w.eq(t, 0n)],
        [w.ult(x, y), w.ule(t, w.sub(x, y))],
      ];
  }
  return [];
}

/** Two products are equal if each has the other's factors, in the other order. */
export function commuted(a: Term, b: Term, w: Builder): Lemma {
  return [w.neq(a.args[0], b.args[1]), w.neq(a.args[1], b.args[0]), w.eq(a, b)];
}

const toInt = (x: Term, w: Builder): Term => w.apply('ubv_to_int', [x]);
const int = (value: bigint, { terms }: Builder): Term => terms.value(Rational.from(value), INT);

/** The range of an `ubv_to_int`; the other two conversions in terms of that one. */
export function conversionFacts(t: Term, w: Builder): Lemma[] {
  const { terms } = w;
  const [x] = t.args;
  if (nameOf(t) === 'int_to_bv') {
    return [[terms.eq(toInt(t, w), terms.apply(MOD, [x, int(powerOfTwo(widthOf(t)), w)]))]];
  }
  const width = widthOf(x);
  if (nameOf(t) === 'sbv_to_int') {
    const shifted = toInt(w.binary('bvxor', x, powerOfTwo(width - 1)), w);
    return [[terms.eq(t, terms.apply(ADD, [shifted, int(-powerOfTwo(width - 1), w)]))]];
  }
  return [[terms.apply(LE, [int(0n, w), t])], [terms.apply(LE, [t, int(ones(width), w)])]];
}

/** x < y as bit-vectors exactly if it is so as integers. */
export function sameOrder(x: Term, y: Term, w: Builder): Lemma[] {
  const { terms } = w;
  const isNotBelow = terms.apply(LE, [toInt(y, w), toInt(x, w)]);
  return [
    [w.ult(x, y), isNotBelow],
    [terms.not(w.ult(x, y)), terms.not(isNotBelow)],
  ];
}

/** A word's integer in terms of its arguments' integers, where that is linear. With the range it leaves one value. */
export function structureOf(word: Term, w: Builder): Lemma | undefined {
  const { terms } = w;
  const [x, y, z] = word.args;
  const modulus = powerOfTwo(widthOf(word));
  const is = (value: Term): Term => terms.eq(toInt(word, w), value);
  const plus = (a: Term, b: Term | bigint): Term => terms.apply(ADD, [a, typeof b === 'bigint' ? int(b, w) : b]);
  const times = (factor: bigint, part: Term): Term => terms.apply(MUL, [int(factor, w), toInt(part, w)]);
  const wrapped = (value: Term): Term => terms.apply(MOD, [value, int(modulus, w)]);
  const definition = definitionOf(word, w);
  if (definition) return [is(toInt(definition, w))];
  if (word.operator === ITE) return [is(terms.ite(x, toInt(y, w), toInt(z, w)))];
  const name = nameOf(word);
  switch (name) {
    case 'bvnot':
      return [is(plus(times(-1n, x), modulus - 1n))];
    case 'bvneg':
      return [is(times(-1n, x)), is(plus(times(-1n, x), modulus))];
    case 'bvadd':
      return [0n, -modulus].map((carry) => is(plus(plus(toInt(x, w), toInt(y, w)), carry)));
    case 'concat':
      return [is(plus(times(powerOfTwo(widthOf(y)), x), toInt(y, w)))];
    case 'extract':
      return [is(wrapped(terms.apply(DIV, [toInt(x, w), int(powerOfTwo(word.operator.indices[1]), w)])))];
    case 'sign_extend':
      return [is(plus(toInt(x, w), terms.ite(w.isNegative(x), int(modulus - powerOfTwo(widthOf(x)), w), int(0n, w))))];
  }
  const constant = name && y && constantOf(y);
  if (!constant) return undefined;
  if (name === 'bvmul') return [is(wrapped(times(constant, x)))];
  if (name === 'bvxor' && 2n * constant === modulus) return [constant, -constant].map((k) => is(plus(toInt(x, w), k)));
  if (name !== 'bvudiv' && name !== 'bvurem') return undefined;
  return [is(terms.apply(name === 'bvudiv' ? DIV : MOD, [toInt(x, w), int(constant, w)]))];
}

export function sumOfBits(word: Term, w: Builder): Lemma {
  const { terms } = w;
  const summands = Array.from({ length: widthOf(word) }, (_, i) =>
    terms.apply(MUL, [int(powerOfTwo(i), w), terms.ite(w.bit(word, i), int(1n, w), int(0n, w))]),
  );
  return [terms.eq(toInt(word, w), summands.length === 1 ? summands[0] : terms.apply(ADD, summands))];
}
