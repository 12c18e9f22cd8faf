import type { NotationContext, Sort } from '@dpllt/core';
import { foreignFeature } from './hints.js';
import type { Lexer } from './lexer.js';
import type { Name } from './names.js';
import type { Scope } from './scope.js';
import { readSort } from './sorts.js';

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
  input.open('a list such as ((x Int) (y Int))');
  while (!input.accept(')')) {
    input.open('a pair such as (x Int)');
    list.push({ name: input.symbol('a name'), sort: readSort(input, scope) });
    input.close('the pair of a name and a sort');
  }
  return list;
}

/** After its parenthesis, reads `(_ name index ...)` or `(as name sort)`; the latter's name may be indexed too. */
export function readQualified(input: Lexer, scope: Scope, context: NotationContext): Head {
  if (!input.isWord('as')) return readIndexed(input, context);
  input.advance();
  const { start } = input;
  const head = input.accept('(') ? readIndexed(input, context) : { name: input.symbol('a name'), context, start };
  const sort = readSort(input, scope);
  input.close('as');
  return { ...head, context: { ...head.context, sort } };
}

function readIndexed(input: Lexer, context: NotationContext): Head {
  if (input.isWord('lambda')) throw input.refusal(foreignFeature('lambda')!);
  if (!input.isWord('_')) throw input.error('expected a function symbol, not a list: is there a ( too many?');
  input.advance();
  const { start } = input;
  const name = input.symbol('a name');
  if (!name.notation) {
    throw input.refusal(foreignFeature(name.text) ?? `the indexed symbol ${name} is not supported`, start);
  }
  const indices: string[] = [];
  do {
    if (!input.is('literal') && !input.is('symbol')) throw input.expected('an index');
    indices.push(input.is('symbol') ? input.name.text : input.spelling);
    input.advance();
  } while (!input.accept(')'));
  return { name, context: { ...context, indices }, start };
}
