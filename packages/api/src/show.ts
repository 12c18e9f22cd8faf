import { definitionOf } from './definition.js';
import type { Expr } from './expr.js';
import { Declaration, detailsOf, nameOf } from './head.js';

/** Shared subexpressions are written out each time, so the full text can be exponentially long. */
const MAX_LENGTH = 2000;

/** How tightly the usual symbols bind. Any number in between will do for others. */
export const Tightness = {
  BINDER: 0,
  IMPLICATION: 1,
  OR: 2,
  AND: 3,
  COMPARISON: 4,
  SUM: 5,
  PRODUCT: 6,
  PREFIX: 7,
  ATOM: 8,
} as const;

const { BINDER, IMPLICATION, OR, AND, COMPARISON, PREFIX, ATOM } = Tightness;

/** Text, or an expression that needs brackets if it binds less tightly than the number. */
export type Piece = string | readonly [Expr, number];
export type Layout = readonly [pieces: Piece[], tightness: number];
/** How an application is printed. Undefined means as `name(a, b)`. */
export type Display = (args: readonly Expr[], expr: Expr) => Layout | undefined;

/** `a + b + c`. Apart from comparisons and implications, a symbol groups to the left. */
export function infix(symbol: string, tightness: number): Display {
  const groupsLeft = tightness !== COMPARISON && tightness > IMPLICATION;
  return (args) => {
    const pieces = joined(args, ` ${symbol} `, tightness + 0.01);
    if (groupsLeft) pieces[0] = [args[0], tightness];
    return [pieces, tightness];
  };
}

/** `-a`. */
export function prefix(symbol: string): Display {
  return ([operand]) => [[symbol, [operand, ATOM]], PREFIX];
}

/** @internal `exists a, b. body`. */
export const binder: Display = (args, { head }) => [
  [`${nameOf(head)} `, ...joined(args.slice(0, -1), ', ', BINDER), '. ', [args.at(-1)!, BINDER]],
  BINDER,
];

const CORE: Readonly<Record<string, Display>> = {
  '=>': infix('implies', IMPLICATION),
  xor: infix('xor', IMPLICATION),
  or: infix('or', OR),
  and: infix('and', AND),
  '=': infix('=', COMPARISON),
  distinct: (args, expr) => (args.length === 2 ? infix('!=', COMPARISON)(args, expr) : undefined),
  not: ([operand]) => [['not ', [operand, PREFIX]], PREFIX],
};

/** @internal An expression in infix notation, with no more brackets than it needs. */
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

/** @internal */
export function layOut(expr: Expr): Layout {
  const { head, children, coreSort, coreValue, indices } = expr;
  if (coreValue !== undefined) {
    const shown = definitionOf(coreSort).show?.(coreValue, coreSort) ?? coreSort.format(coreValue);
    return typeof shown === 'string' ? [[shown], ATOM] : shown;
  }
  const special = head instanceof Declaration ? undefined : displayOf(expr)?.(children, expr);
  if (special) return special;
  const name = indices.length === 0 ? nameOf(head) : `${nameOf(head)}[${indices.join(', ')}]`;
  return [children.length === 0 ? [name] : [`${name}(`, ...joined(children, ', ', BINDER), ')'], ATOM];
}

function displayOf(expr: Expr): Display | undefined {
  const name = nameOf(expr.head);
  const tables = [expr.children[0] ?? expr, expr].map(({ coreSort }) => definitionOf(coreSort).display);
  return detailsOf(expr.head).display ?? [...tables, CORE].find((table) => table && Object.hasOwn(table, name))?.[name];
}

function joined(args: readonly Expr[], separator: string, tightness: number): Piece[] {
  return args.flatMap((arg, i): Piece[] => (i === 0 ? [[arg, tightness]] : [separator, [arg, tightness]]));
}
