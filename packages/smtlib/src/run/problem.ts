import { Language, type Operator, type Plugin, type Term, TermStore } from '@dpllt/core';
import { ScriptError } from '../errors.js';
import { Lexer } from '../read/lexer.js';
import { Splitter } from '../read/splitter.js';
import { unknownCommand } from './declarations.js';
import { pluginCommand } from './plugin-commands.js';
import { readAssumptions } from './queries.js';
import { type Assertion, Script } from './script.js';
import { STATE_COMMANDS } from './state.js';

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
}

/** Commands that change nothing that is asserted. */
const ONLY_ASKS = /^(get-.*|echo|simplify|minimize|maximize|assert-soft)$/;

/** Reads a script's declarations and assertions into terms, without solving. Throws its first `ScriptError`. */
export function readProblem(
  text: string,
  plugins: readonly Omit<Plugin, 'create'>[],
  terms = new TermStore(),
): Problem {
  const language = new Language(plugins as readonly Plugin[]);
  const ignore = (): void => undefined;
  const script = new Script(() => ({ terms, language, assert: ignore, push: ignore, pop: ignore }));
  const queries: Query[] = [];

  const run = (name: string, input: Lexer): boolean => {
    if (Object.hasOwn(STATE_COMMANDS, name)) STATE_COMMANDS[name](input, script);
    else if (name === 'check-sat' || name === 'check-sat-assuming') {
      const assumptions = readAssumptions(input, script, name !== 'check-sat').terms;
      queries.push({ assertions: script.assertions.slice(), assumptions });
    } else {
      const command = pluginCommand(name, script);
      if (!command) return ONLY_ASKS.test(name);
      command(input);
    }
    return true;
  };

  const splitter = new Splitter();
  splitter.feed(text);
  for (let command; (command = splitter.next() ?? splitter.finish());) {
    if (command instanceof ScriptError) throw command;
    const input = new Lexer(command, script.scope.names);
    const mark = script.beginCommand();
    input.advance();
    const { start } = input;
    const name = input.symbol('a command');
    if (name.text === 'exit') break;
    try {
      if (run(name.text, input)) continue;
    } catch (error) {
      throw script.recover(error, mark, input, start);
    }
    throw unknownCommand(input, script, name, start, Object.keys(STATE_COMMANDS));
  }
  return { terms, declarations: script.scope.declaredOperators(), assertions: script.assertions, queries };
}
