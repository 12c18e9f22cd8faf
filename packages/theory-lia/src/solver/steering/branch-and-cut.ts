import type { Core, Literal } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';
import { Lineariser } from '../relaxation/linearise.js';
import { Relaxation } from '../relaxation/relaxation.js';
import { Draft, type Row } from '../relaxation/rows.js';
import { Brancher } from './brancher.js';

/** What to do next: decide a literal, propagate and ask again, learn from a core, or leave it to the SAT core. */
export type Step = Literal | 'again' | Core | undefined;

/** The relaxation is made again once the root has fixed this share of its columns. */
const REBUILD_SHARE = 0.3;
/** Cuts may take this much work, and this share of all that the relaxation takes. */
const CUT_WORK = { fixed: 1e6, share: 0.3 };
/** Cutting stops after this many rounds that hardly raise the bound. */
const MAX_STALLS = 3;
const LEAST_PROGRESS = 1e-4;
/** For each coefficient. */
const BUILDING_WORK = 100;
const DIVE_SOLVES = 200;
const PURGE_INTERVAL = 100;

/** Search by the relaxation: it is solved at each node, cut at the root, and chooses the branches. */
export class BranchAndCut {
  relaxation: Relaxation | undefined = undefined;
  readonly counts = { relaxations: 0, relaxationPivots: 0, relaxationConflicts: 0, relaxationFixings: 0, cuts: 0 };

  private readonly brancher: Brancher;
  /** Later clauses are of others' making, such as the counters of a search by cores. */
  private readonly clauseCount: number;
  private hadCutoff = false;
  private work = 0;
  private cutWork = 0;
  private stalls = 0;
  private boundBeforeCuts = -Infinity;
  private nextPurge = 0;

  constructor(
    private readonly constraints: Constraints,
    private readonly objective: Side | undefined,
    private readonly preferredValue: (side: Side) => number | undefined,
  ) {
    this.brancher = new Brancher(constraints);
    this.clauseCount = constraints.clauses.length;
  }

  /** About the work that it takes to get started. */
  get price(): number {
    const { variables } = this.constraints;
    if (this.relaxation) return 0;
    return BUILDING_WORK * variables.sums.reduce((size, sum) => size + variables.halvesOf(sum)[0].sides.length, 0);
  }

  /** At the root: drops a relaxation that rests on what no longer holds. */
  validate(): void {
    const { relaxation } = this;
    const { trail } = this.constraints.network;
    const holds = (literals: readonly Literal[] = []): boolean => literals.every((literal) => trail.isTrue(literal));
    if (!relaxation) return;
    relaxation.backtrack();
    if (!holds(relaxation.assumptions) || !relaxation.pool.rows.every(({ premises }) => holds(premises)))
      this.relaxation = undefined;
  }

  /** Gives cuts that had stalled another try. */
  refresh(): void {
    this.stalls = Math.min(this.stalls, MAX_STALLS - 1);
    this.relaxation?.backtrack();
  }

  backtrack(): void {
    if (!this.relaxation) return;
    this.relaxation.backtrack();
    this.brancher.observe(this.relaxation);
  }

  step(isAtRoot: boolean): Step {
    const { trail } = this.constraints.network;
    if (!this.relaxation || (isAtRoot && this.isStale(this.relaxation))) return isAtRoot ? this.build() : undefined;
    const { relaxation, counts } = this;
    const [work, ownWork, pivots, solves] = [trail.work, relaxation.work, relaxation.lp.iterations, relaxation.solves];
    const step = this.visit(relaxation, isAtRoot);
    trail.work += relaxation.work - ownWork;
    this.work += trail.work - work;
    counts.relaxations += relaxation.solves - solves;
    counts.relaxationPivots += relaxation.lp.iterations - pivots;
    if (typeof step === 'object') counts.relaxationConflicts++;
    return step;
  }

  private visit(relaxation: Relaxation, isAtRoot: boolean): Step {
    const { trail } = this.constraints.network;
    const { size } = trail;
    const core = relaxation.propagate(isAtRoot);
    if (core) return core;
    this.brancher.observe(relaxation);
    if (trail.size > size) this.counts.relaxationFixings++;
    if (trail.size > size || (isAtRoot && relaxation.isStopped)) return 'again';
    if (!relaxation.isSolved) return undefined;
    if (isAtRoot && this.cut(relaxation)) return 'again';
    if (relaxation.solves >= this.nextPurge) {
      this.nextPurge = relaxation.solves + PURGE_INTERVAL;
      relaxation.pool.purge(false);
    }
    return this.brancher.choose(relaxation, true, this.preferredValue);
  }

  private cut(relaxation: Relaxation): boolean {
    if (this.stalls >= MAX_STALLS || this.cutWork > CUT_WORK.fixed + CUT_WORK.share * this.work) return false;
    // A dive comes first: many problems need no more, and a bound on the objective fixes much.
    if (relaxation.cutoff === Infinity && this.counts.relaxations < DIVE_SOLVES) return false;
    const { bound, lp } = relaxation;
    const isProgress =
      bound - this.boundBeforeCuts >
      LEAST_PROGRESS * Math.min(Math.abs(bound), 10 * (relaxation.cutoff - lp.objective));
    this.stalls = isProgress ? 0 : this.stalls + 1;
    this.boundBeforeCuts = bound;
    relaxation.noteRoot();
    relaxation.pool.purge(true);
    const count = relaxation.addCuts();
    const work = 60 * lp.rows.reduce((sum, { columns }) => sum + columns.length, 0);
    this.cutWork += work;
    this.constraints.network.trail.work += work;
    this.counts.cuts += count;
    if (count === 0) this.stalls = MAX_STALLS;
    return count > 0;
  }

  private isStale({ sides, cutoff }: Relaxation): boolean {
    const { trail } = this.constraints.network;
    // The first bound on the objective often gives variables their first bounds, and so disjunctions their rows.
    if (!this.hadCutoff && cutoff < Infinity && this.constraints.variables.leaves.length > 0) return true;
    return sides.filter((side) => trail.isFixed(side)).length > REBUILD_SHARE * sides.length + 10;
  }

  private build(): Step {
    const { constraints } = this;
    const restated = ({ sides, coefficients, lower, upper }: Row): Row[] => {
      const draft = new Draft(constraints);
      sides.forEach((side, i) => draft.addSide(side, coefficients[i]));
      const row = draft.within(lower, upper, true);
      return row ? [{ ...row, premises: undefined }] : [];
    };
    const cuts = this.relaxation?.pool.cuts.flatMap(restated) ?? [];
    const { rows } = new Lineariser(constraints, this.objective, this.clauseCount);
    this.relaxation = new Relaxation(constraints, rows, cuts, this.objective);
    this.hadCutoff = this.relaxation.cutoff < Infinity;
    this.stalls = 0;
    this.nextPurge = PURGE_INTERVAL;
    constraints.network.trail.work += BUILDING_WORK * rows.reduce((sum, { sides }) => sum + sides.length, 0);
    return 'again';
  }
}
