import { type Extension, Interpreter, type InterpreterOptions } from '@dpllt/smtlib';
import { optimizationExtension } from '@dpllt/optimize/commands';
import { portfolioExtension } from '@dpllt/parallel/check';
import { quantifierCommands } from '@dpllt/theory-quantifiers/language/command';
import { type SolverSettings, createSession } from './strategy.js';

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
