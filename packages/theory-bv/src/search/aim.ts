import { type Aim, type Aiming, Rational } from '@dpllt/core';
import { ones, wrap } from '../language/bits.js';
import { WordOperator } from '../language/operators.js';
import { isBitVec, numberIn, widthOf } from '../language/sort.js';
import { between, steer } from './inverses.js';

/** One step of the local search, for the core's mending of the last model. */
export function aimAtWords({ term, value }: Aim, aiming: Aiming): Aim | undefined {
  const { operator, args } = term;
  if (value === undefined) {
    if (!isBitVec(term.sort)) return undefined;
    const other = numberIn(aiming.valueOf(term)) + between(1n, ones(widthOf(term)), aiming);
    return { term, value: Rational.from(wrap(other, widthOf(term))) };
  }
  const first = operator instanceof WordOperator && isBitVec(args[0].sort) && aiming.pick(args);
  if (!first) return undefined;
  const operands = args.map((arg) => ({ arg, value: numberIn(aiming.valueOf(arg)), width: widthOf(arg) }));
  const movable = operands.filter(({ arg }) => arg.value === undefined);
  if (movable[0].arg !== first) movable.reverse();
  const target = typeof value === 'boolean' ? BigInt(value) : numberIn(value);
  const [{ arg }, next] = steer(operator, operands, movable, target, aiming);
  return { term: arg, value: Rational.from(next) };
}
