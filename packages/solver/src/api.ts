// The functions of the typed API that need all the built-in theories.
import { BOOL, SortError } from '@dpllt/core';
import { type Bool, type BoolLike, type Expr, type Member, type SortOf } from '@dpllt/api';
import { declareSort as declareAnySort, simplifyIn } from '@dpllt/api';
import { Int, Real } from '@dpllt/theory-arith/api';
import { arraySort } from '@dpllt/theory-arrays/api';
import { eliminateWith } from '@dpllt/theory-quantifiers/api';
import { createSession } from './strategy.js';

/** A sort with as many members as a model needs, and nothing but equality on them. */
export function declareSort<Name extends string>(name: Name): SortOf<Member<Name>> {
  const builtIn = [BOOL, Int.core, Real.core, arraySort(Int, Int).core];
  if (builtIn.some((sort) => sort.name === name)) throw new SortError(`${name} is a built-in sort`);
  return declareAnySort(name);
}

/** An expression with the same value in every model, after the rewriting that a solver starts with. */
export function simplify<E extends Expr>(expr: E): E {
  return simplifyIn(createSession(), expr);
}

/**
 * A simplified formula without quantifiers that is equivalent to this one. Throws `Unsupported` if a bound variable
 * occurs in anything but linear arithmetic, or if the time runs out.
 */
export function eliminateQuantifiers(formula: BoolLike, options: { readonly timeoutMs?: number } = {}): Bool {
  return eliminateWith(createSession, formula, options);
}
