import type { Term } from '@dpllt/core';
import { printScript, readProblem } from '@dpllt/smtlib';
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
  const { assertions, declarations } = readProblem(script, language.plugins);
  const reflect = reflector(language, new Set(declarations));
  const exprs = assertions.map(({ formula }) => reflect(formula) as Bool);
  problem.assert(exprs, (position) => assertions[position].name);
}
