import type { Plugin, Term } from '@dpllt/core';
import { PLUGIN_ADVICE, ScriptError, printScript, readProblem } from '@dpllt/smtlib';
import { declaredSort } from './declare.js';
import { type Bool, describe } from './expr.js';
import type { Problem } from './problem.js';
import { reflector } from './reflect.js';

export function toScript({ assertions, session }: Problem, assumed: readonly Term[]): string {
  const all = [...assertions, ...assumed.map((formula) => ({ formula }))];
  const cores = assertions.some(({ name }) => name !== undefined) ? '(set-option :produce-unsat-cores true)\n' : '';
  return `${cores}(set-logic ALL)\n${printScript(all, session.language)}(check-sat)\n`;
}

export function addScript(problem: Problem, script: string): void {
  if (typeof script !== 'string') throw new TypeError(`expected the text of a script, not ${describe(script)}`);
  const { language } = problem.session;
  const { assertions, declarations } = read(script, language.plugins);
  const reflect = reflector(language, new Set(declarations));
  const exprs = assertions.map(({ formula }) => reflect(formula) as Bool);
  problem.assert(exprs, (position) => assertions[position].name);
}

/** The reasons for which the reader rejects a name that some other theory may have. */
const MAY_LACK_THEORY = / (is|are) not supported|^unknown (sort|symbol|command) [^;]*$/;
const ADVICE =
  'a solver reads only the theories that it was given or has met: pass any other as new Solver({ theories: [plugin] }), or use runScript';

function read(script: string, plugins: readonly Plugin[]): ReturnType<typeof readProblem> {
  try {
    return readProblem(script, plugins, undefined, declaredSort);
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    const reason = error.reason.replace(PLUGIN_ADVICE, '');
    if (!MAY_LACK_THEORY.test(reason)) throw error;
    const SameError = error.constructor as typeof ScriptError;
    throw new SameError(`${reason} (${ADVICE})`, error.position, error.length);
  }
}
