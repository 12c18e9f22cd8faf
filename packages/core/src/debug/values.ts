import { type Model, Undetermined } from '../model/model.js';
import type { Operator } from '../terms/operator.js';
import { BOOL, type Sort } from '../terms/sort.js';
import type { Term } from '../terms/term.js';
import { type Value, isValue, sameValue } from '../terms/value.js';
import { type Plugin, ownsSort } from '../theory/plugin.js';
import { LawError } from './monitor.js';

type Owner = Pick<Plugin, 'name' | 'sorts' | 'ownsSort' | 'operators' | 'families'>;

const MAX_LISTED_MEMBERS = 256;

/** The values of a sort, if it lists them and they are few. */
export function fewMembersOf({ domain }: Sort): readonly Value[] | undefined {
  return (domain?.size ?? 0) <= MAX_LISTED_MEMBERS ? domain?.members : undefined;
}

/** Throws a `LawError` unless what an operator has made of its arguments is a value of the sort. */
export function expectResult(
  operator: Operator,
  args: readonly Pick<Term, 'sort' | 'value'>[],
  result: unknown,
  sort: Sort,
  plugins: readonly Owner[],
): void {
  const fault = faultOf(result, sort);
  if (!fault) return;
  const lists = ({ operators, families }: Owner): boolean | undefined =>
    operators?.includes(operator) || (operator.family && families?.includes(operator.family));
  const owner = plugins.findLast(lists) ?? plugins.findLast((plugin) => ownsSort(plugin, sort)) ?? plugins.at(-1)!;
  const inputs = args.length > 0 ? ` for ${args.map((arg) => arg.sort.format(arg.value!)).join(', ')}` : '';
  const source = operator.isUninterpreted ? `${operator} is given` : `evaluate() of ${operator} returns`;
  throw new LawError(owner.name, 'values fit their sorts', `${source}${inputs} ${fault}`);
}

/** Checks the values of terms that come children first, so that a fault is found where it arises. */
export function expectValues(terms: Iterable<Term>, model: Model, plugins: readonly Owner[]): void {
  for (const term of terms) {
    if (term.value !== undefined || term.operator.spec.isBinder) continue;
    try {
      const args = term.args.map((arg) => ({ sort: arg.sort, value: model.evaluate(arg) }));
      expectResult(term.operator, args, model.evaluate(term), term.sort, plugins);
    } catch (error) {
      if (!(error instanceof Undetermined)) throw error;
    }
  }
}

function faultOf(result: unknown, sort: Sort): string | undefined {
  if (result === null || !isValue(result)) {
    return `the ${typeof result} ${result}, which is no value of sort ${sort}: a value is a boolean, a Rational, or an object with a text`;
  }
  if (sort === BOOL && typeof result === 'boolean') return undefined;
  if (fewMembersOf(sort)?.some((member) => sameValue(member, result)) !== false) return undefined;
  const text = typeof result === 'object' && 'text' in result ? result.text : result;
  return `the value ${text}, which is not among the members of ${sort}`;
}
