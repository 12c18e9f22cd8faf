import { ITE, type Term } from '@dpllt/core';
import type { Builder } from '../language/builder.js';
import type { Name } from '../language/semantics.js';

/** What a rule can be about: a symbol of this theory, `=` and `ite` on its words, an `ite` between two such equalities, or a comparison of integers. */
export type Head = Name | '=' | 'ite' | 'formula ite' | 'Int atom';

export interface Rule {
  readonly heads: readonly Head[];
  /** A simpler term that equals `term`, if the rule applies. `x` and `y` are its first arguments, which are simple already. */
  apply(w: Builder, x: Term, y: Term, term: Term): Term | false | undefined;
}

/** By name. The rules for one head are tried in this order. */
export type Rules = Readonly<Record<string, Rule>>;

export function on(heads: Head | readonly Head[], apply: Rule['apply']): Rule {
  return { heads: typeof heads === 'string' ? [heads] : heads, apply };
}

/** A rule for symmetric symbols, which is tried with the arguments in either order. */
export function eitherWay(heads: Head | readonly Head[], apply: Rule['apply']): Rule {
  return on(heads, (w, x, y, term) => apply(w, x, y, term) || apply(w, y, x, term));
}

export function isValue(term: Term): boolean {
  return term.value !== undefined;
}

export function isChoiceOfValues({ operator, args }: Term): boolean {
  return operator === ITE && isValue(args[1]) && isValue(args[2]);
}
