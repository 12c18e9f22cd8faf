import { AbstractValue, Model, type Operator, Rational, type Sort, TermStore, type Value } from '@dpllt/core';
import type { Cnf } from '@dpllt/sat';
import { DIV, DIVIDE, MOD } from '@dpllt/theory-arith';
import { ArrayValue } from '@dpllt/theory-arrays';

/** What a worker is to solve. */
export type Problem = { readonly cnf: Cnf } | ScriptProblem;

export interface ScriptProblem {
  readonly script: string;
  /** The names of the plugins that it needs. */
  readonly theories: readonly string[];
  /** The positions of the assertions that can appear in the core. */
  readonly tracked: readonly number[];
}

/** The one message that a worker gets. Workers are numbered from 1. */
export interface Job {
  readonly problem: Problem;
  readonly seed: number;
  readonly number: number;
}

/** A worker's answer to a script. The core lists positions of assertions. */
export type ScriptReply =
  | { readonly status: 'sat'; readonly model: PackedModel }
  | { readonly status: 'unsat'; readonly core: readonly number[] };

/** A truth value; a number as text; the index of a member of a declared sort; an array, as its rows and its default. */
type PackedValue = boolean | string | number | readonly [PackedRow[], PackedValue];
/** The arguments, and then the result. */
type PackedRow = PackedValue[];
/** The rows of each symbol, by its name in the script. */
type PackedModel = ReadonlyMap<string, PackedRow[]>;

/** A model chooses what these give for a divisor of zero. */
const PARTIAL = [DIV, MOD, DIVIDE];

export function packModel(model: Model, declarations: readonly Operator[]): PackedModel {
  const terms = new TermStore();
  const rowsOf = (operator: Operator): PackedRow[] =>
    operator.spec.domain?.length
      ? model.rows(operator).map(({ args, value }) => [...args, value].map(pack))
      : [[pack(model.evaluate(terms.apply(operator)))]];
  return new Map([...declarations, ...PARTIAL].map((operator) => [String(operator), rowsOf(operator)]));
}

/** `symbols` has the name that the script gave each operator. */
export function unpackModel(packed: PackedModel, symbols: ReadonlyMap<Operator, string>): Model {
  const model = new Model();
  for (const operator of [...symbols.keys(), ...PARTIAL]) {
    const { domain = [], range } = operator.spec;
    for (const row of packed.get(symbols.get(operator) ?? String(operator)) ?? []) {
      const args = domain.map((sort, i) => unpack(row[i], sort));
      model.set(operator, args, unpack(row[domain.length], range!));
    }
  }
  return model;
}

function pack(value: Value): PackedValue {
  if (typeof value === 'boolean') return value;
  if (value instanceof Rational) return value.toString();
  if (value instanceof AbstractValue) return value.index;
  const { entries, otherwise } = value as ArrayValue;
  return [entries.map(({ index, element }) => [pack(index), pack(element)]), pack(otherwise)];
}

function unpack(packed: PackedValue, sort: Sort): Value {
  if (typeof packed === 'boolean') return packed;
  if (typeof packed === 'string') return Rational.from(packed);
  if (typeof packed === 'number') return new AbstractValue(sort, packed);
  const [indexSort, elementSort] = sort.parameters;
  const entries = packed[0].map((row) => ({ index: unpack(row[0], indexSort), element: unpack(row[1], elementSort) }));
  return new ArrayValue(sort, unpack(packed[1], elementSort), entries);
}
