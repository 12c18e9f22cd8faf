import {
  EQ,
  type Language,
  LawError,
  Model,
  Operator,
  type Plugin,
  type Sort,
  type Term,
  type Value,
  guessedModels,
  isUnknown,
  ownsSort,
  printTerm,
  subterms,
} from '@dpllt/core';
import { ScriptError, type TextReader, printScript, readQueries } from '@dpllt/smtlib';
import type { Trial } from './trial.js';

const GUESSES_PER_ATOM = 3;
/** The standard leaves names that start with @ to the solver, for values that scripts need not be able to write. */
const ABSTRACT_VALUE = /(^|[\s(])\|?@/;

/** The script that asks whether the formulas are satisfiable. */
export function scriptOf(formulas: readonly Term[], language: Language): string {
  const assertions = formulas.map((formula) => ({ formula }));
  return `${printScript(assertions, language)}(check-sat)\n`;
}

/** Prints the atoms and some values of their terms, and demands that they mean the same when they are read again. */
export function checkLanguage({ subject, language, unchecked }: Trial): void {
  const { plugin, terms, atoms } = subject;
  const sorts = new Set([...subterms([...atoms])].map(({ sort }) => sort));
  for (const sort of sorts) expectListed(sort, plugin, language);
  // A script that declares the sorts and no more: a faulty value must be found before the atoms that have it.
  const constants = [...sorts].map((sort) => terms.apply(new Operator('some', { range: sort })));
  const trivia = constants.map((constant) => terms.apply(EQ, [constant, constant]));
  const rereader = new Rereader(plugin, language, unchecked, trivia);

  for (const sort of sorts) rereader.expectValue(sort.defaultValue(), sort);
  for (const atom of atoms) {
    for (const model of guessedModels([atom], [plugin], GUESSES_PER_ATOM)) {
      const spell = (term: Term): string | undefined =>
        isUnknown(term) ? term.sort.format(model.evaluate(term)) : undefined;
      for (const term of subterms([atom])) {
        const value = model.evaluate(term);
        rereader.expectValue(value, term.sort);
        if (term.args.length > 0) rereader.expect('the term', printTerm(term, Infinity, spell), value, term.sort);
      }
    }
  }
  rereader.read([...atoms]);
}

function expectListed(sort: Sort, plugin: Plugin, language: Language): void {
  language.expectComplete(sort);
  if (sort.domain && !language.sorts.has(sort.name) && !language.plugins.some((each) => ownsSort(each, sort))) {
    throw new LawError(plugin.name, 'the language reads back', `the sort ${sort} is not among its sorts`);
  }
}

class Rereader {
  private readonly reader: TextReader;
  private readonly passed = new Set<string>();

  constructor(
    private readonly plugin: Plugin,
    private readonly language: Language,
    private readonly unchecked: Set<string>,
    scope: readonly Term[],
  ) {
    this.reader = this.read(scope);
  }

  /** Returns a reader in the scope of the formulas' declarations. */
  read(formulas: readonly Term[]): TextReader {
    const script = scriptOf(formulas, this.language);
    try {
      const [query] = readQueries(script, this.language.plugins);
      return query.reader;
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      return this.fail(`${script.split('\n')[error.position.line - 1]} does not read back: ${error.reason}`);
    }
  }

  expectValue(value: Value, sort: Sort): void {
    this.expect(`a value of ${sort} is printed as`, sort.format(value), value, sort);
  }

  /** A script declares sorts of its own, so sorts and values are compared by their texts. */
  expect(subject: string, text: string, value: Value, sort: Sort): void {
    const wanted = `${sort.format(value)} of sort ${sort}`;
    if (this.passed.has(`${text} ${wanted}`)) return;
    const complaint = this.complaintAbout(text, wanted, sort);
    if (complaint && !ABSTRACT_VALUE.test(text)) this.fail(`${subject} ${text}, which ${complaint}`);
    if (complaint) this.unchecked.add('terms with its abstract values, which scripts cannot write');
    this.passed.add(`${text} ${wanted}`);
  }

  private complaintAbout(text: string, wanted: string, sort: Sort): string | undefined {
    try {
      const term = this.reader.term(text);
      const found = `${term.sort.format(new Model().evaluate(term))} of sort ${term.sort}`;
      if (found === wanted) return undefined;
      return `is read as ${found}, not as ${wanted}${sort.domain?.format ? '' : '; its domain has no format'}`;
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      return `does not read back: ${error.reason}`;
    }
  }

  private fail(detail: string): never {
    throw new LawError(this.plugin.name, 'the language reads back', detail);
  }
}
