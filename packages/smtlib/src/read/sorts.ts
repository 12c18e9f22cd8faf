import { IndexedSortFamily, Sort, SortFamily, numericIndices } from '@dpllt/core';
import { LIMITS, pastLimit } from '../limits.js';
import { PLUGIN_ADVICE, suggestion } from './hints.js';
import type { Lexer } from './lexer.js';
import type { Name } from './names.js';
import type { Scope, SortDefinition } from './scope.js';

const TOO_LARGE = `this sort is ${pastLimit('sortSize', 'sort symbols')}`;

/** Reads a sort, in which `local` names hide others. The limit on a sort's size bounds all recursion on sorts. */
export function readSort(input: Lexer, scope: Scope, local?: ReadonlyMap<string, SortDefinition>, depth = 0): Sort {
  if (depth > LIMITS.sortSize) throw input.refusal(TOO_LARGE);
  const isApplied = input.accept('(');
  if (isApplied && input.is(')')) throw input.error('expected a sort, not (); only declare-fun and define-fun take ()');
  const isIndexed = isApplied && input.acceptWord('_');
  const { start } = input;
  const name = input.symbol('a sort');
  const own = isIndexed ? undefined : (local?.get(name.text) ?? name.sort);
  const definition = own ?? scope.language.sorts.get(name.text) ?? requestSort(input, scope, name, start, isIndexed);
  const complete = (sort: Sort): Sort => (input.blaming(start, () => scope.language.expectComplete(sort)), sort);
  if (!isApplied && definition instanceof Sort) return complete(definition);
  if (isIndexed) {
    if (!(definition instanceof IndexedSortFamily)) throw input.error(`the sort ${name} takes no indices`, start);
    const indices = numericIndices(input.indices());
    return complete(input.blaming(start, () => definition.at(...indices)));
  }
  if (definition instanceof IndexedSortFamily) input.blaming(start, () => definition.of());

  const args: Sort[] = [];
  while (isApplied && !input.accept(')')) args.push(readSort(input, scope, local, depth + 1));
  const arity = definition instanceof Sort ? 0 : definition.arity;
  // A family counts its own parameters, and may take more than one number of them.
  if (args.length !== arity && !(definition instanceof SortFamily && args.length > arity)) {
    throw input.error(`the sort ${name} takes ${arity} parameter${arity === 1 ? '' : 's'}, not ${args.length}`, start);
  }
  const sort =
    definition instanceof Sort
      ? definition
      : args.length <= LIMITS.sortSize && input.blaming(start, () => definition.of(...args));
  if (!sort || roomAfter(sort, LIMITS.sortSize) < 0) throw input.refusal(TOO_LARGE, start);
  return complete(sort);
}

/** The sort, with each key of `binding` replaced by its value. */
export function substituteSorts(sort: Sort, binding: ReadonlyMap<Sort, Sort>): Sort {
  if (sort.parameters.length === 0) return binding.get(sort) ?? sort;
  return sort.family!.of(...sort.parameters.map((inner) => substituteSorts(inner, binding)));
}

/** The meaning of `define-sort`. */
export function sortAbbreviation(parameters: readonly Sort[], body: Sort): SortDefinition {
  const of = (...args: Sort[]): Sort => substituteSorts(body, new Map(parameters.map((sort, i) => [sort, args[i]])));
  return parameters.length === 0 ? body : { arity: parameters.length, of };
}

/** `room` less the size of the sort as a tree; it stops counting below zero. */
function roomAfter(sort: Sort, room: number): number {
  return sort.parameters.reduce((left, inner) => (left < 0 ? left : roomAfter(inner, left)), room - 1);
}

/** The sort that the language has once it is asked for. Throws if it still has none. */
function requestSort(input: Lexer, scope: Scope, name: Name, start: number, isIndexed: boolean): SortDefinition {
  if (name.refusal) throw input.refusal(`${name} was refused: ${name.refusal}`, start);
  const reason = scope.request('sort', name.text);
  const { language } = scope;
  const loaded = language.sorts.get(name.text);
  if (loaded) return loaded;
  if (reason) throw input.refusal(reason, start);
  const known = scope.candidates((other) => other.sort).concat([...language.sorts.keys()]);
  const advice = suggestion(name.text, known, language) || PLUGIN_ADVICE;
  if (isIndexed) throw input.refusal(`the indexed sort ${name} is not supported${advice}`, start);
  throw input.error(`unknown sort ${name}${advice}`, start);
}
