import { Random, finish } from '@dpllt/core';
import { describe, expect, it } from 'vitest';
import { Blaster } from '../src/circuit/blaster.js';
import { FALSE, Gates, Kind, TRUE } from '../src/circuit/gates.js';
import { constantWord, divide, multiply } from '../src/circuit/words.js';
import { lemmasAbout } from '../src/language/lemmas.js';
import { checkBitVectorLemma } from '../src/proof/rules.js';
import { WIDTHS, applications, instances, range, valuations } from './support.js';

/** A function from wires to their values, 0 or 1. */
function simulate(gates, inputOf) {
  const values = [0];
  const valueOf = (wire) => values[wire >> 1] ^ (wire & 1);
  for (let gate = 1; gate < gates.count; gate++) {
    const kind = gates.kindOf(gate);
    const [a, b, c] = range(gates.arityOf(gate)).map((i) => valueOf(gates.operand(gate, i)));
    if (kind === Kind.Input) values.push(inputOf(gate));
    else
      values.push(
        kind === Kind.And ? a & b : kind === Kind.Xor ? a ^ b : kind === Kind.Ite ? (a ? b : c) : (a + b + c) >> 1,
      );
  }
  return valueOf;
}

const numberOf = (word, valueOf) => word.reduce((sum, wire, i) => sum + (BigInt(valueOf(wire)) << BigInt(i)), 0n);
const asNumber = (value) => (typeof value === 'boolean' ? BigInt(value) : value.numerator);

it('simplifies gates without changing their truth tables', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const gates = new Gates();
    const tables = new Map([
      [FALSE, 0],
      [TRUE, 0xff],
    ]);
    const note = (wire, table) => {
      expect(tables.get(wire) ?? table).toBe(table);
      tables.set(wire, table).set(wire ^ 1, table ^ 0xff);
    };
    const inputs = [0xaa, 0xcc, 0xf0];
    inputs.forEach((table, i) => note(gates.input(0, i), table));
    for (let step = 0; step < 25; step++) {
      const known = [...tables];
      const [[a, x], [b, y], [c, z]] = range(3).map(() => known[random.below(known.length)]);
      const choice = random.below(8);
      if (choice === 0) note(gates.xor(a, b), x ^ y);
      else if (choice === 1) note(gates.ite(a, b, c), (x & y) | (~x & z));
      else if (choice === 2) note(gates.majority(a, b, c), (x & y) | (x & z) | (y & z));
      else note(gates.and(a, b), x & y);
    }
    for (const row of range(8)) {
      const valueOf = simulate(gates, (gate) => (inputs[gates.operand(gate, 1)] >> row) & 1);
      expect([...tables].filter(([wire, table]) => valueOf(wire) !== ((table >> row) & 1))).toEqual([]);
    }
  }
});

describe('each circuit computes its symbol, for all arguments of small widths', () => {
  const operands = [
    ['x', 'y'],
    ['x', 'K'],
    ['K', 'x'],
    ['(zero_extend 1 x)', '(zero_extend I a)'],
    ['(zero_extend I a)', '(sign_extend 1 x)'],
  ];
  const shapes = operands.map(([first, second]) => applications(first, second).filter((shape) => !/_int/.test(shape)));
  it.each(shapes[0].map((shape, i) => [shape, shapes.map((list) => list[i])]))('%s', (_, variants) => {
    for (const [term, { terms }] of variants.flatMap((shape) =>
      WIDTHS.flatMap((width) => [...instances(shape, width)]),
    )) {
      const blaster = new Blaster(terms);
      const word = finish(blaster.blast(term));
      for (const valueOf of valuations([term])) {
        const bitOf = (gate) =>
          Number(asNumber(valueOf(blaster.sourceOf(gate))) >> BigInt(blaster.gates.operand(gate, 1))) & 1;
        if (numberOf(word, simulate(blaster.gates, bitOf)) !== asNumber(valueOf(term))) expect.fail(`${term}`);
      }
    }
  });
});

it('multiplies and divides by every constant of eight bits', () => {
  for (const constant of range(256).map(BigInt)) {
    const gates = new Gates();
    const x = range(8).map((bit) => gates.input(0, bit));
    const product = finish(multiply(gates, x, constantWord(constant, 8)));
    const [quotient, remainder] = finish(divide(gates, x, constantWord(constant, 8)));
    for (const value of [1n, 0x5bn, 0xa7n, 0xffn]) {
      const valueOf = simulate(gates, (gate) => Number(value >> BigInt(gates.operand(gate, 1))) & 1);
      const expected = [
        (value * constant) & 0xffn,
        constant ? value / constant : 0xffn,
        constant ? value % constant : value,
      ];
      expect([product, quotient, remainder].map((word) => numberOf(word, valueOf))).toEqual(expected);
    }
  }
});

describe('each word-level lemma holds, for all arguments of small widths', () => {
  const converted = [...applications('x', 'y'), ...applications('x', 'K'), '(ite p x y)', 'x'];
  const subjects = {
    product: ['(bvmul x y)', '(= (bvmul x y) (bvmul z x))'],
    division: ['(bvudiv x y)', '(bvurem x y)'],
    order: ['(bvult x y)', '(bvult x K)'],
    conversion: [...converted.map((shape) => `(ubv_to_int ${shape})`), '(sbv_to_int x)', '(int_to_bv I n)'],
  };
  it.each(Object.entries(subjects))('about a %s', (kind, shapes) => {
    let count = 0;
    const widths = kind === 'conversion' ? WIDTHS : [...WIDTHS, WIDTHS.length + 1];
    for (const [subject, w] of shapes.flatMap((shape) => widths.flatMap((width) => [...instances(shape, width)]))) {
      const lemmas = lemmasAbout(subject, w).map((lemma) => w.terms.or(lemma));
      for (const valueOf of valuations(lemmas)) {
        const broken = lemmas.find((lemma) => !valueOf(lemma));
        if (broken) expect.fail(`${broken}`);
      }
      count += lemmas.length;
    }
    expect(count).toBeGreaterThan(10);
  });
});

it("the checker's rule accepts no clause that can be false", () => {
  const random = new Random(2);
  const [[seed, w]] = instances('(ite p (bvmul x y) (bvurem x y))', 2);
  const { terms } = w;
  const [p, product, remainder] = seed.args;
  const [x, y] = product.args;
  const pick = (list) => list[random.below(list.length)];
  let accepted = 0;
  for (let round = 0; round < 150; round++) {
    const pool = [p, w.bit(x, 0), w.bit(y, 0), w.ult(x, y), w.eq(product, x), w.eq(x, 1n), w.eq(remainder, x)];
    const literal = () => (random.below(2) ? pick(pool) : terms.not(pick(pool)));
    pool.splice(2, random.below(4));
    pool.push(
      terms.and([literal(), literal()]),
      terms.eq(literal(), literal()),
      terms.ite(literal(), literal(), literal()),
    );
    for (let attempt = 0; attempt < 30; attempt++) {
      const clause = range(1 + random.below(3)).map(literal);
      const evidence = pick([[], [], [], [product], [remainder], [pick(pool)]]);
      if (!checkBitVectorLemma(clause, evidence, terms)) continue;
      const formula = terms.or(clause);
      for (const valueOf of valuations([formula])) if (!valueOf(formula)) expect.fail(`${formula}`);
      accepted++;
    }
  }
  expect(accepted).toBeGreaterThan(200);
});
