import { type Language, type Operator, type Sort, type SortFamily, type Term, quoteSymbol } from '@dpllt/core';
import { UniqueNames } from './names.js';
import { SharingPrinter } from './terms.js';

export interface PrintedAssertion {
  readonly formula: Term;
  readonly name?: string | undefined;
}

/**
 * The declarations and assertions that state these formulas, which are of one store, to a reader of `language`.
 * What they share is defined once. A symbol whose name is taken gets a suffix; `symbols` records the names.
 */
export function printScript(
  assertions: readonly PrintedAssertion[],
  language: Language,
  symbols = new Map<Operator, string>(),
): string {
  const lines: string[] = [];
  const printSort = sortPrinter(language, lines);
  const names = new UniqueNames(language.symbols.keys());
  const formulas = assertions.map(({ formula }) => formula);
  const printer = new SharingPrinter(formulas, names, symbols, printSort);

  for (const { sort } of printer.all) printSort(sort);
  const builtIn = new Set(language.plugins.flatMap(({ operators = [] }) => operators));
  for (const operator of printer.operators()) {
    const { domain = [], range, text } = operator.spec;
    if (!operator.isUninterpreted || builtIn.has(operator) || operator.family || !range || text !== undefined) continue;
    symbols.set(operator, names.take(operator.name));
    lines.push(`(declare-fun ${symbols.get(operator)} (${domain.map(printSort).join(' ')}) ${printSort(range)})`);
  }
  const labels = assertions.map(({ name }) => (name === undefined ? undefined : names.take(name)));
  for (const term of printer.closedShared) {
    const body = printer.print(term);
    lines.push(`(define-fun ${printer.name(term)} () ${printSort(term.sort)} ${body})`);
  }
  formulas.forEach((formula, i) => {
    const text = printer.print(formula);
    lines.push(labels[i] === undefined ? `(assert ${text})` : `(assert (! ${text} :named ${labels[i]}))`);
  });
  return lines.map((line) => `${line}\n`).join('');
}

/** Prints sorts, and adds to `lines` the declaration of each that the language lacks, when it first meets it. */
function sortPrinter(language: Language, lines: string[]): (sort: Sort) => string {
  const names = new UniqueNames(language.sorts.keys());
  const symbols = new Map<Sort | SortFamily, string>();
  for (const [name, head] of language.sorts) symbols.set(head, quoteSymbol(name));

  return function printSort(sort: Sort): string {
    const head = sort.family ?? sort;
    if (!symbols.has(head)) {
      symbols.set(head, names.take(head.name));
      lines.push(`(declare-sort ${symbols.get(head)} ${sort.parameters.length})`);
    }
    if (sort.indices.length > 0) return String(sort);
    const symbol = symbols.get(head)!;
    return sort.parameters.length === 0 ? symbol : `(${symbol} ${sort.parameters.map(printSort).join(' ')})`;
  };
}
