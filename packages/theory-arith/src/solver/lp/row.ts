import { type Integer, addInt, mulInt } from '@dpllt/core';

/** Σ coefficients[k] · x[columns[k]], with distinct columns. */
export interface LinearForm {
  readonly columns: readonly number[];
  readonly coefficients: readonly Integer[];
}

/** An exact constraint: lower ≤ form ≤ upper. A missing side is infinite. */
export interface Row extends LinearForm {
  readonly lower: Integer;
  readonly upper: Integer;
}

/** The nearest double, kept small enough that products of a few do not overflow. Infinities stay. */
export function approximate(value: Integer): number {
  return typeof value === 'number' ? value : Math.max(-1e60, Math.min(1e60, Number(value)));
}

/** By column. All zero between calls. */
let sums = new Float64Array(0);

/** The exact sum of multiples of forms, over columns below `width`, without zero coefficients. */
export function combineForms(
  forms: readonly LinearForm[],
  multipliers: readonly Integer[],
  width: number,
): { columns: number[]; coefficients: Integer[] } {
  if (sums.length < width) sums = new Float64Array(2 * width);
  const touched: number[] = [];
  // Doubles are exact as long as no product and no partial sum leaves the safe range.
  let largest = 0;
  for (let position = 0; position < forms.length; position++) {
    const { columns, coefficients } = forms[position];
    const multiplier = approximate(multipliers[position]);
    for (let k = 0; k < columns.length; k++) {
      const product = multiplier * approximate(coefficients[k]);
      const before = sums[columns[k]];
      if (before === 0) touched.push(columns[k]);
      largest = Math.max(largest, Math.abs(before) + Math.abs(product));
      sums[columns[k]] = before + product;
    }
  }
  const columns: number[] = [];
  const coefficients: Integer[] = [];
  for (const column of touched) {
    if (sums[column] === 0) continue;
    columns.push(column);
    coefficients.push(sums[column]);
    sums[column] = 0;
  }
  return largest <= Number.MAX_SAFE_INTEGER ? { columns, coefficients } : combineLarge(forms, multipliers);
}

function combineLarge(forms: readonly LinearForm[], multipliers: readonly Integer[]): ReturnType<typeof combineForms> {
  const total = new Map<number, Integer>();
  forms.forEach(({ columns, coefficients }, position) => {
    columns.forEach((column, k) => {
      const sum = addInt(total.get(column) ?? 0, mulInt(multipliers[position], coefficients[k]));
      if (sum === 0) total.delete(column);
      else total.set(column, sum);
    });
  });
  return { columns: [...total.keys()], coefficients: [...total.values()] };
}
