// A model travels as SMT-LIB text. Every theory can print its values and read them back, so none needs more for this.
import { BoundVariable, type Language, Model, type Operator, type Sort, type SortFamily, TermStore } from '@dpllt/core';
import { readTerms } from '@dpllt/smtlib';

/** Each symbol's name in the script, with its table: the arguments and then the result, row after row. */
export type PackedModel = readonly (readonly [symbol: string, table: readonly string[]])[];

/** The names that a script gave to what it declares. */
export interface Names {
  readonly symbols: Map<Operator, string>;
  readonly sorts: Map<Sort | SortFamily, string>;
}

/** A model also chooses what a plugin's symbols give where they are undefined, as for a divisor of zero. */
function tabledOperators({ symbols }: Names, { plugins }: Language): Operator[] {
  const declared = [...symbols.keys()].filter((operator) => !(operator instanceof BoundVariable));
  const isChosen = ({ spec, isUninterpreted }: Operator): unknown => (spec.isPartial || isUninterpreted) && spec.range;
  return declared.concat(plugins.flatMap(({ operators = [] }) => operators).filter(isChosen));
}

function nameOf(operator: Operator, { symbols }: Names): string {
  return symbols.get(operator) ?? `${operator}`;
}

/** Undefined if the model is more than tables, as one of quantified formulas may be. */
export function packModel(model: Model, names: Names, language: Language): PackedModel | undefined {
  const operators = tabledOperators(names, language);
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
  return operators.map((operator) => [nameOf(operator, names), print(operator)]);
}

export function unpackModel(packed: PackedModel, names: Names, language: Language): Model {
  const operators = tabledOperators(names, language);
  const byName = new Map(packed);
  const tables = operators.map((operator) => byName.get(nameOf(operator, names)) ?? []);
  const literals = new Model();
  const values = readTerms(tables.flat().join('\n'), language, names.sorts).map((term) => literals.evaluate(term));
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
