import { type Aim, type Aiming, Rational } from '@dpllt/core';
import { Irrational } from './language/irrational.js';
import { ADD, INT, LE, MUL, TO_REAL, isNumeric } from './language/operators.js';

/** How far a number moves if any other value will do. */
const MAX_STEP = 3;

/** Moves one operand, no further than it must. */
export function aimArithmetic({ term, value }: Aim, { valueOf, pick, below }: Aiming): Aim | undefined {
  const { operator, args } = term;
  if ([value, valueOf(term), ...args.map(valueOf)].some((each) => each instanceof Irrational)) return undefined;
  if (value === undefined) {
    if (!isNumeric(term.sort)) return undefined;
    const step = (1 + below(MAX_STEP)) * (below(2) === 0 ? 1 : -1);
    return { term, value: (valueOf(term) as Rational).add(Rational.of(step)) };
  }
  const operand =
    operator === LE || operator === ADD || operator === MUL || operator === TO_REAL ? pick(args) : undefined;
  if (!operand) return undefined;
  const present = valueOf(operand) as Rational;
  const isLeft = operand === args[0];
  const other = valueOf(args.at(isLeft ? -1 : 0)!) as Rational;
  let target = value as Rational;
  if (operator === LE) target = value ? other : other.add(isLeft ? Rational.ONE : Rational.MINUS_ONE);
  else if (operator === ADD) target = present.add(target).sub(valueOf(term) as Rational);
  else if (operator === MUL) target = other.isZero() ? present : target.div(other);
  // To overshoot is what an inequality needs.
  if (operand.sort === INT) target = target.compare(present) > 0 ? target.ceil() : target.floor();
  return { term: operand, value: target };
}
