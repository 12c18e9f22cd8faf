import type { Plugin } from '@dpllt/core';
import { type Extension, Interpreter, type InterpreterOptions } from '@dpllt/smtlib';
import { optimizationExtension } from '@dpllt/optimize/commands';
import type { Optimiser } from '@dpllt/optimize/optimize';
import type { Standing } from '@dpllt/optimize/progress';
import { ackermannPlugin } from '@dpllt/theory-euf';
import { quantifierCommands } from '@dpllt/theory-quantifiers/commands';
import { type Library, theoryFor } from './script-theories.js';
import { type SolverSettings, createSession } from './strategy.js';

export type { Standing };

/** Plugins that can take the place of a built-in one, by the command line's flag for each. */
export const STAND_INS = { ackermann: ackermannPlugin };

/** The commands beyond the standard. They are made anew for each interpreter, since some have state. */
function builtInExtensions({ onStanding, optimiser, check }: Host): Extension[] {
  return [quantifierCommands, optimizationExtension(onStanding, optimiser), { check }];
}

interface Host extends Omit<InterpreterOptions, 'createSession' | 'onUnknown'> {
  /** The theories that the script takes up when it first uses them. */
  readonly library?: Library;
  /** Told of each better model and bound of an optimisation, and told undefined when its check ends. */
  readonly onStanding?: (standing: Standing | undefined) => void;
  /** What answers the checks with objectives, and those without, if not this thread alone. */
  readonly optimiser?: Optimiser;
  readonly check?: Extension['check'];
}

/** An interpreter on the built-in theories. The extensions in `host` go before the built-in ones. */
export function createInterpreter({ library = () => [], ...host }: Host, settings: SolverSettings = {}): Interpreter {
  const takenUp = new Set<Plugin>();
  return new Interpreter({
    ...host,
    options: { 'random-seed': settings.seed ?? 0, ...host.options },
    extensions: [...(host.extensions ?? []), ...builtInExtensions(host)],
    createSession(options) {
      const session: Interpreter['session'] = createSession({ ...settings, seed: options['random-seed'] });
      for (const plugin of takenUp) session.use(plugin);
      return session;
    },
    onUnknown(kind, word, session) {
      const found = theoryFor(kind, word, library);
      if (typeof found !== 'object') return found;
      takenUp.add(found);
      session.use(found);
    },
  });
}
