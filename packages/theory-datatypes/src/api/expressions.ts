import { SortError } from '@dpllt/core';
import { Bool, Expr, type Operand, type SortOf, type ValueOf, apply, fit, ite } from '@dpllt/api';
import { type Variant, variantsOf } from '../language/variant.js';
import { fieldFor, keysOf, shapeOf, variantFor } from './plain.js';

/** The sort of each field of a record. */
export type Fields = Readonly<Record<string, SortOf>>;

/** The fields of each variant of a union. A string is the name of a union that is declared with it, or its own. */
export type Variants<Name extends string = string> = Readonly<Record<string, Readonly<Record<string, SortOf | Name>>>>;

/** The expression of a field that is declared as `F`, among the unions `G`. */
export type FieldOf<F, G = unknown> = F extends SortOf<infer E> ? E : F extends keyof G ? Union<G, F> : never;

export type RecordValue<F> = { -readonly [K in keyof F]: ValueOf<FieldOf<F[K]>> };
export type RecordLike<F> = { readonly [K in keyof F]: Operand<FieldOf<F[K]>> };

export type UnionValue<G, N extends keyof G> = {
  [T in keyof G[N]]: { tag: T } & { -readonly [K in keyof G[N][T]]: ValueOf<FieldOf<G[N][T][K], G>> };
}[keyof G[N]];

export type UnionLike<G, N extends keyof G> = {
  [T in keyof G[N]]: { readonly tag: T } & { readonly [K in keyof G[N][T]]: Operand<FieldOf<G[N][T][K], G>> };
}[keyof G[N]];

/** The expression among the results of some cases; if they are all booleans, a formula. */
export type Outcome<R> = [Extract<R, Expr>] extends [never] ? Bool : Extract<R, Expr>;

/** One of a fixed list of names. */
export class Enum<Member extends string> extends Expr<Member, Member> {
  /** The operand that goes with its member. Unless they are booleans, one must be an expression, to tell the sort. */
  match<const Cases extends Readonly<Record<Member, unknown>>>(cases: Cases): Outcome<Cases[Member]> {
    return choose(this, cases, (operand) => operand);
  }
}

/** A record: a value for each of the fields `F`. */
export class Struct<F> extends Expr<RecordValue<F>, RecordLike<F>> {
  get<K extends keyof F & string>(key: K): FieldOf<F[K]> {
    return select(this, variantsOf(this.sort.core)[0], key);
  }

  /** The record that has these fields, and is like this one in the others. */
  with(changes: Partial<RecordLike<F>>): Struct<F> {
    const { core } = this.sort;
    if (typeof changes !== 'object' || changes === null || changes instanceof Expr) {
      throw new TypeError('with takes an object of the fields to change');
    }
    return fit('with', { ...fieldsOf(this, variantsOf(core)[0]), ...changes }, core);
  }
}

/** One of several tagged records. It is the one called `N` among the unions `G`, which may hold each other. */
export class Union<G, N extends keyof G> extends Expr<UnionValue<G, N>, UnionLike<G, N>> {
  is(tag: keyof G[N] & string): Bool {
    return apply(variantFor('is', this.sort.core, tag).tester, [this], Bool);
  }

  /** A field of the variant `tag`. If the value has another tag, each model chooses what this is. */
  get<T extends keyof G[N] & string, K extends keyof G[N][T] & string>(tag: T, key: K): FieldOf<G[N][T][K], G> {
    return select(this, variantFor('get', this.sort.core, tag), key);
  }

  /** What the case for its tag makes of its fields. Unless they give booleans, one must give an expression. */
  match<
    Cases extends { readonly [T in keyof G[N]]: (fields: { [K in keyof G[N][T]]: FieldOf<G[N][T][K], G> }) => unknown },
  >(cases: Cases): Outcome<ReturnType<Cases[keyof G[N]]>> {
    return choose(this, cases, (handler, variant) => {
      if (typeof handler !== 'function') throw new TypeError('each case of match must be a function');
      return handler(fieldsOf(this, variant));
    });
  }
}

function select<E>(subject: Expr, variant: Variant, key: string): E {
  const field = fieldFor('get', variant, key);
  return apply(variant.selectors[field], [subject], variant.fieldSorts[field]) as E;
}

function fieldsOf(subject: Expr, variant: Variant): Record<string, Expr> {
  const { selectors, fieldSorts } = variant;
  return Object.fromEntries(keysOf(variant).map((key, i) => [key, apply(selectors[i], [subject], fieldSorts[i])]));
}

/** A chain of `ite`s with a branch for each variant. */
function choose<E>(subject: Expr, cases: object, resultOf: (given: unknown, variant: Variant) => unknown): E {
  const { core } = subject.sort;
  if (typeof cases !== 'object' || cases === null) throw new TypeError('match takes an object with each case');
  const given = new Map(Object.entries(cases).map(([tag, each]) => [variantFor('match', core, tag), each]));
  const variants = variantsOf(core);
  const results = variants.map((variant, i) => {
    if (!given.has(variant)) throw new SortError(`match has no case for ${shapeOf(core).tags[i]}`);
    return resultOf(given.get(variant), variant);
  });
  const sort = results.find((result) => result instanceof Expr)?.sort;
  if (!sort && results.some((result) => typeof result !== 'boolean')) {
    throw new SortError('match needs an expression in one of its cases, such as Int.value(0), to tell the sort');
  }
  const branches = results.map((result) =>
    result instanceof Expr ? result : fit<Expr>('match', result, sort ?? Bool),
  );
  return branches.reduceRight((rest, branch, i) => ite(apply(variants[i].tester, [subject], Bool), branch, rest)) as E;
}
