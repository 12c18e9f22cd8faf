import {
  BoundVariable,
  type Declaration,
  type Language,
  Operator,
  Sort,
  type Term,
  Unsupported,
  indexedSymbol,
  quoteSymbol,
} from '@dpllt/core';
import { type SortHead, declarationsFor, isDeclaration, termsIn } from './declarations.js';
import { UniqueNames } from './names.js';
import { SharingPrinter } from './terms.js';

export interface PrintedAssertion {
  readonly formula: Term;
  readonly name?: string | undefined;
}

/**
 * The declarations and assertions that state these formulas, which are of one store, to a reader of `language`.
 * What they share is defined once. A name that is taken gets a suffix; `symbols` and `sorts` record the names.
 */
export function printScript(
  assertions: readonly PrintedAssertion[],
  language: Language,
  symbols = new Map<Operator, string>(),
  sorts = new Map<SortHead, string>(),
): string {
  const printSort = (sort: Sort): string => {
    const symbol = sorts.get(sort.family ?? sort) ?? indexedSymbol(sort.name, sort.indices);
    return sort.parameters.length === 0 ? symbol : `(${symbol} ${sort.parameters.map(printSort).join(' ')})`;
  };
  const binders = language.plugins.flatMap(({ grammar }) => Object.keys(grammar?.binders ?? {}));
  const names = new UniqueNames([...language.symbols.keys(), ...binders]);
  const formulas = assertions.map(({ formula }) => formula);
  const printer = new SharingPrinter(formulas, names, symbols, printSort);
  const declarables = declarationsFor(printer.all, printer.operators(), language);
  const sortNames = reserveNames(declarables.filter(isDeclaration), language, names);

  const printDeclaration = (declaration: Declaration): string => {
    const inner = new SharingPrinter(termsIn(declaration), names, symbols, printSort);
    for (const operator of inner.operators()) {
      if (operator instanceof BoundVariable && !symbols.has(operator)) symbols.set(operator, names.take(operator.name));
    }
    const print = (piece: string | Sort | Term): string =>
      typeof piece === 'string' ? piece : piece instanceof Sort ? printSort(piece) : inner.printRegion(piece);
    return declaration.text.map(print).join('');
  };
  const lines = declarables.map((declared) => {
    if (isDeclaration(declared)) return printDeclaration(declared);
    if (declared instanceof Operator) {
      const { domain = [], range } = declared.spec;
      symbols.set(declared, names.take(declared.name));
      return `(declare-fun ${symbols.get(declared)} (${domain.map(printSort).join(' ')}) ${printSort(range!)})`;
    }
    sorts.set(declared, sortNames.take(declared.name));
    return `(declare-sort ${sorts.get(declared)} ${declared instanceof Sort ? 0 : declared.arity})`;
  });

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

/** A plugin's declarations keep their names, since its values spell them. Returns the names of the sorts. */
function reserveNames(declarations: readonly Declaration[], language: Language, names: UniqueNames): UniqueNames {
  const own = new Set<string>();
  for (const { sorts, symbols } of declarations) {
    for (const name of symbols) names.reserve(name);
    for (const name of sorts) {
      if (own.has(name)) throw new Unsupported(`two sorts are named ${quoteSymbol(name)}: a script cannot hold both`);
      own.add(name);
    }
  }
  return new UniqueNames([...language.sorts.keys(), ...own]);
}
