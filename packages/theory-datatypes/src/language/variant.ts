import {
  BOOL,
  Operator,
  type OperatorSpec,
  type Sort,
  type Term,
  type TermStore,
  type Value,
  quoteSymbol,
} from '@dpllt/core';
import { DatatypeValue, type Maker } from './values.js';

export interface Field {
  readonly name: string;
  readonly sort: Sort;
}

/** A constructor as it is declared. Its fields may mention the datatype's parameters. */
export interface VariantDefinition {
  readonly name: string;
  readonly fields: readonly Field[];
  /** Neither the name nor the arguments tell the sort, so it is written with `as`. */
  readonly needsSort: boolean;
}

/** A constructor, selector or tester. */
export class DatatypeSymbol extends Operator {
  constructor(
    name: string,
    spec: OperatorSpec,
    readonly variant: Variant,
    /** For a selector, the position of its field. */
    readonly field = -1,
  ) {
    super(name, { ...spec, isParametric: true });
  }
}

/** One of the forms that the values of a datatype take, with its symbols. */
export class Variant implements Maker {
  readonly name: string;
  readonly fieldSorts: readonly Sort[];
  readonly builder: DatatypeSymbol;
  readonly tester: DatatypeSymbol;
  readonly selectors: readonly DatatypeSymbol[];
  readonly serials = new Map<string, number>();
  /** A script has given the name another meaning too. Set in time, it has values written with their sort. */
  isOverloaded = false;
  private cachedSpelling: string | undefined = undefined;

  constructor(
    readonly sort: Sort,
    readonly position: number,
    { name, fields, needsSort }: VariantDefinition,
  ) {
    this.name = name;
    this.fieldSorts = fields.map((field) => field.sort);
    const takeApart = (value: Value): readonly Value[] | undefined =>
      (value as DatatypeValue).maker === this ? (value as DatatypeValue).fields : undefined;
    const evaluate = (values: readonly Value[]): Value => new DatatypeValue(this, values);
    const written = needsSort ? qualified(name, sort) : {};
    this.builder = new DatatypeSymbol(
      name,
      { domain: this.fieldSorts, range: sort, evaluate, takeApart, ...written },
      this,
    );
    this.tester = new DatatypeSymbol(
      `is-${name}`,
      { domain: [sort], range: BOOL, evaluate: ([value]) => !!takeApart(value), text: `(_ is ${quoteSymbol(name)})` },
      this,
    );
    this.selectors = fields.map((field, i) => {
      const spec: OperatorSpec = {
        domain: [sort],
        range: field.sort,
        evaluate: ([value]) => takeApart(value)?.[i],
        isPartial: true,
        descends: (argument, terms) => terms.apply(this.tester, [argument]),
      };
      return new DatatypeSymbol(field.name, spec, this, i);
    });
  }

  /** It never changes once it has been read, since the text of an array, which is its identity, may hold it. */
  get spelling(): string {
    return (this.cachedSpelling ??= this.isOverloaded ? qualified(this.name, this.sort).text! : `${this.builder}`);
  }

  /** The formula that a term has this form. Without fields that is an equality, which the closure knows more about. */
  test(term: Term, terms: TermStore): Term {
    return this.selectors.length === 0 ? terms.eq(term, terms.apply(this.builder)) : terms.apply(this.tester, [term]);
  }

  /** A term of this form, put together again from its fields. */
  rebuild(term: Term, terms: TermStore): Term {
    const fields = this.selectors.map((selector) => terms.apply(selector, [term]));
    return terms.apply(this.builder, fields);
  }

  /** The term with one field replaced, if it has this form; otherwise the term as it is. */
  update(term: Term, field: number, content: Term, terms: TermStore): Term {
    const fields = this.selectors.map((selector, i) => (i === field ? content : terms.apply(selector, [term])));
    return terms.ite(terms.apply(this.tester, [term]), terms.apply(this.builder, fields), term);
  }
}

function qualified(name: string, sort: Sort): Pick<OperatorSpec, 'text' | 'layout'> {
  const head = [`(as ${quoteSymbol(name)} `, sort, ')'];
  return {
    text: head.join(''),
    layout: (count) =>
      count === 0 ? head : ['(', ...head, ...Array.from({ length: count }, (_, i) => [' ', i]).flat(), ')'],
  };
}

/** The part of a datatype's `Domain` from which all else follows. */
export abstract class Algebra {
  abstract readonly variants: readonly Variant[];
}

export function isDatatype(sort: Sort): boolean {
  return sort.domain instanceof Algebra;
}

/** None, unless the sort is a datatype. */
export function variantsOf({ domain }: Sort): readonly Variant[] {
  return domain instanceof Algebra ? domain.variants : [];
}

/** The variant of a *built* term: one that is a constructor's application, or a value. */
export function variantOf({ operator, value }: Term): Variant | undefined {
  if (value instanceof DatatypeValue) return value.maker as Variant;
  return operator instanceof DatatypeSymbol && operator === operator.variant.builder ? operator.variant : undefined;
}

/** A field of a built term. */
export function fieldOf({ args, value }: Term, field: number, terms: TermStore): Term {
  return value instanceof DatatypeValue ? terms.value(value.fields[field], value.maker.fieldSorts[field]) : args[field];
}

/** The fields of two terms that are built alike, side by side. */
export function fieldPairs(left: Term, right: Term, terms: TermStore): [Term, Term][] {
  return variantOf(left)!.selectors.map((_, i) => [fieldOf(left, i, terms), fieldOf(right, i, terms)]);
}

/** The symbol of a *probe*: the application of a selector or tester. */
export function probeOf({ operator }: Term): DatatypeSymbol | undefined {
  return operator instanceof DatatypeSymbol && operator !== operator.variant.builder ? operator : undefined;
}

/** What a probe gives for a built term. A selector of another variant gives nothing in particular. */
export function resultOf({ variant, field }: DatatypeSymbol, built: Term, terms: TermStore): Term | undefined {
  const fits = variantOf(built) === variant;
  return field < 0 ? terms.value(fits, BOOL) : fits ? fieldOf(built, field, terms) : undefined;
}
