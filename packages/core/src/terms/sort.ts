import { Rational } from '../numbers/rational.js';
import { indexedSymbol, quoteSymbol } from './names.js';
import type { Element, Value } from './value.js';

/** A term, sort or value that does not fit where it is used. */
export class SortError extends TypeError {
  override readonly name = 'SortError';
}

/** The values of a sort. Without them a sort is uninterpreted: it has as many members as a model needs. */
export interface Domain {
  /** The value of whatever a model leaves open. */
  defaultValue(sort: Sort): Value;
  /** A value in SMT-LIB; an `Element` prints as its text without this. */
  format?(value: Value): string;
  /** Arrays need to know how many indices there are: list the values of a finite sort, or say that it is not one. */
  readonly members?: readonly Value[];
  readonly isInfinite?: boolean;
  /** How many values a finite sort has, rounded if they are very many. `members` is then read only if they are few. */
  readonly size?: number;
  /** An application to values stays as it is, and is not folded: the `text` of a value is costly, as a regular language's is. */
  readonly keepsApplications?: boolean;
  /** The sorts that its values are made of besides its parameters: those of a datatype's fields, say. */
  components?(sort: Sort): readonly Sort[];
  /** Congruence closure follows all equalities of the sort, and not just those that lead to a function's argument. */
  readonly wantsClosure?: boolean;
  /** For testing: a random value. Keep to few and small ones, so that they meet. */
  sample?(source: ValueSource, sort: Sort): Value;
}

export interface ValueSource {
  /** From `least` to `most`, both included. */
  integer(least: number, most: number): number;
  /** A random value of another sort, such as a parameter. */
  value(sort: Sort): Value;
}

/** Sorts are compared by identity. */
export class Sort {
  constructor(
    readonly name: string,
    readonly domain?: Domain,
    /** For an instance of a `SortFamily`: that family, and the sorts that it was applied to. */
    readonly family?: SortFamily,
    readonly parameters: readonly Sort[] = [],
    /** For an instance of an `IndexedSortFamily`. */
    readonly indices: readonly number[] = [],
  ) {}

  defaultValue(): Value {
    return this.domain ? this.domain.defaultValue(this) : new AbstractValue(this, 0);
  }

  format(value: Value): string {
    if (this.domain?.format) return this.domain.format(value);
    return typeof value === 'boolean' || value instanceof Rational ? String(value) : value.text;
  }

  /** The sorts that its values are made of. */
  get parts(): readonly Sort[] {
    return this.domain?.components ? [...this.parameters, ...this.domain.components(this)] : this.parameters;
  }

  /** The sort in SMT-LIB. */
  toString(): string {
    const name = indexedSymbol(this.name, this.indices);
    return this.parameters.length === 0 ? name : `(${name} ${this.parameters.join(' ')})`;
  }
}

interface Instances {
  sort?: Sort;
  readonly next: WeakMap<Sort, Instances>;
}

/** A sort with parameters, such as Array. The same parameters give the same sort, which lives as long as they do. */
export class SortFamily {
  private readonly instances: Instances = { next: new WeakMap() };

  constructor(
    readonly name: string,
    readonly arity: number,
    /** The values of all instances, or a function that gives those of one. */
    private readonly domain?: Domain | ((...parameters: Sort[]) => Domain),
  ) {}

  /** A sort of the API stands for its `core`. */
  of(...given: (Sort | { readonly core: Sort })[]): Sort {
    const parameters = given.map((sort) => (sort instanceof Sort ? sort : sort?.core));
    if (parameters.length !== this.arity) {
      throw new SortError(
        `the sort ${this.name} takes ${this.arity} parameter${this.arity === 1 ? '' : 's'}, not ${parameters.length}`,
      );
    }
    let node = this.instances;
    for (const parameter of parameters) {
      if (!(parameter instanceof Sort)) {
        throw new SortError(`the parameters of ${this.name} must be sorts, of this copy of dpllt`);
      }
      if (!node.next.has(parameter)) node.next.set(parameter, { next: new WeakMap() });
      node = node.next.get(parameter)!;
    }
    const { name, domain } = this;
    return (node.sort ??= new Sort(
      name,
      typeof domain === 'function' ? domain(...parameters) : domain,
      this,
      parameters,
    ));
  }
}

/** Sorts that numbers tell apart, such as `(_ BitVec 32)`. The same indices give the same sort. */
export class IndexedSortFamily extends SortFamily {
  readonly at: (...indices: number[]) => Sort;

  /** `domainOf` throws a `SortError` for indices that make no sort. */
  constructor(name: string, indexCount: number, domainOf: (...indices: number[]) => Domain) {
    super(name, 0);
    this.at = byIndices(name, indexCount, (indices) => new Sort(name, domainOf(...indices), this, [], indices));
  }

  override of(): never {
    throw new SortError(`the sort ${this.name} takes indices, as in (_ ${this.name} 8)`);
  }
}

/** @internal Checks the indices of `(_ name ...indices)`, and makes the thing that they name only once. */
export function byIndices<T>(name: string, count: number, make: (indices: number[]) => T): (...indices: number[]) => T {
  const made = new Map<string, T>();
  return (...indices) => {
    if (indices.length !== count) {
      throw new SortError(`${name} takes ${count} ${count === 1 ? 'index' : 'indices'}, not ${indices.length}`);
    }
    if (!indices.every((index) => Number.isSafeInteger(index) && index >= 0)) {
      throw new SortError(`the indices of ${name} must be whole numbers from 0 to 2^53 - 1`);
    }
    const key = indices.join();
    if (!made.has(key)) made.set(key, make(indices));
    return made.get(key)!;
  };
}

/** A member of an uninterpreted sort. */
export class AbstractValue implements Element {
  private cachedText: string | undefined = undefined;

  constructor(
    readonly sort: Sort,
    readonly index: number,
  ) {}

  get text(): string {
    return (this.cachedText ??= `(as ${quoteSymbol(`@${this.sort.name}_${this.index}`)} ${this.sort})`);
  }

  toString(): string {
    return `${this.sort.name}#${this.index}`;
  }
}

export const BOOL: Sort = new Sort('Bool', { defaultValue: () => false, members: [false, true] });
