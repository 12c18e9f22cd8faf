import { Rational } from '@dpllt/core';
import { Declaration, type Expr } from './expr.js';

/** Shared subexpressions are written out each time, so the full text can be exponentially long. */
const MAX_LENGTH = 2000;

const BINDER = 0;
const COMPARISON = 4;
const PRODUCT = 6;
const PREFIX = 7;
const ATOM = 8;

/** The infix symbols: how each is written, and how tightly it binds. */
const INFIX: ReadonlyMap<string, readonly [string, number]> = new Map([
  ['=>', ['implies', 1]],
  ['xor', ['xor', 1]],
  ['or', ['or', 2]],
  ['and', ['and', 3]],
  ['=', ['=', COMPARISON]],
  ['distinct', ['!=', COMPARISON]],
  ['<', ['<', COMPARISON]],
  ['<=', ['<=', COMPARISON]],
  ['>', ['>', COMPARISON]],
  ['>=', ['>=', COMPARISON]],
  ['+', ['+', 5]],
  ['-', ['-', 5]],
  ['*', ['*', PRODUCT]],
  ['/', ['/', PRODUCT]],
  ['div', ['div', PRODUCT]],
  ['mod', ['mod', PRODUCT]],
]);

/** Text, or an expression that needs brackets if it binds less tightly than the number. */
type Piece = string | readonly [Expr, number];

/** An expression in infix notation, with no more brackets than it needs. */
export function show(root: Expr): string {
  let text = '';
  const pending: Piece[] = [[root, BINDER]];
  while (pending.length > 0) {
    if (text.length > MAX_LENGTH) return `${text}...`;
    const next = pending.pop()!;
    if (typeof next === 'string') {
      text += next;
      continue;
    }
    const [pieces, tightness] = layOut(next[0]);
    if (tightness < next[1]) {
      text += '(';
      pending.push(')');
    }
    for (let i = pieces.length - 1; i >= 0; i--) pending.push(pieces[i]);
  }
  return text;
}

function layOut({ head, args, sort, value }: Expr): [pieces: Piece[], tightness: number] {
  if (value instanceof Rational) return [[`${value}`], !value.isInteger() ? PRODUCT : value.sign() < 0 ? PREFIX : ATOM];
  if (value !== undefined) return [[sort.format(value)], ATOM];
  const name = typeof head === 'string' ? head : head.name;
  if (args.length === 0) return [[name], ATOM];
  const builtIn = head instanceof Declaration ? '' : name;
  switch (builtIn) {
    case 'not':
      return [['not ', [args[0], PREFIX]], PREFIX];
    case 'to_real':
      return layOut(args[0]);
    case 'select':
      return [[[args[0], ATOM], '[', [args[1], BINDER], ']'], ATOM];
    case 'store':
      return [[[args[0], ATOM], '[', ...joined(args.slice(1), ' := ', BINDER), ']'], ATOM];
    case 'forall':
    case 'exists':
      return [[`${name} `, ...joined(args.slice(0, -1), ', ', BINDER), '. ', [args.at(-1)!, BINDER]], BINDER];
  }
  if (builtIn === '-' && args.length === 1) return [['-', [args[0], ATOM]], PREFIX];
  const infix = (name !== 'distinct' || args.length === 2) && INFIX.get(builtIn);
  if (!infix) return [[`${name}(`, ...joined(args, ', ', BINDER), ')'], ATOM];
  const [symbol, tightness] = infix;
  const pieces = args.flatMap((arg, i): Piece[] => {
    if (i === 0) return [[arg, tightness + 1]];
    const isSubtracted = symbol === '+' && arg.value instanceof Rational && arg.value.sign() < 0;
    return isSubtracted ? [` - ${arg.value.neg()}`] : [` ${symbol} `, [arg, tightness + 1]];
  });
  if (tightness !== COMPARISON && tightness > 1) pieces[0] = [args[0], tightness];
  return [pieces, tightness];
}

function joined(args: readonly Expr[], separator: string, tightness: number): Piece[] {
  return args.flatMap((arg, i): Piece[] => (i === 0 ? [[arg, tightness]] : [separator, [arg, tightness]]));
}
