import {
  BoundVariable,
  type Functions,
  type NotationContext,
  type OptionValue,
  type Reader,
  type Sort,
  type SortFamily,
  type Term,
  type TermStore,
  blamed,
} from '@dpllt/core';
import { ScriptError } from '../errors.js';
import { readSortedNames } from './identifiers.js';
import type { Lexer } from './lexer.js';
import type { Scope } from './scope.js';
import { readSort } from './sorts.js';

/** What a plugin's binders, attributes and commands see of the script. */
export class Cursor implements Reader {
  readonly terms: TermStore;
  readonly coerce: Reader['coerce'];
  readonly functions: Functions;

  constructor(
    readonly input: Lexer,
    readonly scope: Scope,
    { terms, coerce, functions }: NotationContext,
  ) {
    this.terms = terms;
    this.coerce = coerce;
    this.functions = functions!;
  }

  get next(): string {
    return this.input.spelling;
  }

  get position(): number {
    return this.input.start;
  }

  accept(spelling: string): boolean {
    return !this.input.is('end') && this.input.acceptWord(spelling);
  }

  open(what: string): void {
    this.input.open(what);
  }

  close(what: string): void {
    this.input.close(what);
  }

  symbol(what: string): string {
    return this.input.symbol(what).text;
  }

  count(): number {
    return this.input.count();
  }

  skip(): void {
    this.input.skip();
  }

  rewind(position: number): void {
    this.input.rewind(position);
  }

  sort(local?: ReadonlyMap<string, Sort | SortFamily>): Sort {
    return readSort(this.input, this.scope, local);
  }

  variables(): [string, Term][] {
    const declared = readSortedNames(this.input, this.scope);
    return declared.map(({ name, sort }) => [name.text, this.terms.apply(new BoundVariable(name.text, sort))]);
  }

  option(name: string): OptionValue | undefined {
    return this.scope.source.option(name);
  }

  error(message: string, position?: number): Error {
    return this.input.error(message, position);
  }
}

/** What to throw for an error from a part of a plugin's grammar. */
export function faultIn(error: unknown, plugin: string, part: string): Error {
  return error instanceof ScriptError ? error : blamed(error, plugin, part);
}
