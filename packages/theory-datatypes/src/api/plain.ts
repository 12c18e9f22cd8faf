// The plain strings and objects that stand for the values of datatypes.
import { type Sort, SortError, type Value, fold } from '@dpllt/core';
import { Expr, type SortDefinition, apply, fit, toPlain } from '@dpllt/api';
import { DatatypeValue } from '../language/values.js';
import { type Variant, isDatatype, variantsOf } from '../language/variant.js';
import { datatypesPlugin } from '../plugin.js';

export type Style = 'enumeration' | 'record' | 'union';

/** What a program calls the variants of a sort and their fields, in the order of the sort's own. */
export interface Shape {
  readonly style: Style;
  readonly tags: readonly string[];
  readonly keys: readonly (readonly string[])[];
}

export const shapes = new WeakMap<Sort, Shape>();

/** A sort that a script declared goes by its symbols, in the simplest style that fits. */
export function shapeOf(sort: Sort): Shape {
  if (!shapes.has(sort)) {
    const tags = variantsOf(sort).map(({ name }) => name);
    const keys = variantsOf(sort).map(({ selectors }) => selectors.map(({ name }) => name));
    if (tags.length > 1) keys.forEach(renameTag);
    const style = keys.flat().length === 0 ? 'enumeration' : tags.length === 1 ? 'record' : 'union';
    shapes.set(sort, { style, tags, keys });
  }
  return shapes.get(sort)!;
}

/** A field that is called `tag` would hide the tag. */
function renameTag(keys: string[]): void {
  let key = 'tag';
  while (keys.includes(key)) key += '_';
  if (key !== 'tag') keys[keys.indexOf('tag')] = key;
}

/** The variant with this tag. If there is none, a `SortError` names `user` as the caller. */
export function variantFor(user: string, sort: Sort, tag: unknown): Variant {
  return variantsOf(sort)[positionAmong(user, shapeOf(sort).tags, tag, sort.name)];
}

export function keysOf({ sort, position }: Variant): readonly string[] {
  return shapeOf(sort).keys[position];
}

/** The position of a field, or a `SortError`. */
export function fieldFor(user: string, variant: Variant, key: string): number {
  return positionAmong(user, keysOf(variant), key, titleOf(variant));
}

function titleOf({ sort, position }: Variant): string {
  const { style, tags } = shapeOf(sort);
  return style === 'union' ? `${sort.name}'s ${tags[position]}` : sort.name;
}

function positionAmong(user: string, names: readonly string[], name: unknown, owner: string): number {
  const position = names.indexOf(name as string);
  if (position >= 0) return position;
  const listed = names.length > 8 ? [...names.slice(0, 8), '...'] : names;
  const given = typeof name === 'string' ? `'${name}'` : String(name);
  throw new SortError(
    `${user}: ${owner} has no ${given}, ${names.length > 0 ? `only ${listed.join(', ')}` : 'nor any other'}`,
  );
}

/** An operand whose fields are being turned into expressions. */
interface Frame {
  readonly operand: unknown;
  readonly variant: Variant;
  readonly operands: readonly unknown[];
  readonly args: Expr[];
}

/** Undefined unless the operand is of the kind that stands for values of the sort. */
function frameFor(operand: unknown, sort: Sort, user: string): Frame | undefined {
  if (!isDatatype(sort)) return undefined;
  const { style } = shapeOf(sort);
  if (style === 'enumeration') {
    if (typeof operand !== 'string') return undefined;
    return { operand, variant: variantFor(user, sort, operand), operands: [], args: [] };
  }
  if (typeof operand !== 'object' || operand === null || operand instanceof Expr || Array.isArray(operand))
    return undefined;
  const fields = operand as Record<string, unknown>;
  if (style === 'union' && !('tag' in fields)) throw new SortError(`${user}: a ${sort} needs its tag`);
  const variant = style === 'union' ? variantFor(user, sort, fields.tag) : variantsOf(sort)[0];
  const keys = keysOf(variant);
  for (const key of Object.keys(fields)) if (style !== 'union' || key !== 'tag') fieldFor(user, variant, key);
  const missing = keys.find((key) => fields[key] === undefined);
  if (missing !== undefined) throw new SortError(`${user}: ${titleOf(variant)} needs the field ${missing}`);
  return { operand, variant, operands: keys.map((key) => fields[key]), args: [] };
}

function fromPlain(root: unknown, sort: Sort, user: string): Value | Expr | undefined {
  const first = frameFor(root, sort, user);
  if (!first || first.operands.length === 0) return first && new DatatypeValue(first.variant, []);
  const path = [first];
  /** An operand that is on the path has no expression yet. */
  const results = new Map<unknown, Expr | undefined>([[root, undefined]]);
  for (;;) {
    const { operand, variant, operands, args } = path.at(-1)!;
    if (args.length === operands.length) {
      const expr = apply(variant.builder, args, variant.sort);
      path.pop();
      if (path.length === 0) return expr;
      results.set(operand, expr);
      path.at(-1)!.args.push(expr);
      continue;
    }
    const [field, fieldSort] = [operands[args.length], variant.fieldSorts[args.length]];
    const known = results.get(field);
    if (!known && results.has(field)) throw new SortError(`${user}: a value of ${sort} cannot hold itself`);
    const inner = known?.sort.core === fieldSort ? undefined : frameFor(field, fieldSort, user);
    if (inner) {
      path.push(inner);
      results.set(field, undefined);
    } else args.push(fit(user, known?.sort.core === fieldSort ? known : field, fieldSort));
  }
}

function plainOf(root: Value): unknown {
  return fold(root as DatatypeValue, ({ maker, fields }, inner: unknown[]) => {
    const { style, tags } = shapeOf((maker as Variant).sort);
    const [tag, keys] = [tags[maker.position], keysOf(maker as Variant)];
    if (style === 'enumeration') return tag;
    const entries = fields.map((field, i) => [
      keys[i],
      field instanceof DatatypeValue ? inner.shift() : toPlain(field, maker.fieldSorts[i]),
    ]);
    return Object.fromEntries(style === 'union' ? [['tag', tag], ...entries] : entries);
  });
}

/** What the expressions of all datatypes have in common. */
export const PLAIN: SortDefinition = { plugin: datatypesPlugin, fromPlain, toPlain: plainOf };
