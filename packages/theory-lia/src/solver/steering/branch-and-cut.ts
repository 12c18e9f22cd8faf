import type { Core, Literal } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';
import { Lineariser } from '../relaxation/linearise.js';
import { Relaxation, TOLERANCE } from '../relaxation/relaxation.js';
import { Draft, type Row } from '../relaxation/rows.js';
import { Brancher } from './brancher.js';
import type { Incumbent } from './incumbent.js';

/** What to do next: decide a literal, propagate and ask again, learn from a core, or leave it to the SAT core. */
export type Step = Literal | 'again' | Core | undefined;

/** The relaxation is made again once the root has fixed this share of its columns. */
const REBUILD_SHARE = 0.3;
/** Cuts may take this much work, and this share of all that the relaxation takes. */
const CUT_WORK = { fixed: 5e6, share: 0.1 };
/** So may probing. */
const PROBE_WORK = { fixed: 5e5, share: 0.3 };
/** Cutting stops after this many rounds that hardly raise the bound. */
const MAX_STALLS = 2;
const LEAST_PROGRESS = 0.05;
/** For each coefficient. */
const BUILDING_WORK = 100;
const SEPARATING_WORK = 300;
/** With this share of columns that are not binary, cuts come in the first turn. */
const QUANTITY_SHARE = 0.25;
/** The solves that the first dive may take before there are cuts. */
const DIVE_SOLVES = 200;
const PURGE_INTERVAL = 100;

/** Search by the relaxation: it is solved at each node, cut at the root, and chooses the branches. */
export class BranchAndCut {
  relaxation: Relaxation | undefined = undefined;
  /** The relaxation's last solution at the root. */
  rootSolution: ReturnType<Relaxation['snapshot']> | undefined = undefined;
  readonly counts = { relaxations: 0, relaxationPivots: 0, relaxationConflicts: 0, relaxationFixings: 0, cuts: 0 };

  private readonly brancher: Brancher;
  /** The clauses at the first root. Later ones are of others' making, such as the counters of a search by cores. */
  private clauseCount: number | undefined = undefined;
  /** Whether a round of cuts has been added, and the next is still to be considered. */
  isCutting = false;
  private hadIncumbent = false;
  private wasUnbounded = false;
  private probeWork = 0;
  private work = 0;
  private cutWork = 0;
  private stalls = 0;
  private firstBound: number | undefined = undefined;
  private boundBeforeCuts = -Infinity;
  private nextPurge = 0;

  constructor(
    private readonly constraints: Constraints,
    private readonly objective: Side | undefined,
    private readonly incumbent: () => Incumbent | undefined,
  ) {
    this.brancher = new Brancher(constraints);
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
    this.clauseCount ??= this.constraints.clauses.length;
    if (!relaxation) return;
    relaxation.backtrack();
    if (!holds(relaxation.assumptions) || !relaxation.pool.rows.every(({ premises }) => holds(premises)))
      this.relaxation = undefined;
  }

  /** At the start of a turn. Cuts that had stalled get another try, once the search has taken far longer than they did. */
  refresh(): void {
    if (this.cutWork < CUT_WORK.share * this.work) this.stalls = 0;
    this.relaxation?.backtrack();
  }

  backtrack(): void {
    if (!this.relaxation) return;
    this.relaxation.backtrack();
    this.brancher.observe(this.relaxation, true);
  }

  /** At the root: builds, solves and cuts, one step at a time. Returns nothing once that is done. */
  prepare(isEarly: boolean): Step {
    const { relaxation } = this;
    if (!relaxation || this.isStale(relaxation)) return this.build();
    return this.accounting(relaxation, () => {
      const step = this.solve(relaxation, true);
      if (step !== undefined || relaxation.isStopped) return step ?? 'again';
      this.isCutting = relaxation.isSolved && (!isEarly || this.hasQuantities(relaxation)) && this.cut(relaxation);
      if (!this.isCutting && relaxation.isSolved) this.rootSolution = relaxation.snapshot();
      return this.isCutting ? 'again' : undefined;
    });
  }

