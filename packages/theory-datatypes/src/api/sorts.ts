import { Sort, SortError } from '@dpllt/core';
import { type Display, type SortOf, Tightness, defineSort, fromSort } from '@dpllt/api';
import { Definition } from '../language/datatype.js';
import { complete } from '../language/group.js';
import { isDatatype, variantsOf } from '../language/variant.js';
import { Enum, type Fields, Struct, Union, type Variants } from './expressions.js';
import { PLAIN, type Shape, type Style, shapes } from './plain.js';

export interface EnumSort<Member extends string> extends SortOf<Enum<Member>> {
  readonly members: readonly Member[];
}

/** A sort of just these members. In a model they are those strings. */
export function enumSort<const Member extends string>(name: string, members: readonly Member[]): EnumSort<Member> {
  if (!Array.isArray(members) || members.some((member) => typeof member !== 'string')) {
    throw new TypeError(`the members of ${name} must be a list of strings`);
  }
  const seen = new Set<string>();
  const twice = members.find((member) => seen.size === seen.add(member).size);
  if (twice !== undefined) throw new SortError(`${name} has the member '${twice}' twice`);
  const variants = members.map((tag): Draft => [tag, []]);
  const [sort] = declare('enumeration', [[name, variants]]);
  return { ...fromSort<Enum<Member>>(sort), members: Object.freeze([...members]) };
}

/** A sort of records. In a model they are objects with these keys. */
export function recordSort<const F extends Fields>(name: string, fields: F): SortOf<Struct<F>> {
  const [sort] = declare('record', [[name, [[name, entriesOf(fields, `the fields of ${name}`)]]]]);
  return fromSort<Struct<F>>(sort);
}

/**
 * A sort of tagged records. In a model they are objects with a `tag` and the fields of that variant. A field of the sort
 * itself gives the sort's name.
 */
export function unionSort<Name extends string, const V extends Variants<NoInfer<Name>>>(
  name: Name,
  variants: V,
): SortOf<Union<Record<Name, V>, Name>> {
  return fromSort<Union<Record<Name, V>, Name>>(declare('union', [[name, draftsOf(name, variants)]])[0]);
}

/** Unions that may hold each other, by name. */
export function unionSorts<const G extends { readonly [N in keyof G]: Variants<keyof G & string> }>(
  unions: G,
): { [N in keyof G]: SortOf<Union<G, N>> } {
  const group = entriesOf(unions, 'the unions').map(([name, variants]) => [name, draftsOf(name, variants)] as const);
  const sorts = declare('union', group).map((sort, i) => [group[i][0], fromSort(sort)]);
  return Object.fromEntries(sorts);
}

/** A variant as the caller gave it. */
type Draft = readonly [tag: string, fields: readonly (readonly [key: string, sort: unknown])[]];

function entriesOf(table: unknown, what: string): [string, unknown][] {
  if (typeof table !== 'object' || table === null || Array.isArray(table))
    throw new TypeError(`${what} must be an object`);
  return Object.entries(table);
}

function draftsOf(name: string, variants: unknown): Draft[] {
  return entriesOf(variants, `the variants of ${name}`).map(([tag, given]) => {
    const fields = entriesOf(given, `the fields of ${name}'s ${tag}`);
    if (fields.some(([key]) => key === 'tag')) throw new SortError(`${name}'s ${tag} cannot have a field called tag`);
    return [tag, fields];
  });
}

/**
 * A symbol for scripts. It starts with the sort's name, so that a member such as 'and' or 'red' clashes with nothing.
 * The characters that a symbol cannot have, and those that would make two alike, are written as %7c.
 */
function symbolFor(...path: string[]): string {
  return path.map((part) => part.replace(/[|\\.%]/g, (char) => `%${char.charCodeAt(0).toString(16)}`)).join('.');
}

const BUILT_IN_SORTS = ['Bool', 'Int', 'Real', 'Array'];

function declare(style: Style, drafts: readonly (readonly [name: string, variants: readonly Draft[]])[]): Sort[] {
  const group = drafts.map(([name]) => {
    if (typeof name !== 'string') throw new TypeError(`the name of a sort must be a string, not ${String(name)}`);
    if (BUILT_IN_SORTS.includes(name)) throw new SortError(`${name} is a built-in sort`);
    return new Definition(/[|\\]/.test(name) ? symbolFor(name) : name, 0);
  });
  const sortOf = (field: unknown, symbol: string): Sort => {
    const sort = group[drafts.findIndex(([name]) => name === field)]?.head ?? (field as SortOf | undefined)?.core;
    if (sort instanceof Sort) return sort;
    throw new TypeError(`the field ${symbol} needs a sort, such as Int, or the name of a union that is being declared`);
  };
  drafts.forEach(([name, variants], i) => {
    for (const [tag, given] of variants) {
      const path = style === 'record' ? [name] : [name, tag];
      const fields = given.map(([key, field]) => ({
        name: symbolFor(...path, key),
        sort: sortOf(field, [...path, key].join('.')),
      }));
      group[i].addVariant(style === 'record' ? `make-${symbolFor(name)}` : symbolFor(...path), fields);
    }
  });
  return complete(group).map((definition, i) => {
    const [, variants] = drafts[i];
    const keys = variants.map(([, fields]) => fields.map(([key]) => key));
    return define(definition.at([]), { style, tags: variants.map(([tag]) => tag), keys });
  });
}

const CLASSES = { enumeration: Enum, record: Struct, union: Union };
const styles = new WeakMap<Sort, Style>();

/** The same declaration gives the same sort again, which is defined already. */
function define(sort: Sort, shape: Shape): Sort {
  const earlier = styles.get(sort);
  if (earlier === shape.style) return sort;
  if (earlier) throw new SortError(`${sort} has been declared as ${earlier === 'union' ? 'a' : 'an'} ${earlier}`);
  styles.set(sort, shape.style);
  shapes.set(sort, shape);
  defineSort(sort, { ...PLAIN, expr: CLASSES[shape.style], display: displaysOf(sort, shape) });
  return sort;
}

/** `p.x`, `list is cons` and `cons(1, list)`. */
function displaysOf(sort: Sort, shape: Shape): Record<string, Display> {
  const { ATOM, BINDER, COMPARISON } = Tightness;
  const entries = variantsOf(sort).flatMap(({ builder, tester, selectors }, position): [string, Display][] => {
    const [tag, keys] = [shape.tags[position], shape.keys[position]];
    const call: Display = (args) => [
      args.length === 0
        ? [tag]
        : [...args.flatMap((arg, i) => [i === 0 ? `${tag}(` : ', ', [arg, BINDER] as const]), ')'],
      ATOM,
    ];
    return [
      [builder.name, call],
      [tester.name, ([subject]) => [[[subject, ATOM], ` is ${tag}`], COMPARISON]],
      ...selectors.map(({ name }, i): [string, Display] => [
        name,
        ([subject]) => [[[subject, ATOM], `.${keys[i]}`], ATOM],
      ]),
    ];
  });
  return Object.fromEntries(entries);
}

defineSort(isDatatype, PLAIN);
