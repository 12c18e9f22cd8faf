import type { Plugin } from '@dpllt/core';
import { type Extension, Interpreter, type InterpreterOptions } from '@dpllt/smtlib';
import { checkOptions } from './api/options.js';
import { optimizationExtension } from './optimize/commands.js';
import { portfolioExtension } from './portfolio/check.js';
import { quantifierCommands } from './quantifiers/command.js';
import { type SolverSettings, createSession } from './strategy.js';

export interface RunScriptOptions {
  /** Plugins besides the built-in ones. The script can use their sorts and symbols. */
  readonly theories?: readonly Plugin[];
  /** The time for each check, after which its answer is `unknown`. */
  readonly timeoutMs?: number;
  /** Varies the search. The same seed gives the same run. */
  readonly seed?: number;
}

/** The commands beyond the standard. They are made anew for each interpreter, since some have state. */
function builtInExtensions(): Extension[] {
  return [quantifierCommands, optimizationExtension()];
}

/**
 * An interpreter on the built-in theories. The extensions in `host` go before the built-in ones. Several `threads` need
 * a host that serves the event loop.
 */
export function createInterpreter(
  host: Omit<InterpreterOptions, 'createSession'>,
  settings: SolverSettings = {},
  threads = 1,
): Interpreter {
  return new Interpreter({
    ...host,
    options: { 'random-seed': settings.seed ?? 0, ...host.options },
    extensions: [
      ...(host.extensions ?? []),
      ...builtInExtensions(),
      ...(threads > 1 ? [portfolioExtension(threads)] : []),
    ],
    createSession: (options) => createSession({ ...settings, seed: options['random-seed'] }),
  });
}

/**
 * Runs an SMT-LIB script and returns its replies. A fault in the script is an `(error ...)` reply, not an exception.
 */
export function runScript(text: string, options: RunScriptOptions = {}): string {
  if (typeof text !== 'string') throw new TypeError('runScript takes the text of a script, as a string');
  checkOptions('runScript', options);
  const { theories, timeoutMs, seed } = options;
  let replies = '';
  createInterpreter({ write: (reply) => (replies += reply), limits: () => ({ timeoutMs }) }, { theories, seed }).run(
    text,
  );
  return replies;
}
