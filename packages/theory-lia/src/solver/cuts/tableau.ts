import { type LinearProgram, type Row, commonDenominator, nearestInteger } from '@dpllt/theory-arith';
import { type Inequality, identityOf, spanOf } from './distances.js';
import { LARGEST, type Point, type Range, isModest } from './point.js';
import { roundBy } from './rounding.js';

const MAX_ROWS = 100;
const MAX_DENOMINATOR = 2 ** 20;
/** A term that can add no more than this part of the divisor is dropped. */
const NEGLIGIBLE = 1e-5;

/** Gomory's mixed-integer cuts: the roundings of the tableau's rows for the most fractional columns. */
export function* tableauCuts(point: Point, lp: LinearProgram): Generator<Row | undefined> {
  const depth = (column: number): number => Math.abs(lp.value(column) - Math.round(lp.value(column)));
  const fractional = [...point.columns.keys()].filter((column) => point.isFractional(column) && lp.isBasic(column));
  for (const column of fractional.sort((a, b) => depth(b) - depth(a)).slice(0, MAX_ROWS)) {
    if (depth(column) > 0.02) yield cutFrom(lp.tableauRow(column), point);
  }
}

function cutFrom(multipliers: Float64Array, point: Point): Row | undefined {
  const rows: Range[] = [];
  const weights: number[] = [];
  let size = 1;
  point.rows.forEach((row, index) => {
    if (!row || multipliers[index] === 0) return;
    rows.push(row);
    weights.push(multipliers[index]);
    size += Math.abs(multipliers[index]) * (Math.abs(row.value) + Math.sqrt(row.weight));
  });
  const divisor = commonDenominator(weights, 1e-11, MAX_DENOMINATOR) ?? 2 ** Math.floor(Math.log2(LARGEST / 16 / size));
  if (!(divisor > 1)) return undefined;
  const identity = identityOf(
    rows,
    weights.map((weight) => nearestInteger(weight * divisor)),
    point,
  );
  return identity && roundBy(withoutNoise(identity, divisor), divisor, point);
}

/** Rounded multipliers leave traces of the other basic columns, which would make the cut dense. */
function withoutNoise({ terms, limit }: Inequality, divisor: number): Inequality {
  const kept = terms.filter((term) => {
    const reach = term.coefficient * spanOf(term);
    if (!(Math.abs(reach) < NEGLIGIBLE * divisor) || !isModest(limit - reach)) return true;
    limit -= Math.min(0, reach);
    return false;
  });
  return { terms: kept, limit };
}
