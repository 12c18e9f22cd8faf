import {
  BoundVariable,
  type Declaration,
  type Language,
  Operator,
  Sort,
  type SortFamily,
  type Term,
  subterms,
} from '@dpllt/core';

export type SortHead = Sort | SortFamily;

/** What takes one command to declare. */
export type Declarable = SortHead | Operator | Declaration;

/** What a reader of `language` must be told before it can read these terms and symbols, each after all that it needs. */
export function declarationsFor(
  all: readonly Term[],
  operators: readonly Operator[],
  language: Language,
): Declarable[] {
  const builtIn = new Set<unknown>([...language.sorts.values(), ...language.plugins.flatMap((p) => p.operators ?? [])]);
  const declarationOf = (named: SortHead | Operator): Declaration | undefined =>
    language.ask('declarationOf', ({ grammar }) => grammar?.declarationOf?.(named));
  const forSort = (sort: Sort): Declarable[] => {
    const head = sort.family ?? sort;
    const own: Declarable[] = builtIn.has(head) ? [] : [declarationOf(head) ?? head];
    return own.concat(sort.parameters.flatMap(forSort));
  };
  const forOperator = (operator: Operator): Declarable[] => {
    if (builtIn.has(operator) || operator.family) return [];
    const { range, text, layout } = operator.spec;
    const isOrdinary = operator.isUninterpreted && range && text === undefined && !layout;
    const declarable = declarationOf(operator) ?? (isOrdinary ? operator : undefined);
    return declarable ? [declarable] : [];
  };
  const forPiece = (piece: string | number | Sort | Operator): Declarable[] =>
    piece instanceof Sort ? forSort(piece) : piece instanceof Operator ? forOperator(piece) : [];
  const forTerms = (terms: readonly Term[], symbols: readonly Operator[]): Declarable[] => [
    ...[...new Set(terms.map(({ sort }) => sort))].flatMap(forSort),
    ...symbols.flatMap(forOperator),
    ...terms.flatMap(({ operator, args }) => operator.spec.layout?.(args.length).flatMap(forPiece) ?? []),
  ];
  const needsOf = (declarable: Declarable): Declarable[] => {
    if (declarable instanceof Operator)
      return [...(declarable.spec.domain ?? []), declarable.spec.range!].flatMap(forSort);
    if (!isDeclaration(declarable)) return [];
    const inner = [...subterms(termsIn(declarable))];
    const symbols = inner.map(({ operator }) => operator).filter((operator) => !(operator instanceof BoundVariable));
    return forTerms(inner, symbols).concat(
      declarable.text.flatMap((piece) => (piece instanceof Sort ? forSort(piece) : [])),
    );
  };

  // A declaration may mention what it declares itself, so each is opened only once.
  const opened = new Set<Declarable>();
  const done = new Set<Declarable>();
  const pending = forTerms(all, operators).reverse();
  while (pending.length > 0) {
    const top = pending.at(-1)!;
    if (opened.has(top)) done.add(pending.pop()!);
    else {
      opened.add(top);
      for (const need of needsOf(top).reverse()) if (!opened.has(need)) pending.push(need);
    }
  }
  return [...done];
}

export function isDeclaration(declarable: Declarable): declarable is Declaration {
  return 'text' in declarable;
}

export function termsIn({ text }: Declaration): Term[] {
  return text.filter((piece): piece is Term => typeof piece !== 'string' && !(piece instanceof Sort));
}
