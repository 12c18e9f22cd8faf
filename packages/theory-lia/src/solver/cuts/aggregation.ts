import { type Integer, divExact, gcd, mulInt, negInt } from '@dpllt/core';
import { type LinearForm, type Row, combineForms } from '@dpllt/theory-arith';
import { identityOf, mirrored } from './distances.js';
import { type Point, type Range, TOLERANCE, coefficientOf, slackOf } from './point.js';
import { roundBest } from './rounding.js';

const MAX_ROWS = 8;
const MAX_COLUMNS = 500;

/**
 * Roundings of single rows and of short sums of rows (Marchand and Wolsey). A quantity that lies far from its bounds
 * spoils a rounding, so another row is added that cancels it. A quantity that a switch limits, as in x ≤ 40 y, is measured
 * from that limit where it is the nearer one. On flows and stocks this finds flow covers and path inequalities.
 */
export function* aggregatedCuts(point: Point): Generator<Row | undefined> {
  const switches = point.columns.map((_, column) => switchOf(column, point));
  const isSwitch = new Set(switches);
  for (const start of point.rows) {
    if (!start || !isTight(start) || isSwitch.has(start)) continue;
    const sum = new RowSum(point, [start], [1]);
    for (let count = 1; sum.form.columns.length <= MAX_COLUMNS; count++) {
      yield* roundings(sum, switches, point);
      if (count === MAX_ROWS || !cancelInnermost(sum, switches, point)) break;
    }
  }
}

class RowSum {
  form: LinearForm;

  constructor(
    private readonly point: Point,
    readonly rows: Range[],
    public multipliers: Integer[],
  ) {
    this.form = combineForms(rows, multipliers, point.columns.length);
  }

  /** Adds the multiple of a row that cancels a column. */
  cancel(column: number, row: Range): void {
    const own = this.form.coefficients[this.form.columns.indexOf(column)];
    const other = coefficientOf(row, column);
    const common = gcd(own, other);
    const factors = [divExact(other, common), negInt(divExact(own, common))];
    this.multipliers = [...this.multipliers.map((multiplier) => mulInt(multiplier, factors[0])), factors[1]];
    this.rows.push(row);
    this.form = combineForms([this.form, row], factors, this.point.columns.length);
  }
}

function* roundings(sum: RowSum, switches: readonly (Range | undefined)[], point: Point): Generator<Row | undefined> {
  const switched = sum.form.columns.filter((column) => switches[column] && !sum.rows.includes(switches[column]));
  const isFractional = (column: number): boolean => point.isFractional(column);
  if (
    !sum.form.columns.some(isFractional) &&
    !switched.some((column) => switches[column]!.columns.some(isFractional))
  ) {
    return;
  }
  const rows = sum.rows.concat(switched.map((column) => switches[column]!));
  const multipliers = sum.multipliers.slice();
  for (const column of switched) {
    const coefficient = sum.form.coefficients[sum.form.columns.indexOf(column)];
    multipliers.push(mulInt(coefficient, -coefficientOf(switches[column]!, column)));
  }
  const identity = identityOf(rows, multipliers, point);
  if (!identity) return;
  yield roundBest(mirrored(identity), point);
  yield roundBest(identity, point);
}

/** Cancels the quantity that is furthest from its limits, by the shortest tight row. Returns false if there is none. */
function cancelInnermost(sum: RowSum, switches: readonly (Range | undefined)[], point: Point): boolean {
  let best: [column: number, row: Range] | undefined;
  let furthest = TOLERANCE;
  for (const column of sum.form.columns) {
    const distance = slackOf(switches[column] ?? point.columns[column]);
    if (distance <= furthest || point.isBinary(column)) continue;
    let shortest: Range | undefined;
    for (const row of point.rowsOf[column]) {
      if (row === switches[column] || !isTight(row) || sum.rows.includes(row)) continue;
      if (!shortest || row.columns.length < shortest.columns.length) shortest = row;
    }
    if (!shortest) continue;
    best = [column, shortest];
    furthest = distance;
  }
  if (best) sum.cancel(...best);
  return best !== undefined;
}

/** The nearest row that ties a quantity to one binary column, if it is no further than the quantity's own bounds. */
function switchOf(column: number, point: Point): Range | undefined {
  if (point.isBinary(column)) return undefined;
  let nearest: Range | undefined;
  for (const row of point.rowsOf[column]) {
    if (row.columns.length !== 2 || Math.abs(coefficientOf(row, column)) !== 1) continue;
    if (!point.isBinary(row.columns[row.columns[0] === column ? 1 : 0])) continue;
    if (slackOf(row) <= slackOf(nearest ?? point.columns[column]) + TOLERANCE) nearest = row;
  }
  return nearest;
}

function isTight(row: Range): boolean {
  return slackOf(row) <= 0.01 * Math.sqrt(row.weight);
}
