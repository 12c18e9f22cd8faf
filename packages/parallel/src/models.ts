// A model travels as SMT-LIB text. Every theory can print its values and read them back, so none needs more for this.
import { type Language, Model, type Operator, type Sort, type SortFamily, TermStore } from '@dpllt/core';
import { readTerms } from '@dpllt/smtlib';

/** By each symbol's name in the script: the arguments and then the result, row after row. */
export type PackedModel = ReadonlyMap<string, readonly string[]>;

/** The names that a script gave to what it declares. */
export interface Names {
  readonly symbols: Map<Operator, string>;
  readonly sorts: Map<Sort | SortFamily, string>;
}

/** A model also chooses what these give where they are undefined, as for a divisor of zero. */
function partialOperators({ plugins }: Language): Operator[] {
  return plugins.flatMap(({ operators = [] }) => operators).filter(({ spec }) => spec.isPartial && spec.range);
}

/** Undefined if the model is more than tables, as one of quantified formulas may be. */
export function packModel(
  model: Model,
  declarations: readonly Operator[],
  language: Language,
): PackedModel | undefined {
  const operators = [...declarations, ...partialOperators(language)];
  if (model.universes.size > 0 || operators.some((operator) => model.bodyOf(operator))) return undefined;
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
  return new Map(operators.map((operator) => [`${operator}`, print(operator)]));
}

export function unpackModel(packed: PackedModel, { symbols, sorts }: Names, language: Language): Model {
  const operators = [...symbols.keys(), ...partialOperators(language)];
  const tables = operators.map((operator) => packed.get(symbols.get(operator) ?? `${operator}`) ?? []);
  const literals = new Model();
  const values = readTerms(tables.flat().join('\n'), language, sorts).map((term) => literals.evaluate(term));
  const model = new Model();
  let at = 0;
  operators.forEach((operator, i) => {
    const arity = operator.spec.domain?.length ?? 0;
    for (const end = at + tables[i].length; at < end; at += arity + 1) {
      model.set(operator, values.slice(at, at + arity), values[at + arity]);
    }
  });
  return model;
}
