import { type Domain, Sort, SortFamily, type Value, type ValueSource } from '@dpllt/core';
import { fieldSortsOf, surveyOf } from './survey.js';
import { DatatypeValue, formatValue } from './values.js';
import { Algebra, type Field, Variant, type VariantDefinition, isDatatype } from './variant.js';

/** A random value has at most this many constructors of one sort above each other, and then the smallest value. */
const MAX_SAMPLE_DEPTH = 2;

/** A sort parameter, as it stands in the fields of its definition. */
export class Parameter extends Sort {
  owner: Definition | undefined = undefined;
}

/** Whether a sort mentions a parameter. */
export function isGeneric(sort: Sort): boolean {
  return sort instanceof Parameter || sort.parameters.some(isGeneric);
}

export function mentions(sort: Sort, parameter: Sort): boolean {
  return sort === parameter || sort.parameters.some((inner) => mentions(inner, parameter));
}

/** A datatype as it is declared. It has its sort before its variants, since those may mention it. */
export class Definition {
  readonly head: Sort | SortFamily;
  parameters: readonly Parameter[] = [];
  readonly variants: VariantDefinition[] = [];
  /** The definitions that one command declares, this one among them. */
  group: readonly Definition[] = [this];
  /** The sorts without a `Parameter` that have been made of it. */
  readonly instances: Sort[] = [];

  constructor(
    readonly name: string,
    readonly arity: number,
  ) {
    const domainOf = (...actuals: Sort[]): Datatype => new Datatype(this, actuals);
    this.head = arity === 0 ? new Sort(name, domainOf()) : new Family(this, domainOf);
  }

  at(actuals: readonly Sort[]): Sort {
    return this.head instanceof Sort ? this.head : this.head.of(...actuals);
  }

  addVariant(name: string, fields: readonly Field[]): void {
    const needsSort = this.parameters.some((parameter) => !fields.some(({ sort }) => mentions(sort, parameter)));
    this.variants.push({ name, fields, needsSort });
  }
}

class Family extends SortFamily {
  constructor(
    readonly definition: Definition,
    domainOf: (...actuals: Sort[]) => Domain,
  ) {
    super(definition.name, definition.arity, domainOf);
  }

  override of(...actuals: Parameters<SortFamily['of']>): Sort {
    const sort = super.of(...actuals);
    const { instances } = this.definition;
    if (!isGeneric(sort) && !instances.includes(sort)) instances.push(sort);
    return sort;
  }
}

/** The definition that a sort, a family or a parameter comes from, if it comes from one. */
export function definitionOf(sort: Sort | SortFamily): Definition | undefined {
  if (sort instanceof SortFamily) return sort instanceof Family ? sort.definition : undefined;
  return sort instanceof Parameter ? sort.owner : isDatatype(sort) ? (sort.domain as Datatype).definition : undefined;
}

/** The values of a definition, with sorts in place of its parameters. */
class Datatype extends Algebra implements Domain {
  readonly wantsClosure = true;
  private cachedVariants: readonly Variant[] | undefined = undefined;
  private cachedMembers: readonly Value[] | undefined = undefined;
  private sampleDepth = 0;

  constructor(
    readonly definition: Definition,
    private readonly actuals: readonly Sort[],
  ) {
    super();
  }

  get variants(): readonly Variant[] {
    return (this.cachedVariants ??= this.definition.variants.map((variant, position) => {
      const fields = variant.fields.map(({ name, sort }) => ({ name, sort: this.substitute(sort) }));
      return new Variant(this.sort, position, { ...variant, fields });
    }));
  }

  get isInfinite(): boolean {
    return surveyOf(this.sort).size === Infinity;
  }

  get size(): number | undefined {
    return this.isInfinite ? undefined : surveyOf(this.sort).size;
  }

  get members(): readonly Value[] | undefined {
    return this.size === undefined ? undefined : (this.cachedMembers ??= this.variants.flatMap(membersOf));
  }

  defaultValue(sort: Sort): Value {
    return surveyOf(sort).smallest!;
  }

  format(value: Value): string {
    return formatValue(value as DatatypeValue);
  }

  components(sort: Sort): readonly Sort[] {
    return fieldSortsOf(sort);
  }

  sample(source: ValueSource, sort: Sort): Value {
    if (this.sampleDepth === MAX_SAMPLE_DEPTH) return this.defaultValue(sort);
    const variant = this.variants[source.integer(0, this.variants.length - 1)];
    this.sampleDepth++;
    const fields = variant.fieldSorts.map((field) => source.value(field));
    this.sampleDepth--;
    return new DatatypeValue(variant, fields);
  }

  private get sort(): Sort {
    return this.definition.at(this.actuals);
  }

  private substitute(sort: Sort): Sort {
    if (sort instanceof Parameter) return this.actuals[this.definition.parameters.indexOf(sort)];
    return isGeneric(sort) ? sort.family!.of(...sort.parameters.map((inner) => this.substitute(inner))) : sort;
  }
}

function membersOf(variant: Variant): Value[] {
  let rows: Value[][] = [[]];
  for (const { domain } of variant.fieldSorts) {
    rows = rows.flatMap((row) => domain!.members!.map((member) => [...row, member]));
  }
  return rows.map((fields) => new DatatypeValue(variant, fields));
}
