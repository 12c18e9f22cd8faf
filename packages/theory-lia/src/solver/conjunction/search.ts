import { type Budget, Rational, type Task, offerPause } from '@dpllt/core';
import { DeltaRational, type Side, type Simplex, directionOf, isUpperSide, sideOf } from '@dpllt/theory-arith';
import type { Point } from '../linear/affine.js';
import type { Constraint, Refutation } from '../linear/constraint.js';
import { Relaxation } from './relaxation.js';
import { smallSolutionBoundOf } from './small-solution.js';

/** How many more branches may be made, and how many have been. */
export interface Allowance {
  left: number;
  branches: number;
}

export interface Guide {
  /** The integer variables, those to branch on first at the front. */
  readonly order: readonly number[];
  /** A promising value for the variable that follows those with these values. */
  suggest?(values: readonly Rational[]): Rational;
}

/** Without suggestions this search has little over that of the SAT solver, which learns, so it gives way sooner. */
const BLIND_BRANCH_COST = 128;

/** A bound on the path from the root. Its reason in the simplex is ~depth. */
interface Branch {
  readonly checkpoint: number;
  side: Side;
  limit: Rational;
  /** Once the other half has been ruled out: the core that did it. */
  refutedBy: Iterable<number> | undefined;
}

/**
 * Depth-first branch and bound. The cores of the leaves add up to a core of the whole, and a branch that a core does
 * not mention is jumped over. It ends because it stays within the small-solution bound; that needs no reason, since the
 * bound of any core is smaller still. Returns nothing if the allowance runs out.
 */
export function* branchAndBound(
  constraints: readonly Constraint[],
  guide: Guide,
  allowance: Allowance,
  budget: Budget,
): Task<Point | Refutation | undefined> {
  const relaxation = new Relaxation(constraints, budget);
  const { simplex } = relaxation;
  const columns = guide.order.map((variable) => relaxation.columns.get(variable)!);
  const box = Rational.from(smallSolutionBoundOf(constraints));
  const path: Branch[] = [];
  for (let core = yield* relaxation.solve(); ;) {
    if (core) {
      const conflict = backjump(path, new Set(core));
      if (path.length === 0) return { conflict: relaxation.explain(conflict) };
      simplex.backtrack(path[path.length - 1].checkpoint);
    } else {
      const branch = chooseBranch(simplex, columns, guide, box);
      if (!branch) return relaxation.point();
      if ((allowance.left -= guide.suggest ? 1 : BLIND_BRANCH_COST) < 0) return undefined;
      allowance.branches++;
      yield* offerPause(budget);
      path.push(branch);
    }
    const { side, limit } = path[path.length - 1];
    core = simplex.assertBound(side, new DeltaRational(limit), ~(path.length - 1)) ?? (yield* relaxation.check());
  }
}

/** Shortens the path to the deepest branch whose other half is still open, and turns that one round. */
function backjump(path: Branch[], conflict: Set<number>): Set<number> {
  for (; path.length > 0; path.pop()) {
    const branch = path[path.length - 1];
    if (!conflict.delete(~(path.length - 1))) continue;
    if (!branch.refutedBy) {
      branch.limit = branch.limit.add(Rational.of(directionOf(branch.side)));
      branch.side ^= 1;
      branch.refutedBy = conflict;
      break;
    }
    for (const reason of branch.refutedBy) conflict.add(reason);
  }
  return conflict;
}

/** A bound that drives the first fractional variable towards the suggested value, or else to the nearest integer. */
function chooseBranch(simplex: Simplex, columns: readonly number[], guide: Guide, box: Rational): Branch | undefined {
  const checkpoint = simplex.checkpoint();
  const values: Rational[] = [];
  for (const column of columns) {
    const value = simplex.value(column);
    if (value.isInteger()) {
      values.push(value.real);
      continue;
    }
    const floor = value.floor();
    if (floor.compare(box) >= 0) return { checkpoint, side: sideOf(column, true), limit: box, refutedBy: [] };
    if (floor.compare(box.neg()) < 0)
      return { checkpoint, side: sideOf(column, false), limit: box.neg(), refutedBy: [] };
    let limit = guide.suggest?.(values);
    if (!limit || limit.abs().compare(box) > 0 || !isInRange(simplex, column, limit)) {
      limit = value.real.sub(floor).toNumber() <= 0.5 ? floor : value.ceil();
    }
    return { checkpoint, side: sideOf(column, limit.compare(floor) <= 0), limit, refutedBy: undefined };
  }
  return undefined;
}

function isInRange(simplex: Simplex, column: number, value: Rational): boolean {
  return [sideOf(column, false), sideOf(column, true)].every((side) => {
    const order = simplex.bounds.at(side)?.real.compare(value) ?? 0;
    return isUpperSide(side) ? order >= 0 : order <= 0;
  });
}
