import { AND, EQ, ITE, NOT, OR, type Sort, type Term, type TermMap, type Value, valueKey, walk } from '@dpllt/core';
import { Annotation } from '../language/annotations.js';

/** Stands for a value, or for a class of terms that are known to be equal. */
export type Key = number;

export const UNKNOWN: Key = -1;
export const FALSE: Key = 0;
export const TRUE: Key = 1;

/** Three-valued evaluation on keys. What the symbols mean is up to the subclass. */
export abstract class Valuation {
  private readonly values: (Value | undefined)[] = [false, true];
  private readonly keysOfValues = new Map<Sort, Map<unknown, Key>>();

  abstract keyOf(ground: Term): Key;

  /** The key of an application to arguments that are all known. */
  protected abstract lookUp(term: Term, args: readonly Key[]): Key;

  /** The key of a binder in a rule, whose variables have these terms. */
  decide?(binder: Term, variables: readonly Term[], binding: readonly Term[]): Key;

  /** The key of `term` if its arguments had these keys. */
  apply(term: Term, args: readonly Key[]): Key {
    const { operator } = term;
    if (operator === NOT) return args[0] === UNKNOWN ? UNKNOWN : args[0] ^ 1;
    if (operator === AND || operator === OR) {
      const decisive = operator === AND ? FALSE : TRUE;
      return args.includes(decisive) ? decisive : args.includes(UNKNOWN) ? UNKNOWN : decisive ^ 1;
    }
    if (operator === ITE)
      return args[0] === TRUE || args[1] === args[2] ? args[1] : args[0] === FALSE ? args[2] : UNKNOWN;
    if (operator instanceof Annotation) return args[0];
    if (args.includes(UNKNOWN)) return UNKNOWN;
    if (operator === EQ && args[0] === args[1]) return TRUE;
    if (operator === EQ && this.valueAt(args[0]) !== undefined && this.valueAt(args[1]) !== undefined) return FALSE;
    return this.lookUp(term, args);
  }

  valueAt(key: Key): Value | undefined {
    return this.values[key];
  }

  keyOfValue(value: Value, sort: Sort): Key {
    if (typeof value === 'boolean') return value ? TRUE : FALSE;
    let keys = this.keysOfValues.get(sort);
    if (!keys) this.keysOfValues.set(sort, (keys = new Map()));
    const name = valueKey(value);
    let key = keys.get(name);
    if (key === undefined) keys.set(name, (key = this.newKey(value)));
    return key;
  }

  protected newKey(value?: Value): Key {
    return this.values.push(value) - 1;
  }

  /** By the symbol's own meaning. */
  protected compute({ operator, sort }: Term, args: readonly Key[]): Key {
    if (operator.isUninterpreted || args.some((key) => this.values[key] === undefined)) return UNKNOWN;
    const value = operator.spec.evaluate!(
      args.map((key) => this.values[key]!),
      sort,
    );
    return value === undefined ? UNKNOWN : this.keyOfValue(value, sort);
  }
}

/** Evaluates what the symbols' own meanings decide, from the terms that have keys. */
export class PartialValuation extends Valuation {
  constructor(protected readonly keys: Pick<TermMap<Key>, 'get' | 'has' | 'set'> = new Map()) {
    super();
  }

  keyOf(ground: Term): Key {
    const known = this.keys.get(ground);
    if (known !== undefined) return known;
    walk(ground, this.hasKey, this.addKey, ({ operator, args }) => (operator.spec.isBinder ? [] : args));
    return this.keys.get(ground)!;
  }

  protected lookUp(term: Term, args: readonly Key[]): Key {
    return this.compute(term, args);
  }

  private readonly hasKey = (term: Term): boolean => this.keys.has(term);

  private readonly addKey = (term: Term): void => {
    const { operator, args, sort, value } = term;
    let key = UNKNOWN;
    if (value !== undefined) key = this.keyOfValue(value, sort);
    else if (args.length > 0 && !operator.spec.isBinder)
      key = this.apply(
        term,
        args.map((arg) => this.keys.get(arg)!),
      );
    this.keys.set(term, key);
  };
}
