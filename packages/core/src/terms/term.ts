import { AND, EQ, ITE, NOT, OR, type Operator } from './operator.js';
import { printTerm } from './print.js';
import { BOOL, type Sort } from './sort.js';
import type { Value } from './value.js';

/** A node of the term graph. Within one `TermStore`, terms are equal exactly if they are the same object. */
export class Term {
  /** How many terms have been made with this one as an argument: 1 means that it is not shared. */
  parentCount = 0;

  constructor(
    /** Small, dense, larger than the ids of the arguments, and fixed for the life of a theory: index arrays by it. */
    readonly id: number,
    readonly operator: Operator,
    readonly args: readonly Term[],
    readonly sort: Sort,
    /** Set if the term is a value, such as true or 3. */
    readonly value: Value | undefined,
  ) {}

  /** The term in SMT-LIB, cut short if it is long. */
  toString(): string {
    return printTerm(this, 400);
  }
}

/** Whether the term is a declared constant, which is to say an unknown. */
export function isUnknown(term: Term): boolean {
  return term.args.length === 0 && term.operator.isUninterpreted;
}

/** Whether the term only combines formulas. A formula that is neither this nor a value is an atom. */
export function isConnective({ operator, args, sort }: Term): boolean {
  if (operator === EQ) return args[0].sort === BOOL;
  return operator === NOT || operator === AND || operator === OR || (operator === ITE && sort === BOOL);
}
