import { indexedSymbol } from './names.js';
import { BOOL, type Sort, SortError, byIndices } from './sort.js';
import type { TermStore } from './store.js';
import type { Term } from './term.js';
import { type Value, sameValue, valueKey } from './value.js';

/** A part of how an application is written: plain text, a sort, a symbol, or the argument at this position. */
export type Piece = string | Sort | Operator | number;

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
  /** It only stores, fetches and compares for equality the values of its arguments, as `select` does. */
  readonly isParametric?: boolean;
  /**
   * For a unary symbol: a formula under which its result is below its argument, in one well-founded order over all
   * sorts. If the symbol `isPartial`, that is just where it has a value: for a selector, the tester of its constructor.
   */
  descends?(argument: Term, terms: TermStore): Term;
  /** For a constructor: its arguments, if it builds this value. */
  takeApart?(value: Value): readonly Value[] | undefined;
  /** How it is written in SMT-LIB, if not as its name: `(as const (Array Int Int))`, say. */
  readonly text?: string;
  /** How a whole application to `count` arguments is written, if not as `(symbol ...args)`. */
  layout?(count: number): readonly Piece[];
  /** The arguments are bound variables and then a body. It is written `(symbol ((x Int) ...) body)`. */
  readonly isBinder?: boolean;
  /** @internal Made by `TermStore.fresh`, so that a lemma may define it. */
  readonly isFresh?: boolean;
}

const NO_INDICES: readonly number[] = [];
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
    /** For a member of an `OperatorFamily`: that family, and the member's indices. */
    readonly family?: OperatorFamily,
    readonly indices: readonly number[] = NO_INDICES,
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
    return this.spec.text ?? indexedSymbol(this.name, this.indices);
  }
}

/** Symbols that numbers tell apart, such as `(_ extract 7 0)`. The same indices give the same operator. */
export class OperatorFamily {
  readonly at: (...indices: number[]) => Operator;

  /** `specOf` throws a `SortError` for indices that make no symbol. */
  constructor(
    readonly name: string,
    indexCount: number,
    specOf: (...indices: number[]) => OperatorSpec,
  ) {
    this.at = byIndices(name, indexCount, (indices) => new Operator(name, specOf(...indices), this, indices));
  }
}

/** A constant that is made for one binder, or for the parameters of one definition. */
export class BoundVariable extends Operator {
  constructor(name: string, sort: Sort) {
    super(name, { range: sort });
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
 * The one quantifier; "for all" is its dual. The arguments are the bound variables and then the body. A bound variable
 * is a constant that is made for its binder and used nowhere else.
 */
export const EXISTS: Operator = new Operator('exists', {
  sortOf: (args) => (args.length > 1 && args.at(-1) === BOOL ? BOOL : undefined),
  evaluate: () => undefined,
  isBinder: true,
});
