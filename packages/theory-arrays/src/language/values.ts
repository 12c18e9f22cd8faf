import { type Element, type Sort, SortFamily, Unsupported, type Value, sameValue, valueKey } from '@dpllt/core';

export interface ArrayEntry {
  readonly index: Value;
  readonly element: Value;
}

class ArrayFamily extends SortFamily {
  /** An array with several indices, which Z3 has, is an array of arrays. */
  override of(...parameters: Parameters<SortFamily['of']>): Sort {
    if (parameters.length <= 2) return super.of(...parameters);
    return super.of(parameters[0], this.of(...parameters.slice(1)));
  }
}

/** Beyond this, nobody wants the list of a sort's values. */
const MAX_MEMBERS = 1 << 16;

/** `ARRAY.of(index, element)` is the sort of total functions from one sort to the other. */
export const ARRAY: SortFamily = new ArrayFamily('Array', 2, (index, element) => ({
  defaultValue: (sort) => new ArrayValue(sort, element.defaultValue()),
  format: String,
  sample: (source, sort) =>
    new ArrayValue(sort, source.value(element)).with(source.value(index), source.value(element)),

  // These are lazy, since a parameter may be a datatype that is still being declared.
  get isInfinite() {
    const elements = sizeOf(element) ?? 1;
    return elements === Infinity || (elements > 1 && sizeOf(index) === Infinity);
  },
  get size() {
    const [indices, elements] = [sizeOf(index), sizeOf(element)];
    if (elements === 1) return 1;
    const isFinite = indices !== undefined && elements !== undefined && Math.max(indices, elements) < Infinity;
    return isFinite ? Math.min(elements ** indices, Number.MAX_VALUE) : undefined;
  },
  get members() {
    return (this.size ?? Infinity) <= MAX_MEMBERS ? allArrays(ARRAY.of(index, element)) : undefined;
  },
}));

export function isArraySort(sort: Sort): boolean {
  return sort.family === ARRAY;
}

/** How many values a sort has; undefined if each model chooses, or its domain does not say. */
export function sizeOf({ domain }: Sort): number | undefined {
  return domain?.isInfinite ? Infinity : (domain?.size ?? domain?.members?.length);
}

/** The values of a sort whose size is small. */
export function membersOf(sort: Sort): readonly Value[] {
  const members = sort.domain?.members;
  if (!members)
    throw new Unsupported(`an array is written at most indices of sort ${sort}, which are too many to list`);
  return members;
}

function allArrays(sort: Sort): ArrayValue[] {
  const elements = membersOf(sort.parameters[1]);
  let arrays = [new ArrayValue(sort, elements[0])];
  if (elements.length === 1) return arrays;
  for (const index of membersOf(sort.parameters[0])) {
    arrays = arrays.flatMap((array) => elements.map((element) => array.with(index, element)));
  }
  return arrays;
}

/** A lookup walks at most this many writes before it builds a table. */
const MAX_WALK = 32;

interface Table {
  readonly otherwise: Value;
  readonly byIndex: ReadonlyMap<unknown, ArrayEntry>;
}

/**
 * An array in a model: one element almost everywhere, and a few exceptions. It is immutable. `with` only notes the
 * write, so a long chain of stores takes linear time; the table is built when someone looks.
 */
export class ArrayValue implements Element {
  private base: ArrayValue | undefined = undefined;
  private table: Table | undefined = undefined;
  private cachedText: string | undefined = undefined;

  /** Of two writes at one index, the later counts. */
  constructor(
    readonly sort: Sort,
    private readonly filler: Value,
    private readonly writes: readonly ArrayEntry[] = [],
  ) {}

  /** The value of a lambda may have none. It can then be read and printed, but `entries` and `otherwise` throw. */
  get hasTable(): boolean {
    return true;
  }

  /** The element at every index that `entries` does not list. */
  get otherwise(): Value {
    return this.tabulate().otherwise;
  }

  /** The exceptions, in an order that depends on nothing but the array. */
  get entries(): ArrayEntry[] {
    const keyed = [...this.tabulate().byIndex].map(([key, entry]) => ({ key: String(key), entry }));
    keyed.sort((a, b) => a.key.length - b.key.length || (a.key < b.key ? -1 : 1));
    return keyed.map(({ entry }) => entry);
  }

  get text(): string {
    if (this.cachedText !== undefined) return this.cachedText;
    const [indexSort, elementSort] = this.sort.parameters;
    const stores = this.entries.map(
      ({ index, element }) => ` ${indexSort.format(index)} ${elementSort.format(element)})`,
    );
    const constant = `((as const ${this.sort}) ${elementSort.format(this.otherwise)})`;
    return (this.cachedText = '(store '.repeat(stores.length) + constant + stores.join(''));
  }

  get(index: Value): Value {
    return ArrayValue.lookUp(this, index);
  }

  /** A copy with one element replaced. */
  with(index: Value, element: Value): ArrayValue {
    const copy = new ArrayValue(this.sort, this.filler, [{ index, element }]);
    copy.base = this;
    return copy;
  }

  toString(): string {
    return this.text;
  }

  private static lookUp(start: ArrayValue, index: Value): Value {
    let array = start;
    for (let steps = 0; array.base && !array.table && steps < MAX_WALK; steps++) {
      if (sameValue(array.writes[0].index, index)) return array.writes[0].element;
      array = array.base;
    }
    const { byIndex, otherwise } = (array.base && !array.table ? start : array).tabulate();
    return byIndex.get(valueKey(index))?.element ?? otherwise;
  }

  private tabulate(): Table {
    if (this.table) return this.table;
    const history: ArrayValue[] = [this];
    let origin = this.base;
    for (; origin && !origin.table; origin = origin.base) history.push(origin);
    const otherwise = origin?.table!.otherwise ?? this.filler;
    const byIndex = new Map(origin?.table!.byIndex);
    for (const { writes } of history.reverse()) {
      for (const entry of writes) {
        if (sameValue(entry.element, otherwise)) byIndex.delete(valueKey(entry.index));
        else byIndex.set(valueKey(entry.index), entry);
      }
    }
    return (this.table = canonical({ otherwise, byIndex }, this.sort.parameters[0]));
  }
}

/** Over a finite index sort the exceptions can become the rule. The commonest element wins, then the earliest. */
function canonical(table: Table, indexSort: Sort): Table {
  if (2 * table.byIndex.size < (sizeOf(indexSort) ?? Infinity)) return table;
  const all = membersOf(indexSort).map(
    (index) => table.byIndex.get(valueKey(index)) ?? { index, element: table.otherwise },
  );
  const counts = new Map<unknown, number>();
  const countOf = (element: Value): number => counts.get(valueKey(element)) ?? 0;
  for (const { element } of all) counts.set(valueKey(element), countOf(element) + 1);
  const otherwise = all.reduce((best, entry) =>
    countOf(entry.element) > countOf(best.element) ? entry : best,
  ).element;
  const exceptions = all.filter(({ element }) => !sameValue(element, otherwise));
  return { otherwise, byIndex: new Map(exceptions.map((entry) => [valueKey(entry.index), entry])) };
}
