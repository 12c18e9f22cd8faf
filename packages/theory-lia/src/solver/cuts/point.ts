import type { Integer } from '@dpllt/core';
import type { LinearForm, LinearProgram } from '@dpllt/theory-arith';

/** What cuts may assume of the columns. A missing bound is infinite. */
export interface Domain {
  isInteger(column: number): boolean;
  lower(column: number): Integer;
  upper(column: number): Integer;
}

/** A value this close to a bound or to an integer counts as being there. */
export const TOLERANCE = 1e-6;
/** Separators leave larger numbers alone, so that sums of a few of them are exact in doubles. */
export const LARGEST = 2 ** 44;

/** A linear form with limits: a row, or a single column. */
export interface Range extends LinearForm {
  readonly coefficients: readonly number[];
  readonly lower: number;
  readonly upper: number;
  /** At the point. */
  readonly value: number;
  /** Whether it takes whole values only. */
  readonly isInteger: boolean;
  /** The squared length of the coefficients. */
  readonly weight: number;
}

/** The optimum of a relaxation, which cuts are to remove, with the rows and bounds that they may be derived from. */
export class Point {
  readonly columns: Range[] = [];
  /** By row of the program; undefined for one that may not be used. */
  readonly rows: (Range | undefined)[];
  /** By column: the rows that have it. */
  readonly rowsOf: Range[][] = [];

  constructor(lp: LinearProgram, domain: Domain, isUsable: (row: number) => boolean) {
    for (let column = 0; column < lp.columnCount; column++) {
      const form = { columns: [column], coefficients: [1] };
      this.columns.push(
        rangeOf(form, domain.lower(column), domain.upper(column), lp.value(column), domain.isInteger(column)),
      );
      this.rowsOf.push([]);
    }
    this.rows = lp.rows.map((row, index) => {
      if (!isUsable(index) || row.coefficients.some((coefficient) => !isModest(coefficient))) return undefined;
      const isInteger = row.columns.every((column) => this.columns[column].isInteger);
      const range = rangeOf(row, row.lower, row.upper, lp.activity(index), isInteger);
      if (slackOf(range) === Infinity) return undefined;
      row.columns.forEach((column, k) => row.coefficients[k] !== 0 && this.rowsOf[column].push(range));
      return range;
    });
  }

  isBinary(column: number): boolean {
    const { isInteger, lower, upper } = this.columns[column];
    return isInteger && upper - lower === 1;
  }

  isFractional(column: number): boolean {
    const { isInteger, value } = this.columns[column];
    return isInteger && Math.abs(value - Math.round(value)) > TOLERANCE;
  }
}

export function isModest(value: Integer): value is number {
  return value <= LARGEST && value >= -LARGEST;
}

/** How far the point is from the nearer limit. */
export function slackOf({ lower, upper, value }: Range): number {
  return Math.min(value - lower, upper - value);
}

export function isNearerUpper({ lower, upper, value }: Range): boolean {
  return upper - value < value - lower;
}

export function coefficientOf({ columns, coefficients }: Range, column: number): number {
  return coefficients[columns.indexOf(column)];
}

function rangeOf(form: LinearForm, lower: Integer, upper: Integer, value: number, isInteger: boolean): Range {
  const coefficients = form.coefficients as readonly number[];
  return {
    columns: form.columns,
    coefficients,
    lower: isModest(lower) ? lower : -Infinity,
    upper: isModest(upper) ? upper : Infinity,
    value,
    isInteger,
    weight: coefficients.reduce((sum, coefficient) => sum + coefficient * coefficient, 0),
  };
}
