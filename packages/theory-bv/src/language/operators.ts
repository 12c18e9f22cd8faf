import { BOOL, Operator, Rational, type Sort, SortError, type Term } from '@dpllt/core';
import { INT } from '@dpllt/theory-arith';
import { wrap } from './bits.js';
import { type Name, SEMANTICS, type Semantics, type Shape } from './semantics.js';
import { BIT_VEC, expectWidth, isBitVec, numberIn } from './sort.js';

/** A symbol at one signature. A value does not tell its width, so the operator must know it. */
export class WordOperator extends Operator {
  declare readonly name: Name;

  constructor(
    name: Name,
    domain: readonly Sort[],
    range: Sort,
    indices: readonly number[],
    readonly compute: (a: bigint, b: bigint) => bigint | boolean,
  ) {
    const evaluate: Operator['spec']['evaluate'] = ([a, b]) => {
      const result = compute(numberIn(a), b === undefined ? 0n : numberIn(b));
      return typeof result === 'boolean' ? result : Rational.from(result);
    };
    super(name, { domain, range, evaluate }, undefined, indices);
  }
}

/** The term's symbol, if it is one of this theory's. */
export function nameOf({ operator }: Term): Name | undefined {
  return operator instanceof WordOperator ? operator.name : undefined;
}

const made = new Map<string, WordOperator>();

/** Throws a `SortError` if the sorts or the indices do not fit the symbol. */
export function operatorFor(name: Name, domain: readonly Sort[], indices: readonly number[] = []): WordOperator {
  const semantics: Semantics = SEMANTICS[name];
  expectSignature(name, semantics, domain, indices);
  const shape = { width: domain[0].indices[0] ?? 0, otherWidth: domain[1]?.indices[0] ?? 0, indices };
  const key = `${name} ${shape.width} ${shape.otherWidth} ${indices[0]} ${indices[1]}`;
  let operator = made.get(key);
  if (!operator) made.set(key, (operator = makeOperator(name, semantics, domain, shape)));
  return operator;
}

const EXPECTED = {
  one: 'one bit-vector',
  two: 'two bit-vectors of one width',
  'any two': 'two bit-vectors',
  Int: 'one Int',
};

function expectSignature(
  name: Name,
  { takes, indexCount = 0 }: Semantics,
  domain: readonly Sort[],
  indices: readonly number[],
): void {
  if (indices.length !== indexCount) {
    throw new SortError(`${name} takes ${indexCount} ${indexCount === 1 ? 'index' : 'indices'}, not ${indices.length}`);
  }
  if (!indices.every((index) => Number.isSafeInteger(index) && index >= 0)) {
    throw new SortError(`the indices of ${name} must be whole numbers from 0 to 2^53 - 1`);
  }
  const fits =
    domain.length === (takes === 'one' || takes === 'Int' ? 1 : 2) &&
    (takes === 'Int' ? domain[0] === INT : domain.every(isBitVec)) &&
    (takes !== 'two' || domain[0] === domain[1]);
  if (!fits) throw new SortError(`${name} takes ${EXPECTED[takes]}, not (${domain.slice(0, 8).join(' ')})`);
}

function makeOperator(name: Name, { gives, compute }: Semantics, domain: readonly Sort[], shape: Shape): WordOperator {
  const { indices } = shape;
  if (typeof gives === 'string') {
    return new WordOperator(name, domain, gives === 'Int' ? INT : BOOL, indices, (a, b) => compute(a, b, shape));
  }
  if (name === 'extract' && (indices[0] >= shape.width || indices[1] > indices[0])) {
    throw new SortError(`(_ extract ${indices.join(' ')}) needs ${shape.width} > high >= low`);
  }
  const width = gives(shape);
  expectWidth(width);
  return new WordOperator(name, domain, BIT_VEC.at(width), indices, (a, b) =>
    wrap(compute(a, b, shape) as bigint, width),
  );
}
