// Values for the terms that nothing constrains. Each sort has a list of them, with the small ones early.
import { Rational, type Sort, type Value } from '@dpllt/core';
import { choicesOf, numberDepthOf, surveyOf } from '../language/survey.js';
import { DatatypeValue } from '../language/values.js';
import { type Variant, isDatatype, variantsOf } from '../language/variant.js';

/** A place in the list of a sort. The default value has the place -1. */
type Place = readonly [sort: Sort, index: number];

/** A constructor, and the places of its fields. */
type Recipe = readonly [variant: Variant, fields: readonly Place[]];

const lists = new WeakMap<Sort, Value[]>();

/** They never run out if the sort is recursive or holds a number. A few may come twice. */
export function* sparesOf(sort: Sort): Generator<Value, undefined> {
  for (let index = -1; isEndless(sort) || index < surveyOf(sort).choices; index++) yield valueAt([sort, index]);
}

function isEndless(sort: Sort): boolean {
  return surveyOf(sort).isDeep || numberDepthOf(sort) < Infinity;
}

function valueAt(goal: Place): Value {
  for (const pending = [goal]; pending.length > 0;) {
    const place = pending.at(-1)!;
    if (lookUp(place) !== undefined) {
      pending.pop();
      continue;
    }
    const [sort, index] = place;
    const [variant, places] = isEndless(sort) ? grow(sort, index) : decode(sort, index);
    const open = places.filter((field) => lookUp(field) === undefined);
    if (open.length > 0) pending.push(...open);
    else lists.get(sort)![index] = new DatatypeValue(variant, places.map(lookUp) as Value[]);
  }
  return lookUp(goal)!;
}

/** Undefined for a datatype's value that has not been made yet. */
function lookUp([sort, index]: Place): Value | undefined {
  if (index < 0) return sort.defaultValue();
  if (numberDepthOf(sort) === 0) return Rational.of(index);
  if (!isDatatype(sort)) return choicesOf(sort) > 1 ? sort.domain!.members![index] : sort.defaultValue();
  if (!lists.has(sort)) lists.set(sort, []);
  return lists.get(sort)![index];
}

/** The values of an endless list differ in one field. That leads to the number `index` if it can, and else so far down. */
function grow(sort: Sort, index: number): Recipe {
  const depth = numberDepthOf(sort);
  const leadsOn = (field: Sort): boolean =>
    depth < Infinity ? numberDepthOf(field) < depth : isDatatype(field) && surveyOf(field).isDeep;
  const variant = variantsOf(sort).find(({ fieldSorts }) => fieldSorts.some(leadsOn))!;
  const growing = variant.fieldSorts.findIndex(leadsOn);
  const inner = depth < Infinity ? index : index - 1;
  return [variant, variant.fieldSorts.map((field, i) => [field, i === growing ? inner : -1])];
}

/** A list that ends takes the constructors in turn, and counts through the fields of each as through digits. */
function decode(sort: Sort, index: number): Recipe {
  let rest = index;
  const variant = variantsOf(sort).find(({ fieldSorts }) => {
    const count = fieldSorts.reduce((product, field) => product * choicesOf(field), 1);
    if (rest < count) return true;
    rest -= count;
    return false;
  })!;
  const places = variant.fieldSorts.map((field): Place => {
    const digit = rest % choicesOf(field);
    rest = Math.floor(rest / choicesOf(field));
    return [field, digit];
  });
  return [variant, places];
}
