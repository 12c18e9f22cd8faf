import { type Integer, mulInt, negInt, subInt } from '@dpllt/core';
import type { LpStatus } from './dual-simplex.js';
import type { LinearProgram } from './program.js';
import { commonDenominator, nearestInteger } from './rounding.js';
import { type LinearForm, type Row, approximate, combineForms } from './row.js';

/** The constraint Σ coefficients[k] · x[columns[k]] ≤ bound + scale · objective(x), which the rows imply exactly. */
export interface Combination {
  readonly columns: number[];
  readonly coefficients: Integer[];
  readonly bound: Integer;
  /** Zero for a proof of infeasibility, else positive. */
  readonly scale: Integer;
  /** The rows that it rests on. A positive multiplier uses the lower side, a negative one the upper side. */
  readonly rows: number[];
  readonly multipliers: Integer[];
  /** Whether doubles compute its slack exactly, at any point within the columns' present finite bounds. */
  readonly isSmall: boolean;
}

const SMALL = 2 ** 52;
const MAX_DENOMINATOR = 2 ** 24;
/** What rounding may cost, as a part of one unit of the objective, or of the violation. */
const LOSS = 1e-3;
/** To stay within doubles more may be lost, as long as the largest multiplier comes to this much. */
const FEWEST_STEPS = 2 ** 16;

/**
 * Makes the last solve's conclusion exact. Any multipliers of the right signs give a valid constraint, so these are
 * rounded to integers and the rows are added up without error (Neumaier and Shcherbina). Errors of the solve can only
 * make the result weaker than hoped: the caller reads from it what it does prove.
 */
export function explain(lp: LinearProgram, status: LpStatus): Combination | undefined {
  if (status === 'unbounded') return undefined;
  const isRay = status === 'infeasible';
  const all = isRay ? lp.ray() : lp.duals();
  const rows: number[] = [];
  const weights: number[] = [];
  const goalSize = isRay ? 0 : sizeOf(lp.goal, lp);
  let weightedSize = goalSize;
  let plainSize = 1;
  let heaviest = 0;
  for (let row = 0; row < all.length; row++) {
    const weight = all[row];
    const side = weight === 0 ? Infinity : Math.abs(approximate(sideOf(lp.rows[row], weight)));
    if (side === Infinity) continue;
    const size = sizeOf(lp.rows[row], lp) + side;
    rows.push(row);
    weights.push(weight);
    weightedSize += Math.abs(weight) * size;
    plainSize += size;
    heaviest = Math.max(heaviest, Math.abs(weight));
  }
  // An error of this much in each multiplier costs no more than the loss that is allowed.
  const precision = (LOSS * (isRay ? lp.violation : 1)) / plainSize;
  const smallScale = SMALL / 4 / Math.max(1, weightedSize);
  const isSmallEnough = smallScale * heaviest >= FEWEST_STEPS || smallScale * precision >= 1;
  const scale =
    commonDenominator(weights, Math.min(precision, 1e-11 * heaviest), MAX_DENOMINATOR) ??
    2 ** Math.floor(Math.log2(Math.max(1, isSmallEnough ? smallScale : 1 / precision)));
  if (!Number.isFinite(scale * weightedSize)) return undefined;

  const rounded = weights.map((weight) => nearestInteger(weight * scale));
  const used = rows.filter((_, position) => rounded[position] !== 0);
  const multipliers = rounded.filter((multiplier) => multiplier !== 0);
  return combine(lp, used, multipliers, isRay ? 0 : nearestInteger(scale), goalSize);
}

function combine(
  lp: LinearProgram,
  rows: number[],
  multipliers: Integer[],
  scale: Integer,
  goalSize: number,
): Combination {
  const forms: LinearForm[] = rows.map((row) => lp.rows[row]);
  const factors = multipliers.map(negInt);
  if (scale !== 0) {
    forms.push(lp.goal);
    factors.push(scale);
  }
  const sum = combineForms(forms, factors, lp.columnCount);
  let bound: Integer = 0;
  rows.forEach((row, position) => {
    bound = subInt(bound, mulInt(multipliers[position], sideOf(lp.rows[row], multipliers[position])));
  });
  const isSmall = sizeOf(sum, lp) + Math.abs(approximate(bound)) + approximate(scale) * Math.max(1, goalSize) <= SMALL;
  return { columns: sum.columns, coefficients: sum.coefficients, bound, scale, rows, multipliers, isSmall };
}

function sideOf(row: Row, multiplier: Integer): Integer {
  return multiplier > 0 ? row.lower : row.upper;
}

/** A limit on a form's absolute value within the finite bounds of its columns. */
function sizeOf({ columns, coefficients }: LinearForm, lp: LinearProgram): number {
  let size = 0;
  for (let k = 0; k < columns.length; k++) {
    const lower = Math.abs(lp.lower(columns[k]));
    const upper = Math.abs(lp.upper(columns[k]));
    const extent = Math.max(1, lower < Infinity ? lower : 0, upper < Infinity ? upper : 0);
    size += Math.abs(approximate(coefficients[k])) * extent;
  }
  return size;
}
