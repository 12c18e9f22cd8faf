const SIMPLE_SYMBOL = /^[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const LOOKS_NEGATIVE = /^-\d/;

const RESERVED = new Set(
  `! _ as BINARY DECIMAL exists forall HEXADECIMAL let match NUMERAL par STRING assert check-sat check-sat-assuming
  declare-const declare-datatype declare-datatypes declare-fun declare-sort declare-sort-parameter define-fun
  define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model get-option get-proof get-unsat-assumptions
  get-unsat-core get-value pop push reset reset-assertions set-info set-logic set-option`.split(/\s+/),
);

export function isReserved(word: string): boolean {
  return RESERVED.has(word);
}

/** A name as an SMT-LIB symbol, between bars where it needs them. */
export function quoteSymbol(name: string): string {
  return SIMPLE_SYMBOL.test(name) && !RESERVED.has(name) && !LOOKS_NEGATIVE.test(name) ? name : `|${name}|`;
}

/** `(_ name ...indices)`, or just the symbol if there are no indices. */
export function indexedSymbol(name: string, indices: readonly number[]): string {
  return indices.length === 0 ? quoteSymbol(name) : `(_ ${quoteSymbol(name)} ${indices.join(' ')})`;
}
