import { type Literal, Random, negate } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Side, Trail } from '../domains/trail.js';
import type { BranchAndCut } from './branch-and-cut.js';
import type { Incumbent } from './incumbent.js';

/** A variable with a wider range, such as a start time, is always left free. */
const MAX_RANGE = 32;
/** The conflicts that one neighbourhood may take. */
const PATIENCE = 30;
/** The share of the variables that is left free: at first, and the factor by which it changes. */
const FREEDOM = { first: 0.2, step: 1.15 };

/** Where to leave room: where the relaxation differs from the best model, in random rows, or in rows that are connected. */
const KINDS = ['relaxed', 'scattered', 'connected'] as const;

/** Whether a side is an integer that has a few values left. */
export function isNarrow(side: Side, trail: Trail): boolean {
  return !trail.isReal[side >> 1] && !trail.isFixed(side) && trail.most(side) - trail.least[side] <= MAX_RANGE;
}

/**
 * Large neighbourhood search (Shaw; Danna, Rothberg and Le Pape). Most variables take their values from the best model, as
 * the first decisions, and the usual search does the rest. Neighbourhoods grow when they are exhausted, and shrink when
 * they are not.
 */
export class Neighbourhoods {
  private readonly random = new Random(1);
  private readonly freedoms = KINDS.map(() => FREEDOM.first);
  private kind = 0;
  private fixings: Literal[] = [];
  /** The fixings before this one hold. */
  private done = 0;
  private conflicts = 0;
  private isExhausted = false;
  /** The model around which the present one lies. */
  private centre: Incumbent | undefined = undefined;

  constructor(private readonly constraints: Constraints) {}

  get isOver(): boolean {
    return this.isExhausted || this.conflicts > PATIENCE;
  }

  /** At the root: moves on to another, if this one is over or there is a better model. */
  update(incumbent: Incumbent, tree: BranchAndCut): void {
    const relaxation = tree.relaxation!;
    if (!this.isOver && incumbent === this.centre) return;
    if (incumbent === this.centre) {
      const factor = this.isExhausted ? FREEDOM.step : 1 / FREEDOM.step;
      this.freedoms[this.kind] = Math.min(0.9, this.freedoms[this.kind] * factor);
      this.kind = (this.kind + 1) % KINDS.length;
    }
    const { trail } = this.constraints.network;
    const candidates = relaxation.sides.filter((side) => isNarrow(side, trail));
    const free = this.chooseFree(new Set(candidates), incumbent, tree);
    const fixed = candidates.filter((side) => !free.has(side));
    this.fixings = fixed.flatMap((side) => this.fix(side, incumbent.valueOf(side)));
    this.centre = incumbent;
    this.done = this.conflicts = 0;
    this.isExhausted = this.fixings.length === 0;
    trail.work += 20 * relaxation.sides.length;
  }

  backtrack(): void {
    this.done = 0;
    this.conflicts++;
  }

  /** The next fixing to decide, if any is left. */
  next(): Literal | undefined {
    const { trail } = this.constraints.network;
    for (; this.done < this.fixings.length; this.done++) {
      const literal = this.fixings[this.done];
      // Before any conflict, that only says where the best model has to change.
      if (trail.isTrue(negate(literal))) this.isExhausted ||= this.conflicts > 0;
      else if (!trail.isTrue(literal)) return literal;
    }
    return undefined;
  }

  private chooseFree(
    candidates: ReadonlySet<Side>,
    incumbent: Incumbent,
    { relaxation, rootSolution }: BranchAndCut,
  ): Set<Side> {
    const { random } = this;
    const kind = KINDS[this.kind];
    const free = new Set<Side>();
    const wanted = this.freedoms[this.kind] * candidates.size;
    if (kind === 'relaxed' && rootSolution) {
      // Those that differ, and then those that cost least to change.
      const costOf = (side: Side): number => {
        const { value, cost } = rootSolution.get(side)!;
        return Math.abs(value - (incumbent.valueOf(side) ?? 0)) > 0.1
          ? -random.fraction()
          : cost * (0.5 + random.fraction());
      };
      const ranked = [...candidates].map((side) => [costOf(side), side]).sort((a, b) => a[0] - b[0]);
      return new Set(ranked.slice(0, Math.ceil(wanted)).map(([, side]) => side));
    }
    const { rows, rowsOf } = relaxation!.structure;
    const frontier: Side[] = [];
    for (let tries = 0; free.size < wanted && tries < 4 * rows.length; tries++) {
      const nearby =
        kind === 'connected' && frontier.length > 0 ? rowsOf.get(frontier[random.below(frontier.length)])! : rows;
      const { sides } = nearby[random.below(nearby.length)];
      const share = Math.min(1, wanted / 2 / sides.length);
      for (const side of sides) {
        if (!candidates.has(side) || free.has(side) || random.fraction() > share) continue;
        free.add(side);
        if (incumbent.valueOf(side) !== 0) frontier.push(side);
      }
    }
    return free;
  }

  private fix(side: Side, value: number | undefined): Literal[] {
    const { atoms, network } = this.constraints;
    const { trail } = network;
    if (value === undefined || value < trail.least[side] || value > trail.most(side)) return [];
    const ways = [
      [side, value],
      [side ^ 1, -value],
    ];
    return ways.filter(([way, least]) => least > trail.least[way]).map(([way, least]) => atoms.atLeast(way, least));
  }
}
