import type { NotationContext, Sort } from '@dpllt/core';
import { PLUGIN_ADVICE, suggestion } from './hints.js';
import type { Lexer } from './lexer.js';
import type { Name } from './names.js';
import type { Scope } from './scope.js';
import { readSort } from './sorts.js';
import { isKnown, seekSymbol } from './symbols.js';

/** A function symbol with its indices and `as` sort, which are in the context. */
export interface Head {
  name: Name;
  context: NotationContext;
  start: number;
}

export interface SortedName {
  readonly name: Name;
  readonly sort: Sort;
}

/** Reads `((name sort) ...)`. */
export function readSortedNames(input: Lexer, scope: Scope): SortedName[] {
  const list: SortedName[] = [];
  input.open('a list such as ((p Bool) (q Bool))');
  while (!input.accept(')')) {
    input.open('a pair such as (p Bool)');
    list.push({ name: input.symbol('a name'), sort: readSort(input, scope) });
    input.close('the pair of a name and a sort');
  }
  return list;
}

/** After its parenthesis, reads `(_ name index ...)` or `(as name sort)`; the latter's name may be indexed too. */
export function readQualified(input: Lexer, scope: Scope, context: NotationContext): Head {
  if (!input.isWord('as')) return readIndexed(input, scope, context);
  input.advance();
  const { start } = input;
  const head = input.accept('(')
    ? readIndexed(input, scope, context)
    : { name: input.symbol('a name'), context, start };
  const sort = readSort(input, scope);
  input.close('as');
  return { ...head, context: { ...head.context, sort } };
}

function readIndexed(input: Lexer, scope: Scope, context: NotationContext): Head {
  if (!input.acceptWord('_')) {
    const reason = input.is('symbol') && !isKnown(input.name) && scope.request('symbol', input.name.text);
    throw reason
      ? input.refusal(reason)
      : input.error('expected a function symbol, not a list: is there a ( too many?');
  }
  const { start } = input;
  const name = input.symbol('a name');
  if (!name.notation) {
    const reason = seekSymbol(scope, name);
    if (!name.notation) {
      const { language } = scope;
      const advice = suggestion(name.text, language.symbols.keys(), language) || PLUGIN_ADVICE;
      throw input.refusal(reason ?? `the indexed symbol ${name} is not supported${advice}`, start);
    }
  }
  return { name, context: { ...context, indices: input.indices() }, start };
}
