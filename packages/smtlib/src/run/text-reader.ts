import type { Sort, Term } from '@dpllt/core';
import { ScriptError } from '../errors.js';
import { Lexer } from '../read/lexer.js';
import { readSort } from '../read/sorts.js';
import { Splitter } from '../read/splitter.js';
import type { Script } from './script.js';

/** Reads one whole term or sort in a script's present scope, which it leaves as it is. Throws a `ScriptError`. */
export interface TextReader {
  /** `bound` acts like a `let` around the term. */
  term(text: string, bound?: ReadonlyMap<string, Term>): Term;
  sort(text: string): Sort;
}

export function readerOf(script: Script): TextReader {
  return {
    term: (text, bound) => readText(text, script, (input) => script.reader.read(input, undefined, bound)),
    sort: (text) => readText(text, script, (input) => readSort(input, script.scope)),
  };
}

/** Has `read` read all of a text that is no command. */
export function readText<T>(text: string, script: Script, read: (input: Lexer) => T): T {
  const list = `(${text}\n)`;
  const splitter = new Splitter();
  splitter.feed(list);
  const command = splitter.next() ?? splitter.finish()!;
  if (command instanceof ScriptError) throw command;
  const input = new Lexer(command, script.scope.names);
  if (command.end < list.length) throw input.error('this ) closes nothing', command.end - 1);
  const mark = script.beginCommand();
  try {
    input.advance();
    const result = input.blaming(input.start, () => read(input));
    input.close('the text');
    return result;
  } finally {
    script.scope.restore(mark);
  }
}
