import { Sort } from '@dpllt/core';
import type { ScriptError } from '../errors.js';
import { LIMITS, pastLimit } from '../limits.js';
import { foreignFeature, suggestion } from './hints.js';
import type { Lexer } from './lexer.js';
import type { Name } from './names.js';
import type { Scope, SortDefinition } from './scope.js';

const TOO_LARGE = `this sort is ${pastLimit('sortSize', 'sort symbols')}`;

/** Reads a sort, in which `parameters` hide other names. The limit on a sort's size bounds all recursion on sorts. */
export function readSort(input: Lexer, scope: Scope, parameters?: ReadonlyMap<Name, Sort>, depth = 0): Sort {
  if (depth > LIMITS.sortSize) throw input.refusal(TOO_LARGE);
  const isApplied = input.accept('(');
  if (isApplied && input.is(')')) throw input.error('expected a sort, not (); only declare-fun and define-fun take ()');
  const isIndexed = isApplied && input.isWord('_');
  if (isIndexed) input.advance();
  const { start } = input;
  const name = input.symbol('a sort');
  if (isIndexed) throw input.refusal(foreignFeature(name.text) ?? `the indexed sort ${name} is not supported`, start);
  const definition = parameters?.get(name) ?? name.sort ?? scope.language.sorts.get(name.text);
  if (!definition) throw unknownSort(input, scope, name, start);
  if (!isApplied && definition instanceof Sort) return definition;

  const args: Sort[] = [];
  while (isApplied && !input.accept(')')) args.push(readSort(input, scope, parameters, depth + 1));
  const arity = definition instanceof Sort ? 0 : definition.arity;
  if (args.length !== arity) {
    throw input.error(`the sort ${name} takes ${arity} parameter${arity === 1 ? '' : 's'}, not ${args.length}`, start);
  }
  const sort = definition instanceof Sort ? definition : args.length <= LIMITS.sortSize && definition.of(...args);
  if (!sort || roomAfter(sort, LIMITS.sortSize) < 0) throw input.refusal(TOO_LARGE, start);
  return sort;
}

/** The meaning of `define-sort`. */
export function sortAbbreviation(parameters: readonly Sort[], body: Sort): SortDefinition {
  const instantiate = (sort: Sort, args: readonly Sort[]): Sort =>
    sort.family?.of(...sort.parameters.map((inner) => instantiate(inner, args))) ??
    args[parameters.indexOf(sort)] ??
    sort;
  return parameters.length === 0 ? body : { arity: parameters.length, of: (...args) => instantiate(body, args) };
}

/** `room` less the size of the sort as a tree; it stops counting below zero. */
function roomAfter(sort: Sort, room: number): number {
  return sort.parameters.reduce((left, inner) => (left < 0 ? left : roomAfter(inner, left)), room - 1);
}

function unknownSort(input: Lexer, scope: Scope, name: Name, start: number): ScriptError {
  if (name.refusal) return input.refusal(`${name} was refused: ${name.refusal}`, start);
  const feature = foreignFeature(name.text);
  if (feature) return input.refusal(feature, start);
  const own = scope.candidates((other) => other.sort);
  return input.error(
    `unknown sort ${name}${suggestion(name.text, own.concat([...scope.language.sorts.keys()]))}`,
    start,
  );
}
