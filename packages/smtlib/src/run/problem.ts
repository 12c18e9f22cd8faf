import { Language, type Operator, type Plugin, type Sort, type SortFamily, type Term, TermStore } from '@dpllt/core';
import { ScriptError } from '../errors.js';
import { wordsOf } from '../print/names.js';
import { Lexer } from '../read/lexer.js';
import { Splitter } from '../read/splitter.js';
import { unknownCommand } from './declarations.js';
import { pluginCommand } from './plugin-commands.js';
import { type Assertion, Script } from './script.js';
import { STATE_COMMANDS } from './state.js';
import { type TextReader, readText, readerOf } from './text-reader.js';
import { ASSUMPTION_READERS } from './written.js';

/** What one check-sat asks. */
export interface Query {
  /** Those in scope, oldest first. */
  readonly assertions: readonly Assertion[];
  readonly assumptions: readonly Term[];
}

export interface Problem {
  readonly terms: TermStore;
  /** The constants and functions that are declared at the end of the script. */
  readonly declarations: readonly Operator[];
  /** Those in scope at the end of the script. */
  readonly assertions: readonly Assertion[];
  readonly queries: readonly Query[];
  /** Reads in the scope at the end of the script. */
  readonly reader: TextReader;
}

type Signatures = readonly Omit<Plugin, 'create'>[];

/** Commands that change nothing that is asserted. */
const ONLY_ASKS = /^(get-.*|echo|eval|simplify|minimize|maximize|assert-soft)$/;

function scriptIn(terms: TermStore, language: Language, adoptSort?: (sort: Sort) => Sort): Script {
  const ignore = (): void => undefined;
  return new Script({
    adoptSort,
    createSession: () => ({ terms, language, assert: ignore, push: ignore, pop: ignore }),
  });
}

/** Reads a script's declarations and assertions into terms, without solving. Throws its first `ScriptError`. */
export function readProblem(
  text: string,
  plugins: Signatures,
  terms = new TermStore(),
  adoptSort?: (sort: Sort) => Sort,
): Problem {
  const script = scriptIn(terms, new Language(plugins as readonly Plugin[]), adoptSort);
  const queries = [...follow(text, script)];
  const { scope, assertions } = script;
  return { terms, declarations: scope.declaredOperators(), assertions, queries, reader: readerOf(script) };
}

/** Like `readProblem`, but it stops at each check, where `reader` reads in the scope of that check. */
export function* readQueries(
  text: string,
  plugins: Signatures,
  terms = new TermStore(),
): Generator<Query & { readonly reader: TextReader }> {
  const script = scriptIn(terms, new Language(plugins as readonly Plugin[]));
  for (const query of follow(text, script)) yield { ...query, reader: readerOf(script) };
}

/**
 * Reads closed terms, such as a model's values, into a new store. `sorts` are in scope, as `printScript` named them, and
 * so is what the commands in `prelude` declare.
 */
export function readTerms(
  text: string,
  language: Language,
  sorts: ReadonlyMap<Sort | SortFamily, string>,
  prelude = '',
): Term[] {
  const script = scriptIn(new TermStore(), language);
  const { scope } = script;
  for (const [sort, symbol] of sorts) scope.defineSort(scope.names.of(wordsOf(symbol)[0]), sort);
  Array.from(follow(prelude, script));
  return readText(text, script, (input) => {
    const terms: Term[] = [];
    while (!input.is(')')) terms.push(script.readTerm(input));
    return terms;
  });
}

function* follow(text: string, script: Script): Generator<Query> {
  const splitter = new Splitter();
  splitter.feed(text);
  for (let command; (command = splitter.next() ?? splitter.finish());) {
    if (command instanceof ScriptError) throw command;
    const input = new Lexer(command, script.scope.names);
    script.beginCommand();
    input.advance();
    const { start } = input;
    const name = input.symbol('a command');
    const { text } = name;
    if (text === 'exit') break;
    if (Object.hasOwn(ASSUMPTION_READERS, text)) {
      const assumptions = input.blaming(start, () => ASSUMPTION_READERS[text](input, script)).terms;
      script.polymorphism?.instantiate(assumptions);
      yield { assertions: script.assertions.slice(), assumptions };
      continue;
    }
    const run = Object.hasOwn(STATE_COMMANDS, text) ? STATE_COMMANDS[text] : pluginCommand(text, script);
    if (run) input.blaming(start, () => run(input, script));
    else if (!ONLY_ASKS.test(text)) throw unknownCommand(input, script, name, start, Object.keys(STATE_COMMANDS));
  }
}
