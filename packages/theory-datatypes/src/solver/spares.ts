import { Rational, type Sort, type Value } from '@dpllt/core';
import { numberDepthOf, surveyOf } from '../language/survey.js';
import { DatatypeValue } from '../language/values.js';
import { type Variant, isDatatype, variantsOf } from '../language/variant.js';

/** The field in which the values of a sort are made to differ. It leads to a number if any does, else ever deeper. */
interface Growth {
  readonly variant: Variant;
  readonly field: number;
  readonly isCounting: boolean;
  readonly values: Value[];
}

const growths = new WeakMap<Sort, Growth | undefined>();

/**
 * Values for the terms that nothing constrains, small ones first. They never run out if the sort is recursive or holds
 * a number. A few may come twice.
 */
export function* sparesOf(sort: Sort): Generator<Value, undefined> {
  yield sort.defaultValue();
  for (const variant of variantsOf(sort)) if (variant.fieldSorts.length === 0) yield new DatatypeValue(variant, []);
  if (growthOf(sort)) for (let index = 0; ; index++) yield grownValue(sort, index);
}

function growthOf(sort: Sort): Growth | undefined {
  if (!growths.has(sort)) {
    const { numberDepth } = surveyOf(sort);
    const isCounting = numberDepth < Infinity;
    const leadsOn = (field: Sort): boolean =>
      isCounting ? numberDepthOf(field) < numberDepth : isDatatype(field) && surveyOf(field).isDeep;
    const variant = variantsOf(sort).find(({ fieldSorts }) => fieldSorts.some(leadsOn));
    growths.set(sort, variant && { variant, field: variant.fieldSorts.findIndex(leadsOn), isCounting, values: [] });
  }
  return growths.get(sort);
}

/** The value that holds the number `index`, or has so many constructors above a smallest value. */
function grownValue(outermost: Sort, first: number): Value {
  const path: [Growth, index: number][] = [];
  let value: Value | undefined;
  for (let [sort, index] = [outermost, first]; value === undefined;) {
    const growth = isDatatype(sort) ? growthOf(sort)! : undefined;
    value = !growth ? Rational.of(index) : index < 0 ? sort.defaultValue() : growth.values[index];
    if (!growth || value !== undefined) break;
    path.push([growth, index]);
    sort = growth.variant.fieldSorts[growth.field];
    if (!growth.isCounting) index--;
  }
  return path.reduceRight((inner, [{ variant, field, values }, index]) => {
    const fields = variant.fieldSorts.map((sort, i) => (i === field ? inner : sort.defaultValue()));
    return (values[index] = new DatatypeValue(variant, fields));
  }, value!);
}
