import { Bool, type BoolLike, type Comparable, type Expr, type Operand } from './expr.js';
import { alike, apply, fit, formulas } from './expr.js';

/** Operands, given one by one or in lists: a list can be longer than a call has room for. */
export type Many<T> = (T | readonly T[])[];

/** True if there are no operands. */
export function and(...operands: Many<BoolLike>): Bool {
  const args = formulas('and', operands.flat());
  return args.length < 2 ? (args[0] ?? Bool.value(true)) : apply('and', args, Bool);
}

/** False if there are no operands. */
export function or(...operands: Many<BoolLike>): Bool {
  const args = formulas('or', operands.flat());
  return args.length < 2 ? (args[0] ?? Bool.value(false)) : apply('or', args, Bool);
}

export function not(operand: BoolLike): Bool {
  return apply('not', formulas('not', [operand]), Bool);
}

export function implies(premise: BoolLike, conclusion: BoolLike): Bool {
  return apply('=>', formulas('implies', [premise, conclusion]), Bool);
}

/** No two of the operands are equal. */
export function distinct<E extends Expr>(...operands: Many<Comparable<E>>): Bool {
  const args = alike('distinct', operands.flat(), true);
  return args.length < 2 ? Bool.value(true) : apply('distinct', args, Bool);
}

/** `then` if the condition holds, else `otherwise`. */
export function ite<E extends Expr>(condition: BoolLike, then: Operand<E>, otherwise: Operand<E>): E {
  const branches = alike('ite', [then, otherwise], false);
  return apply('ite', [fit('ite', condition, Bool), ...branches], branches[0].coreSort);
}
