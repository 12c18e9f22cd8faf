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

  for (const sort of sorts) rereader.readsValue(sort.defaultValue(), sort);
  const writable = [...atoms].filter((atom) =>
    [...subterms([atom])].every(({ value, sort }) => value === undefined || rereader.readsValue(value, sort)),
  );
  for (const atom of writable) {
    const parts = [...subterms([atom])];
    for (const model of guessedModels([atom], [plugin], GUESSES_PER_ATOM)) {
      if (!parts.every((term) => rereader.readsValue(model.evaluate(term), term.sort))) continue;
      const spell = (term: Term): string | undefined =>
        isUnknown(term) ? term.sort.format(model.evaluate(term)) : undefined;
      for (const term of parts.filter(({ args }) => args.length > 0)) {
        rereader.expectTerm(printTerm(term, Infinity, spell), model.evaluate(term), term.sort);
      }
    }
  }
  rereader.read(writable);
}

function expectListed(sort: Sort, plugin: Plugin, language: Language): void {
  language.expectComplete(sort);
  if (sort.domain && !language.sorts.has(sort.name) && !language.plugins.some((each) => ownsSort(each, sort))) {
    throw new LawError(plugin.name, 'the language reads back', `the sort ${sort} is not among its sorts`);
  }
}

class Rereader {
  private readonly reader: TextReader;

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

  /** An `Element` without a `format` may be a mere label, such as task0, which no script is meant to write. */
  readsValue(value: Value, sort: Sort): boolean {
    const text = sort.format(value);
    const complaint = this.complaintAbout(text, value, sort);
    if (!complaint) return true;
    const isLabel = typeof value === 'object' && 'text' in value && !sort.domain?.format;
    if (!isLabel) this.fail(`a value of ${sort} is printed as ${text}, which ${complaint}`);
    this.unchecked.add(`scripts with values of ${sort}, whose text does not read back`);
    return false;
  }

  expectTerm(text: string, value: Value, sort: Sort): void {
    const complaint = this.complaintAbout(text, value, sort);
    if (complaint) this.fail(`the term ${text} ${complaint}`);
  }

  /** A script declares sorts of its own, so sorts and values are compared by their texts. */
  private complaintAbout(text: string, value: Value, sort: Sort): string | undefined {
    const wanted = `${sort.format(value)} of sort ${sort}`;
    try {
      const term = this.reader.term(text);
      const found = `${term.sort.format(new Model().evaluate(term))} of sort ${term.sort}`;
      if (found === wanted) return undefined;
      const lacksFormat = text === sort.format(value) && !sort.domain?.format;
      return `is read as ${found}, not as ${wanted}${lacksFormat ? '; its domain has no format' : ''}`;
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      return `does not read back: ${error.reason}`;
    }
  }

  private fail(detail: string): never {
    throw new LawError(this.plugin.name, 'the language reads back', detail);
  }
}