  /** Bounds the node, and chooses its branch. */
  branch(): Step {
    const { relaxation } = this;
    if (!relaxation) return undefined;
    return this.accounting(relaxation, () => {
      const step = this.solve(relaxation, false);
      if (step !== undefined || !relaxation.isSolved) return step;
      if (relaxation.solves >= this.nextPurge) {
        this.nextPurge = relaxation.solves + PURGE_INTERVAL;
        relaxation.pool.purge();
      }
      if (!this.incumbent()) return this.brancher.dive(relaxation);
      const { work } = relaxation;
      const branch = this.brancher.choose(relaxation, this.probeWork < PROBE_WORK.fixed + PROBE_WORK.share * this.work);
      this.probeWork += relaxation.work - work;
      return branch;
    });
  }

  private accounting(relaxation: Relaxation, act: () => Step): Step {
    const { counts } = this;
    const { trail } = this.constraints.network;
    const [work, ownWork, pivots, solves] = [trail.work, relaxation.work, relaxation.lp.iterations, relaxation.solves];
    try {
      return act();
    } finally {
      trail.work += relaxation.work - ownWork;
      this.work += trail.work - work;
      if (this.isCutting) this.cutWork += trail.work - work;
      counts.relaxations += relaxation.solves - solves;
      counts.relaxationPivots += relaxation.lp.iterations - pivots;
    }
  }

  private solve(relaxation: Relaxation, isAtRoot: boolean): Step {
    const { trail } = this.constraints.network;
    const { size } = trail;
    const core = relaxation.propagate(isAtRoot);
    this.brancher.observe(relaxation, core !== undefined);
    if (core) this.counts.relaxationConflicts++;
    else if (trail.size > size) this.counts.relaxationFixings++;
    return core ?? (trail.size > size ? 'again' : undefined);
  }

  private cut(relaxation: Relaxation): boolean {
    // A dive comes first: many problems need no more, and a bound on the objective fixes much.
    if (!this.incumbent() && this.counts.relaxations < DIVE_SOLVES) return false;
    relaxation.pool.settle();
    if (this.stalls >= MAX_STALLS || this.cutWork > CUT_WORK.fixed + CUT_WORK.share * this.work) return false;
    const { bound, lp } = relaxation;
    this.firstBound ??= bound;
    const isProgress =
      bound - this.boundBeforeCuts >
      LEAST_PROGRESS * Math.min(bound - this.firstBound, relaxation.cutoff - lp.objective) + TOLERANCE;
    this.stalls = isProgress ? 0 : this.stalls + 1;
    this.boundBeforeCuts = bound;
    relaxation.noteRoot();
    const count = relaxation.addCuts();
    const work = SEPARATING_WORK * lp.rows.reduce((sum, { columns }) => sum + columns.length, 0);
    this.constraints.network.trail.work += work;
    this.counts.cuts += count;
    if (count === 0) this.stalls = MAX_STALLS;
    return count > 0;
  }

  /** Where switches open quantities, the bound is poor without cuts. Pure choices are often settled by branching alone. */
  private hasQuantities({ sides }: Relaxation): boolean {
    const { trail } = this.constraints.network;
    return sides.filter((side) => trail.most(side) - trail.least[side] > 1).length >= QUANTITY_SHARE * sides.length;
  }

  private isStale({ sides }: Relaxation): boolean {
    const { trail } = this.constraints.network;
    // The first bound on the objective often gives variables their first bounds, and so disjunctions their rows.
    if (!this.hadIncumbent && this.incumbent() && this.wasUnbounded) return true;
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
    const solves = this.relaxation?.solves ?? 0;
    const { rows } = new Lineariser(constraints, this.objective, this.clauseCount!);
    this.relaxation = new Relaxation(constraints, rows, cuts, this.objective);
    this.relaxation.solves = solves + 1;
    const { trail } = constraints.network;
    this.hadIncumbent = this.incumbent() !== undefined;
    this.wasUnbounded = constraints.variables.leaves.some(
      ({ scaled: { side } }) => trail.most(side) - trail.least[side] === Infinity,
    );
    this.rootSolution = undefined;
    this.nextPurge = solves + PURGE_INTERVAL;
    trail.work += BUILDING_WORK * rows.reduce((sum, { sides }) => sum + sides.length, 0);
    return 'again';
  }
}
