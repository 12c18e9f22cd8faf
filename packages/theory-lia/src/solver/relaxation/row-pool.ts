import type { Literal } from '@dpllt/core';
import type { LinearProgram } from '@dpllt/theory-arith';
import type { Side } from '../domains/trail.js';
import type { Row } from './rows.js';

/** With no more lazy rows than this, all stay in the program. */
const MAX_EAGER_ROWS = 600;
/** One round adds at most this many, the most violated first. */
const MAX_ROWS_PER_ROUND = 200;
const LEAST_VIOLATION = 1e-4;

interface Member {
  readonly row: Row;
  readonly columns: readonly number[];
  readonly isCut: boolean;
  readonly norm: number;
  /** Whether it stays in the program for good, because it is tight at the root or there are few. */
  isKept: boolean;
}

/** The rows of a relaxation. Only those that matter are in the program, since each makes every pivot dearer. */
export class RowPool {
  work = 0;
  /** By row of the program. */
  private inside: Member[] = [];
  private outside: Member[] = [];
  private values = new Float64Array(0);

  constructor(
    private readonly lp: LinearProgram,
    rows: readonly Row[],
    columnFor: (side: Side) => number,
  ) {
    const isFew = rows.filter(({ isLazy }) => isLazy).length <= MAX_EAGER_ROWS;
    for (const row of rows) {
      const member = memberFor(row, row.sides.map(columnFor), false);
      member.isKept ||= isFew;
      if (member.isKept) this.enter(member);
      else this.outside.push(member);
    }
  }

  get rows(): Row[] {
    return this.inside.concat(this.outside).map(({ row }) => row);
  }

  /** The cuts that are in the program. */
  get cuts(): Row[] {
    return this.inside.filter(({ isCut }) => isCut).map(({ row }) => row);
  }

  addCut(row: Row, columns: readonly number[]): void {
    this.enter(memberFor(row, columns, true));
  }

  /** Brings in rows that the solution breaks. Returns whether there were any. */
  addViolated(): boolean {
    const { lp, outside } = this;
    if (outside.length === 0) return false;
    if (this.values.length === 0) this.values = new Float64Array(lp.columnCount);
    const { values } = this;
    for (let column = 0; column < values.length; column++) values[column] = lp.value(column);
    const violated: [violation: number, member: Member][] = [];
    for (const member of outside) {
      const { columns, row } = member;
      let activity = 0;
      for (let k = 0; k < columns.length; k++) activity += row.coefficients[k] * values[columns[k]];
      const violation = Math.max(row.lower - activity, activity - row.upper) / member.norm;
      if (violation > LEAST_VIOLATION) violated.push([violation, member]);
      this.work += 2 + columns.length;
    }
    if (violated.length === 0) return false;
    violated.sort((a, b) => b[0] - a[0]);
    const chosen = new Set(violated.slice(0, MAX_ROWS_PER_ROUND).map(([, member]) => member));
    for (const member of chosen) this.enter(member);
    this.outside = outside.filter((member) => !chosen.has(member));
    return true;
  }

  /** After an optimal solve at the root: forgets the cuts that do not bind. The rows that do are there to stay. */
  settle(): void {
    const { lp } = this;
    this.remove(({ isCut }) => isCut);
    this.inside.forEach((member, index) => (member.isKept ||= !lp.isRowBasic(index)));
  }

  /** After an optimal solve: takes out the lazy rows that do not bind. */
  purge(): void {
    const removed = this.remove(({ isKept }) => !isKept);
    this.outside = this.outside.concat(removed);
  }

  /** The literals on which some rows of the program rest. */
  premisesOf(indices: readonly number[], assumptions: readonly Literal[]): Literal[] {
    const lists = new Set<readonly Literal[]>();
    for (const index of indices) lists.add(this.inside[index].row.premises ?? assumptions);
    return [...lists].flat();
  }

  private remove(isUnwanted: (member: Member) => boolean): Member[] {
    const { inside } = this;
    const renumbered = this.lp.removeRows((index) => isUnwanted(inside[index]));
    this.inside = inside.filter((_, index) => renumbered[index] >= 0);
    return inside.filter((_, index) => renumbered[index] < 0);
  }

  private enter(member: Member): void {
    const { coefficients, lower, upper } = member.row;
    this.inside.push(member);
    this.lp.addRow({ columns: member.columns, coefficients, lower, upper });
  }
}

function memberFor(row: Row, columns: readonly number[], isCut: boolean): Member {
  const norm = Math.sqrt(row.coefficients.reduce((sum, coefficient) => sum + coefficient ** 2, 0));
  return { row, columns, isCut, norm: norm || 1, isKept: !row.isLazy };
}
