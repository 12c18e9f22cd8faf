import type { Notation, Operator, Plugin, Sort } from '@dpllt/core';
import type { Expr } from './expr.js';
import type { Display } from './show.js';

/** A symbol that takes more than a name to describe. */
export interface Operation {
  /** The symbol's name in SMT-LIB, unless it has a `meaning`. */
  readonly name: string;
  /** The 7 and the 0 of `(_ extract 7 0)`. */
  readonly indices?: readonly (number | bigint | string)[];
  /** What it applies, or how its term is built. By default that is what a script means by the name. */
  readonly meaning?: Operator | Notation;
  /** A solver that meets the symbol takes this plugin on. It is needed only if none of the sorts brings it. */
  readonly plugin?: Plugin;
  readonly display?: Display;
  /** @internal Set for a binder: its arguments, with constants in place of the variables. */
  readonly open?: (binder: Expr) => readonly Expr[];
}

/**
 * A constant or function that the user made. Two named ones with the same name are the same; a fresh or a
 * bound one is only itself.
 */
export class Declaration {
  constructor(
    readonly name: string,
    readonly domain: readonly Sort[],
    readonly range: Sort,
    readonly kind: 'named' | 'fresh' | 'bound' = 'named',
    /** What holds of it in every solver. */
    readonly axioms?: () => readonly Expr[],
  ) {}

  get identity(): string | Declaration {
    return this.kind === 'named' ? this.name : this;
  }
}

/** What an expression applies. A string is the name of a symbol in SMT-LIB, such as 'and'. */
export type Head = string | Operator | Operation | Declaration;

/** @internal */
export function nameOf(head: Head): string {
  return typeof head === 'string' ? head : head.name;
}

/** @internal The parts that only an `Operation` has. Other heads have none of them. */
export function detailsOf(head: Head): Partial<Operation> {
  return typeof head === 'string' ? NO_DETAILS : head;
}

const NO_DETAILS = {};
