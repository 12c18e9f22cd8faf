import { Budget, Rewriter, resuming } from '@dpllt/core';
import { quoteString } from '../print/names.js';
import { printShared } from '../print/terms.js';
import type { Lexer } from '../read/lexer.js';
import type { Command, Interpreter } from './interpreter.js';
import { optionNamed } from './options.js';
import { column } from './written.js';

export const VERSION = '0.1.0';

/** Counters as SMT-LIB attributes, `:theory-conflicts 3` for theoryConflicts. */
export function printStatistics(counts: Readonly<Record<string, number>>): string {
  const keywordOf = (name: string): string => name.replace(/ |(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase();
  return column(Object.entries(counts).map(([name, count]) => `:${keywordOf(name)} ${count}`));
}

const INFO: Readonly<Record<string, (script: Interpreter, input: Lexer) => string | number>> = {
  ':name': () => '"dpllt"',
  ':version': () => quoteString(VERSION),
  ':authors': () => '"the dpllt contributors"',
  ':error-behavior': () => 'continued-execution',
  ':assertion-stack-levels': (script) => script.depth,
  ':reason-unknown': (script, input) => quoteString(script.outcome(input, 'unknown', 'reason to give').reason),
};

/** The commands that report on the script and the solver, by name. */
export const QUERIES: Readonly<Record<string, Command>> = {
  'get-assertions'(input, script) {
    input.end();
    script.requireOption(input, 'produce-assertions');
    return column(script.assertions.map(({ text, formula }) => text ?? printShared(formula)));
  },

  'get-proof'(input) {
    input.end();
    return 'unsupported';
  },

  'get-info'(input, script) {
    const keyword = input.keyword();
    input.end();
    if (keyword === ':all-statistics') return printStatistics(script.session.statistics());
    return keyword in INFO ? `(${keyword} ${INFO[keyword](script, input)})` : 'unsupported';
  },

  'get-option'(input, script) {
    const name = optionNamed(input.keyword());
    const value = script.option(name);
    input.end();
    return typeof value === 'string' && !script.wordOption(name) ? quoteString(value) : String(value ?? 'unsupported');
  },

  *simplify(input, script) {
    const term = script.readTerm(input);
    input.end();
    const rewriter = new Rewriter(script.terms, script.session.language.plugins);
    const budget = new Budget(script.limits('command'));
    return printShared(yield* resuming(budget, () => rewriter.rewrite(term, budget)));
  },

  echo(input) {
    const text = input.string();
    input.end();
    return quoteString(text);
  },

  exit(input, script) {
    input.end();
    script.hasExited = true;
  },
};
