import type { Budget } from '@dpllt/core';
import type { LinearProgram, Row } from '@dpllt/theory-arith';
import { aggregatedCuts } from './aggregation.js';
import { cliqueCuts } from './clique.js';
import { coverCuts } from './cover.js';
import { knapsacksOf } from './knapsack.js';
import { type Domain, Point } from './point.js';
import { Pool } from './pool.js';
import { tableauCuts } from './tableau.js';
import { zeroHalfCuts } from './zero-half.js';

/** A round may add this many coefficients, and two for each column. */
const ROOM = 1000;

/**
 * Finds cuts: rows that the relaxation's optimum breaks, and that hold wherever the integer columns are whole. Doubles
 * only choose what to try. Each cut is derived in exact integers, from the domain's bounds and the usable rows.
 */
export class Separator {
  constructor(
    private readonly lp: LinearProgram,
    private readonly domain: Domain,
  ) {}

  /** One round, after an optimal solve. A cut without columns says that there is no whole solution. */
  separate(budget: Budget, isUsable: (row: number) => boolean = () => true): Row[] {
    const point = new Point(this.lp, this.domain, isUsable);
    const pool = new Pool(point);
    for (const attempts of attemptsAt(point, this.lp)) {
      for (const cut of attempts) {
        budget.enforce(20);
        if (cut) pool.offer(cut);
      }
    }
    return pool.select(ROOM + 2 * point.columns.length);
  }
}

/** Each separator yields after each attempt: its cut, if it found one. */
export function attemptsAt(point: Point, lp: LinearProgram): Iterable<Row | undefined>[] {
  const knapsacks = knapsacksOf(point);
  return [
    cliqueCuts(knapsacks, point),
    coverCuts(knapsacks, point),
    zeroHalfCuts(point),
    aggregatedCuts(point),
    tableauCuts(point, lp),
  ];
}
