import { Operator, Sort, SortFamily, isReserved } from '@dpllt/core';
import type { ScriptError } from '../errors.js';
import { suggestion } from '../read/hints.js';
import { type SortedName, readSortedNames } from '../read/identifiers.js';
import type { Lexer } from '../read/lexer.js';
import type { Name } from '../read/names.js';
import { readSort, sortAbbreviation } from '../read/sorts.js';
import { Polymorphism, SortParameter, isGeneric } from './polymorphism.js';
import type { Script } from './script.js';

/** A command that only changes the script's state. The input is after the command's name. */
export type StateCommand = (input: Lexer, script: Script) => 'unsupported' | void;

function declare(input: Lexer, { scope, terms, polymorphism }: Script, name: Name, domain: readonly Sort[]): void {
  const range = readSort(input, scope);
  input.end();
  if (polymorphism && [...domain, range].some(isGeneric)) return polymorphism.declare(name, [...domain, range]);
  const operator = new Operator(name.text, { domain, range });
  scope.declare(name, operator, domain.length === 0 ? terms.apply(operator) : undefined);
}

function define(input: Lexer, script: Script, name: Name, parameters: readonly SortedName[]): void {
  const { scope, builder, terms, polymorphism } = script;
  const bindings = parameters.map(
    ({ name, sort }, i) => [name.text, terms.apply(builder.macros.parameter(i, sort))] as const,
  );
  const range = readSort(input, scope);
  const { command, start } = input;
  const body = script.reader.read(input, range, bindings);
  input.end();
  const domain = parameters.map(({ sort }) => sort);
  if (!polymorphism || ![...domain, range].some(isGeneric)) return scope.define(name, 'defined', domain, body);
  const names = parameters.map((parameter) => parameter.name);
  polymorphism.define(name, names, [...domain, range], { command, start });
}

export const DECLARATIONS: Readonly<Record<string, StateCommand>> = {
  'declare-const': (input, script) => declare(input, script, input.symbol('a name'), []),

  'declare-fun'(input, script) {
    const name = input.symbol('a name');
    const domain: Sort[] = [];
    input.open('the sorts of the arguments, () for a constant');
    while (!input.accept(')')) domain.push(readSort(input, script.scope));
    declare(input, script, name, domain);
  },

  'define-const': (input, script) => define(input, script, input.symbol('a name'), []),

  'define-fun': (input, script) => define(input, script, input.symbol('a name'), readSortedNames(input, script.scope)),

  'declare-sort'(input, { scope, host }) {
    const name = input.symbol('a name');
    const arity = input.is(')') ? 0 : input.count();
    input.end();
    if (arity > 0) return scope.defineSort(name, new SortFamily(name.text, arity));
    const sort = new Sort(name.text);
    scope.defineSort(name, host.adoptSort?.(sort) ?? sort);
  },

  'declare-sort-parameter'(input, script) {
    const name = input.symbol('a name');
    input.end();
    script.scope.defineSort(name, new SortParameter(name.text));
    script.polymorphism ??= new Polymorphism(script);
  },

  'define-sort'(input, { scope }) {
    const name = input.symbol('a name');
    const parameters = new Map<string, Sort>();
    input.open('the parameters, () for none');
    while (!input.accept(')')) {
      const parameter = input.symbol('a parameter');
      parameters.set(parameter.text, new Sort(parameter.text));
    }
    const body = readSort(input, scope, parameters);
    input.end();
    scope.defineSort(name, sortAbbreviation([...parameters.values()], body));
  },
};

/** After a refusal: marks the names that the command would have introduced, so that their uses are refused too. */
export function refuseNames(input: Lexer, { scope }: Script, message: string): void {
  // Only the first cause is passed on, however long the chain of definitions.
  const reason = message.replace(/^.*? was refused: /, '');
  input.rewind(input.command.start + 1);
  const command = input.symbol('a command').text;
  const introducesMany = /^(declare|define)-/.test(command) && !Object.hasOwn(DECLARATIONS, command);
  let isIntroduced = introducesMany || Object.hasOwn(DECLARATIONS, command);
  for (; !input.is('end'); input.advance()) {
    if (input.is('symbol') && isIntroduced) scope.refuse(input.name, reason);
    isIntroduced = introducesMany || input.isWord(':named');
  }
}

/** The error for a command that nobody knows. One of the standard's may have been meant to constrain the problem. */
export function unknownCommand(
  input: Lexer,
  script: Script,
  name: Name,
  start: number,
  known: Iterable<string>,
): ScriptError {
  const { scope } = script;
  const reason = scope.request('command', name.text);
  if (reason === undefined && !isReserved(name.text)) {
    return input.error(`unknown command ${name}${suggestion(name.text, known, scope.language)}`, start);
  }
  const refusal = input.refusal(reason ?? `the command ${name.text} is not supported`, start);
  script.refuse(refusal);
  return refusal;
}
