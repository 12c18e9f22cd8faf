import { Rational } from '../numbers/rational.js';

/** A value that is neither a truth value nor a number: an array, say, or a member of a declared sort. */
export interface Element {
  /** The value in SMT-LIB. It must be canonical: two elements of a sort are equal exactly if their texts are. */
  readonly text: string;
  /** For an element whose text is costly: whether another of its sort has the same one. */
  equals?(other: Element): boolean;
}

/** What a term means in a model. Numbers of every sort are `Rational`. */
export type Value = boolean | Rational | Element;

/** A primitive that is the same for two values of one sort exactly if they are equal. */
export function valueKey(value: Value): boolean | number | string {
  if (typeof value === 'boolean') return value;
  if (value instanceof Rational) return value.den === 1 && typeof value.num === 'number' ? value.num : value.toString();
  return value.text;
}

export function sameValue(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a instanceof Rational || b instanceof Rational)
    return a instanceof Rational && b instanceof Rational && a.equals(b);
  if (typeof a === 'boolean' || typeof b === 'boolean') return false;
  return a.equals ? a.equals(b) : a.text === b.text;
}

/** Plain JavaScript can offer a number or a string. Those have no `text`, and so would all count as one value. */
export function isValue(value: unknown): value is Value {
  return typeof value === 'boolean' || value instanceof Rational || typeof (value as Element).text === 'string';
}
