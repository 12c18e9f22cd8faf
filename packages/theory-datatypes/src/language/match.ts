import { type Reader, type Reading, type Term, quoteSymbol } from '@dpllt/core';
import { type Variant, isDatatype, variantsOf } from './variant.js';

interface Pattern {
  /** A variable has none, and matches everything. */
  readonly variant: Variant | undefined;
  readonly bindings: ReadonlyMap<string, Term>;
}

/** Reads `(match t ((pattern body) ...))` as `ite`s over testers, with selectors for the variables. */
export function* readMatch(reader: Reader): Reading {
  const { terms, position } = reader;
  const subject = yield;
  if (!isDatatype(subject.sort)) throw reader.error(`match takes a datatype, not ${subject.sort}`, position);
  const missing = new Set(variantsOf(subject.sort));
  const cases: { variant: Variant | undefined; body: Term }[] = [];
  let sort: Term['sort'] | undefined;
  reader.open('the cases, as in ((nil 0) ((cons x rest) x))');
  while (!reader.accept(')')) {
    reader.open('a pattern and its term');
    const { variant, bindings } = readPattern(reader, subject);
    const start = reader.position;
    const body = yield bindings;
    reader.close('the case');
    if (sort && reader.coerce(body, sort).sort !== sort && reader.coerce(cases[0].body, body.sort).sort !== body.sort) {
      throw reader.error(`this case has sort ${body.sort}, but those before it have ${sort}`, start);
    }
    sort = reader.coerce(body, sort ?? body.sort).sort;
    if (variant ? missing.delete(variant) : missing.size > 0) cases.push({ variant, body });
    if (!variant) missing.clear();
  }
  const [uncovered] = missing;
  if (uncovered) throw reader.error(`match has no case for ${quoteSymbol(uncovered.name)}`, position);
  const last = reader.coerce(cases.pop()!.body, sort!);
  return cases.reduceRight(
    (rest, { variant, body }) => terms.ite(terms.apply(variant!.tester, [subject]), reader.coerce(body, sort!), rest),
    last,
  );
}

function readPattern(reader: Reader, subject: Term): Pattern {
  const isApplied = reader.accept('(');
  const { position } = reader;
  const name = reader.symbol('a constructor or a variable');
  const variant = variantsOf(subject.sort).find((each) => each.name === name);
  if (!isApplied && variant?.selectors.length !== 0)
    return { variant: undefined, bindings: new Map([[name, subject]]) };
  if (!variant) throw reader.error(`${quoteSymbol(name)} is not a constructor of ${subject.sort}`, position);
  const variables: string[] = [];
  while (isApplied && !reader.accept(')')) {
    const start = reader.position;
    const variable = reader.symbol('a variable, as patterns do not nest');
    if (variable !== '_' && variables.includes(variable)) {
      throw reader.error(`${quoteSymbol(variable)} is bound twice in this pattern`, start);
    }
    variables.push(variable);
  }
  const { selectors } = variant;
  if (variables.length !== selectors.length) {
    const count = `${selectors.length} field${selectors.length === 1 ? '' : 's'}`;
    throw reader.error(`${quoteSymbol(name)} has ${count}, not ${variables.length}`, position);
  }
  return {
    variant,
    bindings: new Map(selectors.map((each, i) => [variables[i], reader.terms.apply(each, [subject])])),
  };
}
