// What a datatype's values are like as a whole. Datatypes may refer to each other, so each fact is a fixed point.
import type { Sort } from '@dpllt/core';
import { DatatypeValue } from './values.js';
import { type Variant, isDatatype, variantsOf } from './variant.js';

export interface Survey {
  /** A value of the least height, and that height. An ill-founded sort has none, and the height Infinity. */
  smallest: DatatypeValue | undefined;
  height: number;
  /** How many values it has; undefined if a field's sort does not say. */
  size: number | undefined;
  /** Unless it is deep: how many values its fields' `choicesOf` make. */
  choices: number;
  /** Its values nest to any depth. */
  isDeep: boolean;
  /** How many constructors lie above the nearest field that holds a number; Infinity if none does. */
  numberDepth: number;
  /** Greater than that of each datatype that it holds by way of another theory's sort, such as an array. */
  layer: number;
}

/** The members of another theory's sort are listed only if they are this few. */
const MAX_LISTED = 256;

const surveys = new WeakMap<Sort, Survey>();

export function surveyOf(sort: Sort): Readonly<Survey> {
  if (!surveys.has(sort)) surveyFrom(sort);
  return surveys.get(sort)!;
}

export function fieldSortsOf(sort: Sort): Sort[] {
  return variantsOf(sort).flatMap(({ fieldSorts }) => fieldSorts);
}

/** The datatypes among the parameters of another theory's sort, however deep. */
export function datatypesWithin(sort: Sort): Sort[] {
  return sort.parameters.flatMap((parameter) => (isDatatype(parameter) ? [parameter] : datatypesWithin(parameter)));
}

/** `numberDepth`, for any sort. */
export function numberDepthOf(sort: Sort, survey: (sort: Sort) => Readonly<Survey> = surveyOf): number {
  if (isDatatype(sort)) return survey(sort).numberDepth;
  return sort.domain && (sort.name === 'Int' || sort.name === 'Real') ? 0 : Infinity;
}

/** How many values of a sort can be had without asking its theory. There is always the default. */
export function choicesOf(sort: Sort, survey: (sort: Sort) => Readonly<Survey> = surveyOf): number {
  if (isDatatype(sort)) return survey(sort).choices;
  const { domain } = sort;
  return ((domain?.size ?? 0) <= MAX_LISTED && domain?.members?.length) || 1;
}

/** Surveys a datatype together with all new ones that it leads to. */
function surveyFrom(root: Sort): void {
  const open = new Map([[root, blankSurvey()]]);
  for (const sort of open.keys()) {
    for (const field of fieldSortsOf(sort)) {
      if (isDatatype(field) && !surveys.has(field) && !open.has(field)) open.set(field, blankSurvey());
    }
  }
  const known = (sort: Sort): Survey => open.get(sort) ?? surveys.get(sort)!;
  const innerFirst = [...open].reverse();
  for (let isChanging = true; isChanging;) {
    isChanging = false;
    for (const [sort, survey] of innerFirst) isChanging = improve(sort, survey, known) || isChanging;
  }
  const wellFounded = innerFirst.filter(([, { height }]) => height < Infinity);
  for (const [sort, survey] of wellFounded.sort(([, a], [, b]) => a.height - b.height)) {
    const variant = variantsOf(sort).find((each) => heightOf(each, known) === survey.height)!;
    const fields = variant.fieldSorts.map((field) =>
      isDatatype(field) ? known(field).smallest! : field.defaultValue(),
    );
    survey.smallest = new DatatypeValue(variant, fields);
  }
  for (const [sort, survey] of open) if (!surveys.has(sort)) surveys.set(sort, survey);
}

/** A sort counts as deep until all its fields are known not to be. */
function blankSurvey(): Survey {
  return {
    smallest: undefined,
    height: Infinity,
    size: Infinity,
    choices: 0,
    isDeep: true,
    numberDepth: Infinity,
    layer: 0,
  };
}

/** Brings a survey up to date with those of its fields, and returns whether that changed it. */
function improve(sort: Sort, survey: Survey, known: (sort: Sort) => Survey): boolean {
  const fields = fieldSortsOf(sort);
  const layerOf = (field: Sort): number =>
    isDatatype(field) ? known(field).layer : greatest(datatypesWithin(field).map((inner) => surveyOf(inner).layer + 1));
  const height = least(variantsOf(sort).map((variant) => heightOf(variant, known)));
  const isDeep = fields.some((field) => isDatatype(field) && known(field).isDeep);
  const numberDepth = 1 + least(fields.map((field) => numberDepthOf(field, known)));
  const layer = greatest(fields.map(layerOf));
  const isSame =
    height === survey.height &&
    isDeep === survey.isDeep &&
    numberDepth === survey.numberDepth &&
    layer === survey.layer;
  Object.assign(survey, { height, isDeep, numberDepth, layer });
  if (!isDeep) {
    survey.size = sizeOf(sort, known);
    survey.choices = combinations(sort, (field) => choicesOf(field, known));
  }
  return !isSame;
}

function heightOf({ fieldSorts }: Variant, known: (sort: Sort) => Survey): number {
  return 1 + greatest(fieldSorts.filter(isDatatype).map((field) => known(field).height));
}

/** Only an infinite sort has the size Infinity: a vast one is rounded down. */
function sizeOf(sort: Sort, known: (sort: Sort) => Survey): number | undefined {
  const sizeOfField = (field: Sort): number => {
    const { domain } = field;
    if (isDatatype(field)) return known(field).size ?? NaN;
    return domain?.isInfinite ? Infinity : Math.min(domain?.size ?? domain?.members?.length ?? NaN, Number.MAX_VALUE);
  };
  if (fieldSortsOf(sort).some((field) => sizeOfField(field) === Infinity)) return Infinity;
  const total = combinations(sort, sizeOfField);
  return Number.isNaN(total) ? undefined : total;
}

function combinations(sort: Sort, countOf: (field: Sort) => number): number {
  const counts = variantsOf(sort).map(({ fieldSorts }) =>
    fieldSorts.reduce((product, field) => product * countOf(field), 1),
  );
  return Math.min(
    counts.reduce((sum, count) => sum + count, 0),
    Number.MAX_VALUE,
  );
}

const least = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);
