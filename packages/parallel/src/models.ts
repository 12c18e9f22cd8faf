// A model travels as SMT-LIB text. Every theory can print its values and read them back, so none needs more for this.
import { Model, type Operator, type Term, TermStore } from '@dpllt/core';

/** Each symbol's key, with its table: the arguments and then the result, row after row. */
export type PackedModel = readonly (readonly [key: string, table: readonly string[]])[];

/** The symbols whose meaning a model chooses, each with a key that is the same for all who have read the problem. */
export type Tabled = ReadonlyMap<Operator, string>;

/** Undefined if the model is more than tables, as one of quantified formulas may be. */
export function packModel(model: Model, tabled: Tabled): PackedModel | undefined {
  if (model.universes.size > 0 || [...tabled.keys()].some((operator) => model.bodyOf(operator))) return undefined;
  const terms = new TermStore();
  const print = (operator: Operator): string[] => {
    const { domain = [], range } = operator.spec;
    const sorts = [...domain, range!];
    const rows =
      domain.length > 0
        ? model.rows(operator).map(({ args, value }) => [...args, value])
        : [[model.evaluate(terms.apply(operator))]];
    return rows.flatMap((row) => row.map((value, i) => sorts[i].format(value)));
  };
  return Array.from(tabled, ([operator, key]) => [key, print(operator)]);
}

/** Throws if a value cannot be read, or has another sort. */
export function unpackModel(packed: PackedModel, tabled: Tabled, read: (texts: string[]) => Term[]): Model {
  const byKey = new Map(packed);
  const tables = Array.from(tabled, ([operator, key]) => ({ operator, texts: byKey.get(key) ?? [] }));
  const terms = read(tables.flatMap(({ texts }) => texts));
  const [model, literals] = [new Model(), new Model()];
  let at = 0;
  for (const { operator, texts } of tables) {
    const sorts = [...(operator.spec.domain ?? []), operator.spec.range!];
    for (const end = at + texts.length; at < end; at += sorts.length) {
      const row = terms.slice(at, at + sorts.length);
      if (sorts.some((sort, i) => row[i]?.sort !== sort))
        throw new TypeError(`a value of ${operator} has another sort`);
      const values = row.map((term) => literals.evaluate(term));
      model.set(operator, values.slice(0, -1), values.at(-1)!);
    }
  }
  return model;
}
