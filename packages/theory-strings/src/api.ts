import { Bool, type Display, Expr, type Operand, type Piece, type SortOf, Tightness } from '@dpllt/api';
import { apply, constant, defineSort, fit, fromSort, infix } from '@dpllt/api';
import { type Notation, type Sort, Unsupported, type Value } from '@dpllt/core';
import { Int } from '@dpllt/theory-arith/api';
import { METHODS } from './javascript/methods.js';
import { Builder } from './language/builder.js';
import { FROM_CODE, FROM_INT, STR } from './language/operators.js';
import { STRING, UTF16_STRING, Word, charsIn, codeUnitsOf, wordIn } from './language/word.js';
import { stringsPlugin } from './plugin.js';

/** Whatever may stand where a string is due. */
export type StrLike = Str | string;

/** A position in a string. A number is cut to a whole one, as JavaScript does. */
export type Position = Int | number | bigint;

/**
 * A JavaScript string: a sequence of UTF-16 code units. Each method means what it means on a `string`. The class itself is
 * the `SortOf` its instances.
 */
export class Str extends Expr<string, string> {
  static readonly core: Sort = UTF16_STRING;

  static constant(name: string): Str {
    return constant(name, UTF16_STRING);
  }

  static value(value: string): Str {
    return fit('value', value, Str);
  }

  /** The string of one code unit, and the empty one for a number that is none. */
  static fromCharCode(code: Operand<Int>): Str {
    return apply(FROM_CODE.get(UTF16_STRING)!, [fit('fromCharCode', code, Int)], Str);
  }

  /** The decimal digits of a number, and the empty string for a negative one. */
  static fromInt(number: Operand<Int>): Str {
    return apply(FROM_INT.get(UTF16_STRING)!, [fit('fromInt', number, Int)], Str);
  }

  get length(): Int {
    return apply(STR.length, [this], Int);
  }

  concat(...others: StrLike[]): Str {
    return others.length === 0
      ? this
      : apply(STR.concat, [this, ...others.map((other) => fit<Str>('concat', other, Str))], Str);
  }

  startsWith(search: StrLike, position?: Position): Bool {
    return call('startsWith', [this, search], [position], Bool);
  }

  endsWith(search: StrLike, end?: Position): Bool {
    return call('endsWith', [this, search], [end], Bool);
  }

  includes(search: StrLike, position?: Position): Bool {
    return call('includes', [this, search], [position], Bool);
  }

  indexOf(search: StrLike, position?: Position): Int {
    return call('indexOf', [this, search], [position], Int);
  }

  slice(start: Position = 0, end?: Position): Str {
    return call('slice', [this], [start, end], Str);
  }

  charAt(position: Position = 0): Str {
    return call('charAt', [this], [position], Str);
  }

  /** Outside the string it is -1, as an Int cannot be NaN. */
  charCodeAt(position: Position = 0): Int {
    return call('charCodeAt', [this], [position], Int);
  }

  /** In the replacement, `$$`, `$&`, `` $` `` and `$'` have their meanings. */
  replace(search: StrLike, replacement: StrLike): Str {
    return call('replace', [this, search, replacement], [], Str);
  }

  replaceAll(search: StrLike, replacement: StrLike): Str {
    return call('replaceAll', [this, search, replacement], [], Str);
  }

  /** The number that a string of decimal digits spells, and -1 for any other string. */
  toInt(): Int {
    return apply(STR.toInt, [this], Int);
  }

  /** JavaScript's `<`, which compares code units. */
  lt(other: StrLike): Bool {
    return apply('str.<', [this, fit('lt', other, Str)], Bool);
  }

  le(other: StrLike): Bool {
    return apply('str.<=', [this, fit('le', other, Str)], Bool);
  }

  gt(other: StrLike): Bool {
    return fit<Str>('gt', other, Str).lt(this);
  }

  ge(other: StrLike): Bool {
    return fit<Str>('ge', other, Str).le(this);
  }
}

/** An unknown string. */
export function string(name: string): Str {
  return Str.constant(name);
}

const { ATOM, BINDER, COMPARISON } = Tightness;

function method(name: string): Display {
  return ([subject, ...args]) => {
    const listed = args.flatMap((arg, i): Piece[] => [i > 0 ? ', ' : '', [arg, BINDER]]);
    return [[[subject, ATOM], `.${name}(`, ...listed, ')'], ATOM];
  };
}

function call<E extends Expr>(
  name: keyof typeof METHODS,
  strings: readonly StrLike[],
  positions: readonly (Position | undefined)[],
  sort: SortOf<E>,
): E {
  if (strings.some((operand) => operand instanceof RegExp)) {
    throw new Unsupported(`${name} takes a string, not a RegExp: only matches takes one`);
  }
  const args = [
    ...strings.map((operand) => fit(name, operand, Str)),
    ...positions.flatMap((position) => (position === undefined ? [] : fit(name, whole(position), Int))),
  ];
  const meaning: Notation = ([text, first, second], { terms }) =>
    METHODS[name](new Builder(terms), text, first, second);
  return apply({ name, meaning, display: method(name) }, args, sort);
}

function whole(position: Position): Position {
  if (typeof position !== 'number') return position;
  return Math.min(Math.max(Math.trunc(position) || 0, -Number.MAX_SAFE_INTEGER), Number.MAX_SAFE_INTEGER);
}

function defineStrings(sort: Sort, charsOf: (text: string) => number[], expr?: typeof Str): void {
  const toPlain = (value: Value): string =>
    charsIn(value)
      .map((char) => String.fromCodePoint(char))
      .join('');
  defineSort(sort, {
    plugin: stringsPlugin,
    expr,
    fromPlain: (operand): Word | undefined =>
      typeof operand === 'string' ? wordIn(sort, charsOf(operand)) : undefined,
    toPlain,
    show: (value) => JSON.stringify(toPlain(value)),
    display: {
      'str.len': ([text]) => [[[text, ATOM], '.length'], ATOM],
      'str.++': method('concat'),
      'str.to_int': method('toInt'),
      'str.<': infix('<', COMPARISON),
      'str.<=': infix('<=', COMPARISON),
    },
  });
}

defineStrings(UTF16_STRING, codeUnitsOf, Str);
defineStrings(STRING, (text) => Array.from(text, (char) => char.codePointAt(0)!));

/** The sort `String` of scripts, whose characters are code points. It serves to name their constants and read their values. */
export const UnicodeString: SortOf<Expr<string, string>> = fromSort<Expr<string, string>>(STRING);
