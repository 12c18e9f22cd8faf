import { type Integer, divExact, floorDiv, gcd } from '@dpllt/core';
import type { Row } from '@dpllt/theory-arith';
import { type Point, isModest } from './point.js';

/** Larger coefficients make the relaxation hard to solve, and its explanations too large for doubles. */
const MAX_COEFFICIENT = 2 ** 28;
const LEAST_EFFICACY = 1e-4;
/** The cosine above which two cuts do the same work. */
const MAX_PARALLELISM = 0.9;
const MAX_CUTS = 150;

interface Candidate {
  readonly cut: Row;
  readonly length: number;
  readonly score: number;
}

/** The cuts of one round. Each row slows all later pivots, so only deep, sparse and unlike ones are chosen. */
export class Pool {
  private readonly candidates: Candidate[] = [];

  constructor(private readonly point: Point) {}

  offer(row: Row): void {
    const cut = this.inLowestTerms(row);
    if (!isModest(cut.upper) || cut.coefficients.some((c) => c > MAX_COEFFICIENT || c < -MAX_COEFFICIENT)) return;
    let activity = 0;
    let squares = 0;
    cut.columns.forEach((column, k) => {
      activity += Number(cut.coefficients[k]) * this.point.columns[column].value;
      squares += Number(cut.coefficients[k]) ** 2;
    });
    const length = Math.sqrt(squares) || 1;
    const efficacy = (activity - cut.upper) / length;
    if (efficacy > LEAST_EFFICACY)
      this.candidates.push({ cut, length, score: efficacy / (1 + cut.columns.length / 100) });
  }

  /** The best cuts, with about `room` coefficients in all. */
  select(room: number): Row[] {
    const chosen: Candidate[] = [];
    const direction = new Float64Array(this.point.columns.length);
    const cosineWith = ({ cut, length }: Candidate): number => {
      let product = 0;
      for (let k = 0; k < cut.columns.length; k++) product += Number(cut.coefficients[k]) * direction[cut.columns[k]];
      return product / length;
    };
    for (const candidate of this.candidates.sort((a, b) => b.score - a.score).slice(0, 4 * MAX_CUTS)) {
      const { columns, coefficients } = candidate.cut;
      if (room <= 0 || chosen.length === MAX_CUTS) break;
      columns.forEach((column, k) => (direction[column] = Number(coefficients[k]) / candidate.length));
      if (chosen.every((other) => cosineWith(other) <= MAX_PARALLELISM)) {
        chosen.push(candidate);
        room -= columns.length;
      }
      for (const column of columns) direction[column] = 0;
    }
    return chosen.map(({ cut }) => cut);
  }

  private inLowestTerms(cut: Row): Row {
    const { columns, coefficients, lower, upper } = cut;
    let common: Integer = columns.every((column) => this.point.columns[column].isInteger) ? 0 : upper;
    for (let k = 0; k < columns.length && common !== 1; k++) common = gcd(common, coefficients[k]);
    if (common <= 1) return cut;
    return {
      columns,
      coefficients: coefficients.map((c) => divExact(c, common)),
      lower,
      upper: floorDiv(upper, common),
    };
  }
}
