import { AND, DISTINCT, EQ, ITE, NOT, OR } from '../terms/operator.js';
import { BOOL } from '../terms/sort.js';
import type { Term } from '../terms/term.js';
import { type Value, sameValue, valueKey } from '../terms/value.js';
import type { Aim, Aiming, Plugin } from '../theory/plugin.js';

const MAX_TEXT = 2000;

/** One step from a term that should have another value towards the unknowns. The core's symbols need no plugin. */
export function passOn(aim: Aim, plugins: readonly Plugin[], aiming: Aiming): Aim | undefined {
  const { term, value } = aim;
  const { operator, args } = term;
  const { valueOf, pick } = aiming;
  if (value === undefined) return term.sort === BOOL ? { term, value: !valueOf(term) } : ask(aim, plugins, aiming);
  switch (operator) {
    case NOT:
      return { term: args[0], value: !value };
    case AND:
    case OR: {
      const arg = pick(args.filter((each) => valueOf(each) !== value));
      return arg && { term: arg, value };
    }
    case ITE: {
      const condition = valueOf(args[0]);
      const [taken, other] = condition ? [args[1], args[2]] : [args[2], args[1]];
      return sameValue(valueOf(other), value) ? { term: args[0], value: !condition } : { term: taken, value };
    }
    case EQ:
    case DISTINCT: {
      const isJoining = value === (operator === EQ);
      const side = pick(isJoining ? args : withTwin(args, aiming));
      if (!side || !isJoining) return side && { term: side, value: undefined };
      const copied = valueOf(side === args[0] ? args[1] : args[0]);
      return isLong(copied) ? undefined : { term: side, value: copied };
    }
    default:
      return ask(aim, plugins, aiming);
  }
}

/** An unknown that is to equal two of itself joined, as a string or a tree may be, doubles with each copy. */
function isLong(value: Value): boolean {
  return typeof value === 'object' && 'text' in value && (value.equals !== undefined || value.text.length > MAX_TEXT);
}

function ask(aim: Aim, plugins: readonly Plugin[], aiming: Aiming): Aim | undefined {
  for (const plugin of plugins) {
    const next = plugin.aim?.(aim, aiming);
    if (next) return next;
  }
  return undefined;
}

/** Two of the terms that have the same value. */
function withTwin(terms: readonly Term[], { valueOf }: Aiming): Term[] {
  const holders = new Map<unknown, Term>();
  for (const term of terms) {
    const key = valueKey(valueOf(term));
    if (holders.has(key)) return [holders.get(key)!, term];
    holders.set(key, term);
  }
  return [];
}
