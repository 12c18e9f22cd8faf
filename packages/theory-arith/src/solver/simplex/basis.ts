import { grown } from '@dpllt/core';
import type { Assignment } from './assignment.js';
import type { Equation, Tableau } from './tableau.js';

const NON_BASIC = 0;
const AWAKE = 1;
const DORMANT = 2;

/** How many pivots update a row that nobody reads, before it is dropped. A snapshot is dearer to wake than a definition. */
const IDLE_UPDATES_WITH_DEFINITION = 1;
const IDLE_UPDATES_WITH_SNAPSHOT = 2;

/**
 * Which variables are basic, and which of those have a row. Most of a full tableau belongs to variables without bounds,
 * whose rows the search seldom reads. Pivots drop such a row instead of updating it, and its variable is *dormant* until
 * the row is built again, from the variable's definition if it is a slack, or else from a *snapshot* of its last row.
 *
 * A snapshot mentions only variables that were non-basic when it was taken. If one of those turns dormant too, it also
 * takes a snapshot, which is then a later one. So waking never goes round in a circle.
 */
export class Basis {
  /** By slack: what it stands for, in plain variables. */
  readonly definitions: (Equation | undefined)[] = [];
  private readonly snapshots: (Equation | undefined)[] = [];
  private snapshotCount = 0;
  private status = new Uint8Array(0);
  private idleUpdates = new Int32Array(0);
  /** By variable: how many snapshots mention it. */
  private mentions = new Int32Array(0);
  private readonly pending: number[] = [];

  /** Rows of up to `keptRowSize` entries are never dropped. */
  constructor(
    private readonly tableau: Tableau,
    private readonly assignment: Assignment,
    private readonly keptRowSize: number,
  ) {}

  reserve(count: number): void {
    this.status = grown(this.status, count);
    this.idleUpdates = grown(this.idleUpdates, count);
    this.mentions = grown(this.mentions, count);
    while (this.definitions.length < count) this.definitions.push(undefined);
    while (this.snapshots.length < count) this.snapshots.push(undefined);
  }

  isBasic(variable: number): boolean {
    return this.status[variable] !== NON_BASIC;
  }

  readonly hasRow = (variable: number): boolean => this.status[variable] === AWAKE;

  define(slack: number, definition: Equation): void {
    this.definitions[slack] = definition;
    this.status[slack] = DORMANT;
    if (definition.variables.length <= this.keptRowSize) this.wake(slack);
  }

  /** Goes back to the first basis, in which the slacks are basic. */
  reset(count: number): void {
    for (let variable = 0; variable < count; variable++) if (this.hasRow(variable)) this.tableau.clearRow(variable);
    this.snapshots.fill(undefined);
    this.snapshotCount = 0;
    this.mentions.fill(0);
    this.status.fill(NON_BASIC);
    this.definitions.forEach((definition, slack) => definition && this.define(slack, definition));
  }

  exchange(leaving: number, entering: number): void {
    this.status[leaving] = NON_BASIC;
    this.status[entering] = AWAKE;
    this.idleUpdates[entering] = 0;
  }

  /** For a row without bounds that a pivot is about to update: drops it, if it has been idle for long enough. */
  dropIfIdle(row: number): boolean {
    if (this.tableau.size[row] <= this.keptRowSize) return false;
    const patience = this.needsSnapshot(row) ? IDLE_UPDATES_WITH_SNAPSHOT : IDLE_UPDATES_WITH_DEFINITION;
    if (this.idleUpdates[row]++ < patience) return false;
    this.drop(row);
    return true;
  }

  drop(row: number): void {
    const { tableau, mentions } = this;
    if (this.needsSnapshot(row)) {
      const { variables } = (this.snapshots[row] = tableau.equationOf(row));
      for (let i = 0; i < variables.length; i++) mentions[variables[i]]++;
      this.snapshotCount++;
    }
    tableau.clearRow(row);
    this.status[row] = DORMANT;
  }

  /** Makes sure that a basic variable has its row, which lasts at least until the next pivot. */
  wake(variable: number): void {
    this.idleUpdates[variable] = 0;
    if (this.status[variable] === DORMANT) this.rebuild(variable);
  }

  /** Wakes every variable that its definition does not determine. */
  wakeSnapshots(): void {
    for (let variable = 0; this.snapshotCount > 0; variable++) if (this.snapshots[variable]) this.wake(variable);
  }

  private needsSnapshot(row: number): boolean {
    return this.mentions[row] > 0 || !this.definitions[row];
  }

  private rebuild(root: number): void {
    const { pending, status, snapshots, idleUpdates, mentions } = this;
    for (pending.push(root); pending.length > 0;) {
      const height = pending.length;
      const row = pending[height - 1];
      if (status[row] === DORMANT) {
        const equation = snapshots[row] ?? this.definitions[row]!;
        const { variables } = equation;
        for (let i = 0; i < variables.length; i++) {
          idleUpdates[variables[i]] = 0;
          if (status[variables[i]] === DORMANT) pending.push(variables[i]);
        }
        if (pending.length > height) continue;
        this.tableau.build(row, equation, this.hasRow);
        this.assignment.invalidate(row);
        status[row] = AWAKE;
        if (snapshots[row]) {
          for (let i = 0; i < variables.length; i++) mentions[variables[i]]--;
          snapshots[row] = undefined;
          this.snapshotCount--;
        }
      }
      pending.pop();
    }
  }
}
