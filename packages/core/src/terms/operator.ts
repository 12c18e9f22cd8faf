import { quoteSymbol } from './names.js';
import { BOOL, type Sort, SortError } from './sort.js';
import { type Value, sameValue, valueKey } from './value.js';

export interface OperatorSpec {
  /** The sorts of the arguments, and of the result. A polymorphic or n-ary symbol gives `sortOf` instead. */
  readonly domain?: readonly Sort[];
  readonly range?: Sort;
  /** The sort of an application; undefined if the arguments do not fit. */
  sortOf?(args: readonly Sort[]): Sort | undefined;
  /**
   * The symbol's meaning, given its arguments' values and the result's sort. Without it, each model chooses a
   * function, as for a symbol that the user declared.
   */
  evaluate?(args: readonly Value[], sort: Sort): Value | undefined;
  /** `evaluate` may return undefined, as for a division by zero: there each model chooses. */
  readonly isPartial?: boolean;
  /** How it is written in SMT-LIB, if not as its name: `(as const (Array Int Int))`, say. */
  readonly text?: string;
  /** @internal Made by `TermStore.fresh`, so that a lemma may define it. */
  readonly isFresh?: boolean;
}

let operatorCount = 0;

/** A function symbol; a constant is one without arguments. Operators are compared by identity, not by name. */
export class Operator {
  /** @internal Spreads the operators over a hash table. */
  readonly hash: number = operatorCount++ & 0x3fffffff;
  /** The models choose its meaning: it has no `evaluate`. */
  readonly isUninterpreted: boolean;

  constructor(
    readonly name: string,
    readonly spec: OperatorSpec,
  ) {
    this.isUninterpreted = spec.evaluate === undefined;
  }

  /** The sort of an application to arguments of these sorts. Throws a `SortError` if they do not fit. */
  resultSort(args: readonly Sort[]): Sort {
    const { domain = [], range, sortOf } = this.spec;
    const fits = args.length === domain.length && args.every((sort, i) => sort === domain[i]);
    const result = sortOf ? sortOf(args) : fits ? range : undefined;
    if (result) return result;
    const expected = sortOf ? 'cannot be applied to' : `takes (${domain.join(' ')}), not`;
    throw new SortError(`${this} ${expected} (${args.slice(0, 8).join(' ')}${args.length > 8 ? ' ...' : ''})`);
  }

  toString(): string {
    return this.spec.text ?? quoteSymbol(this.name);
  }
}

const allBool = (args: readonly Sort[]): Sort | undefined => (args.every((sort) => sort === BOOL) ? BOOL : undefined);
const allAlike = (args: readonly Sort[]): boolean => args.every((sort) => sort === args[0]);

/** The operator of a term that is a value: true, false, a number. */
export const VALUE: Operator = new Operator('value', { evaluate: () => undefined });

export const NOT: Operator = new Operator('not', { domain: [BOOL], range: BOOL, evaluate: ([operand]) => !operand });
export const AND: Operator = new Operator('and', { sortOf: allBool, evaluate: (args) => !args.includes(false) });
export const OR: Operator = new Operator('or', { sortOf: allBool, evaluate: (args) => args.includes(true) });

/** Binary equality, of any sort. */
export const EQ: Operator = new Operator('=', {
  sortOf: (args) => (args.length === 2 && allAlike(args) ? BOOL : undefined),
  evaluate: ([left, right]) => sameValue(left, right),
});

export const DISTINCT: Operator = new Operator('distinct', {
  sortOf: (args) => (allAlike(args) ? BOOL : undefined),
  evaluate: (args) => new Set(args.map(valueKey)).size === args.length,
});

export const ITE: Operator = new Operator('ite', {
  sortOf: (args) => (args.length === 3 && args[0] === BOOL && args[1] === args[2] ? args[1] : undefined),
  evaluate: ([condition, then, otherwise]) => (condition ? then : otherwise),
});

/**
 * The one binder; "for all" is its dual. The arguments are the bound variables and then the body. A bound variable is
 * a constant that is made for its binder and used nowhere else.
 */
export const EXISTS: Operator = new Operator('exists', {
  sortOf: (args) => (args.length > 1 && args.at(-1) === BOOL ? BOOL : undefined),
  evaluate: () => undefined,
});
