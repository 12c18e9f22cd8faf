import { type Aim, type Aiming, sameValue } from '@dpllt/core';
import { SELECT, STORE } from './language/operators.js';
import type { ArrayValue } from './language/values.js';

/** Changes an element where it was last written, or reads at another index. */
export function aimArrays({ term, value }: Aim, { valueOf, below }: Aiming): Aim | undefined {
  if (term.operator !== SELECT || value === undefined) return undefined;
  const index = valueOf(term.args[1]);
  let array = term.args[0];
  for (; array.operator === STORE; array = array.args[0]) {
    if (!sameValue(valueOf(array.args[1]), index)) continue;
    return below(2) === 0 ? { term: array.args[2], value } : { term: array.args[1], value: undefined };
  }
  return { term: array, value: (valueOf(array) as ArrayValue).with(index, value) };
}
