import { Rational } from '../numbers/rational.js';
import { quoteSymbol } from './names.js';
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
}

/** Sorts are compared by identity. */
export class Sort {
  constructor(
    readonly name: string,
    readonly domain?: Domain,
    /** For an instance of a `SortFamily`: that family, and the sorts that it was applied to. */
    readonly family?: SortFamily,
    readonly parameters: readonly Sort[] = [],
  ) {}

  defaultValue(): Value {
    return this.domain ? this.domain.defaultValue(this) : new AbstractValue(this, 0);
  }

  format(value: Value): string {
    if (this.domain?.format) return this.domain.format(value);
    return typeof value === 'boolean' || value instanceof Rational ? String(value) : value.text;
  }

  /** The sort in SMT-LIB. */
  toString(): string {
    const name = quoteSymbol(this.name);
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
    private readonly domain?: Domain,
  ) {}

  of(...parameters: Sort[]): Sort {
    if (parameters.length !== this.arity) {
      throw new SortError(`sort ${this.name} takes ${this.arity} parameters, not ${parameters.length}`);
    }
    let node = this.instances;
    for (const parameter of parameters) {
      if (!node.next.has(parameter)) node.next.set(parameter, { next: new WeakMap() });
      node = node.next.get(parameter)!;
    }
    return (node.sort ??= new Sort(this.name, this.domain, this, parameters));
  }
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
