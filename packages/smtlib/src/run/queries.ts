import { BOOL, Rewriter, type Term, quoteSymbol } from '@dpllt/core';
import { printModel } from '../print/model.js';
import { quoteString } from '../print/names.js';
import { printShared } from '../print/terms.js';
import type { Lexer } from '../read/lexer.js';
import type { Command, Interpreter } from './interpreter.js';
import type { Script } from './script.js';
import { optionNamed } from './state.js';

export const VERSION = '0.1.0';

interface Written {
  readonly terms: Term[];
  /** The terms as they were written. */
  readonly texts: string[];
}

/** Reads terms up to a closing parenthesis, and leaves that. */
function readWritten(input: Lexer, read: () => Term): Written {
  const written: Written = { terms: [], texts: [] };
  while (!input.is(')')) {
    const { start } = input;
    written.terms.push(read());
    written.texts.push(input.echo(start));
  }
  return written;
}

/** Reads the rest of a check: a list of assumptions or, as Z3 has it for check-sat, just assumptions. */
export function readAssumptions(input: Lexer, script: Script, isList: boolean): Written {
  if (isList) input.open('the list of assumptions');
  const written = readWritten(input, () => script.readFormula(input));
  if (isList) input.advance();
  input.end();
  return written;
}

function check(isList: boolean): Command {
  return (input, script) => {
    const { terms, texts } = readAssumptions(input, script, isList);
    return script.check(terms, texts);
  };
}

function requireOption(input: Lexer, script: Script, name: 'produce-unsat-cores' | 'produce-assertions'): void {
  if (script.options[name]) return;
  throw input.error(`this needs (set-option :${name} true) at the start of the script`, input.command.start);
}

/** A list with an item on each line. */
function column(items: readonly string[]): string {
  return `(${items.join('\n ')})`;
}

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

/** The commands that solve or report, by name. */
export const QUERIES: Readonly<Record<string, Command>> = {
  'check-sat': check(false),
  'check-sat-assuming': check(true),

  'get-model'(input, script) {
    input.end();
    return printModel(script.model(input), script.scope.declaredOperators());
  },

  'get-value'(input, script) {
    input.open('the list of terms, as in (get-value (x y))');
    const { terms, texts } = readWritten(input, () => script.readTerm(input));
    input.advance();
    input.end();
    const model = script.model(input);
    return column(terms.map((term, i) => `(${texts[i]} ${term.sort.format(model.evaluate(term))})`));
  },

  'get-assignment'(input, script) {
    input.end();
    const model = script.model(input);
    const formulas = script.scope.definitions('named').filter(({ range }) => range === BOOL);
    return column(formulas.map(({ name, term }) => `(${quoteSymbol(name)} ${model.evaluate(term!)})`));
  },

  'get-unsat-core'(input, script) {
    input.end();
    requireOption(input, script, 'produce-unsat-cores');
    const core = script.outcome(input, 'unsat', 'unsat core').labels.toSorted((a, b) => a.start - b.start);
    return `(${core.map(({ name }) => quoteSymbol(name)).join(' ')})`;
  },

  'get-unsat-assumptions'(input, script) {
    input.end();
    const used = new Set(script.outcome(input, 'unsat', 'list of unsat assumptions').assumptions);
    return `(${script.answer!.assumptions.filter((_, i) => used.has(i)).join(' ')})`;
  },

  'get-assertions'(input, script) {
    input.end();
    requireOption(input, script, 'produce-assertions');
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
    const name = optionNamed(input.keyword(), script);
    input.end();
    const value = name === undefined ? name : script.option(name);
    return typeof value === 'string' ? quoteString(value) : String(value ?? 'unsupported');
  },

  simplify(input, script) {
    const term = script.readTerm(input);
    input.end();
    return printShared(new Rewriter(script.terms, script.session.language.plugins).rewrite(term));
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
