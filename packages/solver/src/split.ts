import { type Plugin, Unsupported } from '@dpllt/core';
import { checkOptions } from '@dpllt/api';
import { MAX_PARTS, splitProblem } from '@dpllt/parallel/cubes';
import type { Problem } from '@dpllt/parallel/messages';
import { pose } from '@dpllt/parallel/statement';
import type { ScriptError } from '@dpllt/smtlib';
import { sessionMaker } from './replicas.js';
import { createInterpreter } from './script.js';
import { ON_DEMAND } from './theories.js';

export interface SplitOptions {
  readonly theories?: readonly Plugin[];
  readonly seed?: number;
}

/**
 * So many plain scripts, of which one is satisfiable exactly if this one is. It may have one check at most, and no
 * objective. Throws the first `ScriptError` before that check.
 */
export function split(script: string, parts: number, options: SplitOptions = {}): string[] {
  if (typeof script !== 'string') throw new TypeError('split takes the text of a script, as a string');
  if (!Number.isInteger(parts) || parts < 1 || parts > MAX_PARTS) {
    throw new RangeError(`a problem is split into 1 to ${MAX_PARTS} parts, not ${parts}`);
  }
  checkOptions('split', options, ['theories', 'seed']);
  return splitProblem(problemIn(script, options), parts, sessionMaker(options.theories), options.seed);
}

/** The one check of a script. */
export function problemIn(text: string, settings: SplitOptions): Problem {
  let problem: Problem | undefined;
  let fault: ScriptError | undefined;
  let isRefused = false;
  const refuse = (reason: string): never => {
    isRefused = true;
    throw new Unsupported(reason);
  };
  const script = createInterpreter(
    {
      library: () => ON_DEMAND,
      write: () => undefined,
      // What comes after the check asks about an answer that it does not get here.
      onError: (error) => void (fault ??= isRefused || !problem ? error : undefined),
      optimiser: () => refuse('a problem with objectives cannot be split'),
      *check({ session }, assumptions) {
        if (problem) refuse('a script with a second check cannot be split');
        problem = pose(session, assumptions).problem;
        yield;
        return { status: 'unknown', reason: 'it is only being split' };
      },
    },
    settings,
  );
  script.run(text);
  if (fault) throw fault;
  return problem ?? pose(script.session, []).problem;
}
