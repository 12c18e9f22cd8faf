import {
  type Budget,
  type Core,
  type Host,
  Interrupt,
  type Literal,
  type Task,
  type Term,
  negate,
  offerPause,
} from '@dpllt/core';
import { LinearSum, SimplexTheory, type SimplexTheoryOptions } from '@dpllt/theory-arith';
import { ConjunctionSolver, type Verdict } from './conjunction/decide.js';
import type { Affine } from './linear/affine.js';
import { literalsOf } from './linear/constraint.js';
import { Brancher } from './branch.js';
import { congruenceCuts } from './congruences.js';
import { definitionOf } from './definitions.js';
import { gomoryCut } from './gomory.js';
import { Pace } from './pace.js';
import { patch } from './patch.js';
import { splitFromProof } from './proof-split.js';
import { type Cut, Vertex } from './vertex.js';

/** Cuts and splits with larger coefficients would slow every later pivot down by more than they gain. */
const MAX_CUT_HEIGHT = 2 ** 10;
const MAX_PROOF_HEIGHT = 2 ** 40;
/** No atom is made with a larger number in it. */
const MAX_ATOM_HEIGHT = 2 ** 128;
/** Two bounds can tighten each other by small steps for very long, so other techniques get their turn after so many. */
const MAX_TIGHTENING_ROUNDS = 4;
const ROWS_PER_CUT = 8;
const BRANCHES_AFTER_FAILURE = 100;
const FIRST_ALLOWANCE = 8000;

/**
 * Mixed-integer arithmetic: the simplex, and a final check for when an integer has a fractional value. Its techniques
 * run cheapest first, and the costly ones at a pace that follows their success. The last resort is a branch, which is a
 * new atom for the search to decide and to learn about.
 *
 * It ends because the numbers in new atoms are limited, which leaves finitely many. Where a larger one would be needed,
 * the conjunction solver, which is complete, runs to its end.
 */
export class IntegerTheory extends SimplexTheory {
  private readonly brancher = new Brancher();
  private readonly paces = {
    congruences: new Pace(0),
    conjunction: new Pace(0, BRANCHES_AFTER_FAILURE),
    gomory: new Pace(3),
    proofs: new Pace(9),
  };
  private tighteningRounds = 0;
  private allowance = FIRST_ALLOWANCE;
  /** A run of the conjunction solver that a pause has interrupted. */
  private paused: { task: Task<Verdict>; budget: Budget } | undefined = undefined;
  private readonly counts = { branches: 0, cuts: 0, conjunctions: 0, conjunctionBranches: 0 };

  constructor(host: Host, options: SimplexTheoryOptions = { propagatesBounds: true }) {
    super(host, options);
  }

  override register(term: Term): void {
    super.register(term);
    for (const fact of definitionOf(term, this.host.terms)) this.host.addLemma([this.host.literalOf(fact)]);
  }

  override backtrack(mark: ReturnType<SimplexTheory['checkpoint']>): void {
    super.backtrack(mark);
    this.paused = undefined;
  }

  override finalCheck(): Core | undefined {
    const vertex = new Vertex(this.simplex, this.variables, this.host.budget);
    if (this.paused?.budget === vertex.budget) return this.conclude(vertex, this.resume(this.paused.task));
    let fractional = vertex.fractional();
    for (const variable of fractional) patch(vertex, variable);
    fractional = fractional.filter((variable) => !this.simplex.value(variable).isInteger());
    if (fractional.length === 0) return this.finish();
    const { paces } = this;
    const mayTighten = this.tighteningRounds++ < MAX_TIGHTENING_ROUNDS && paces.congruences.isDue();
    if (mayTighten && this.addCuts(congruenceCuts(vertex), paces.congruences)) return undefined;
    this.tighteningRounds = 0;
    if (paces.conjunction.isDue()) return this.conclude(vertex, this.resume(this.decide(vertex, this.allowance)));
    if (paces.gomory.isDue() && this.addCuts(this.gomoryCuts(vertex, fractional), paces.gomory)) return undefined;
    if (paces.proofs.isDue() && this.splitOnProof(vertex)) return undefined;
    return this.branch(vertex, fractional);
  }

  override statistics(): Record<string, number> {
    return { ...super.statistics(), ...this.counts };
  }

  /** With integer values: the moves have left suspects, which a check clears without a pivot. */
  private finish(): Core | undefined {
    return this.simplex.check() ?? super.finalCheck();
  }

  private *decide(vertex: Vertex, branches: number): Task<Verdict> {
    yield* offerPause(vertex.budget);
    const allowance = { left: branches, branches: 0 };
    const constraints = vertex.bounded().map((variable) => vertex.constraintOf(variable));
    const verdict = yield* new ConjunctionSolver(vertex.space, allowance, vertex.budget).decide(
      constraints,
      vertex.point(),
    );
    this.counts.conjunctions++;
    this.counts.conjunctionBranches += allowance.branches;
    return verdict;
  }

  private resume(task: Task<Verdict>): Verdict {
    this.paused = undefined;
    const step = task.next();
    if (step.done) return step.value;
    this.paused = { task, budget: this.host.budget };
    throw new Interrupt();
  }

  private conclude(vertex: Vertex, verdict: Verdict): Core | undefined {
    this.paces.conjunction.record(verdict !== undefined);
    if (!verdict) {
      this.allowance *= 2;
      return this.branch(vertex, vertex.fractional());
    }
    if ('conflict' in verdict) return literalsOf(verdict.conflict);
    vertex.moveTo(verdict);
    return this.finish();
  }

  private gomoryCuts(vertex: Vertex, fractional: readonly number[]): Cut[] {
    const { size } = this.simplex.tableau;
    const shortest = [...fractional].sort((a, b) => size[a] - size[b]).slice(0, ROWS_PER_CUT);
    for (const basic of shortest) {
      const cut = gomoryCut(vertex, basic);
      if (cut && primitive(cut.sum).height() <= MAX_CUT_HEIGHT) return [cut];
    }
    return [];
  }

  private addCuts(cuts: readonly Cut[], pace: Pace): boolean {
    const admitted = cuts.filter(({ sum }) => isAdmissible(sum));
    for (const { sum, reason } of admitted) {
      const clause = literalsOf(reason).map(negate);
      if (sum.terms.size > 0) clause.push(this.literalOf(sum));
      this.host.addLemma(clause, { removable: true });
    }
    this.counts.cuts += admitted.length;
    pace.record(admitted.length > 0);
    return admitted.length > 0;
  }

  private splitOnProof(vertex: Vertex): boolean {
    const sum = splitFromProof(vertex, MAX_PROOF_HEIGHT);
    const isUseful = sum !== undefined && primitive(sum).height() <= MAX_CUT_HEIGHT && isAdmissible(sum);
    this.paces.proofs.record(isUseful && sum.terms.size > 1);
    if (isUseful) this.split(sum);
    return isUseful;
  }

  private branch(vertex: Vertex, fractional: readonly number[]): Core | undefined {
    const half = this.brancher.choose(vertex, fractional);
    if (!isAdmissible(half)) return this.conclude(vertex, this.resume(this.decide(vertex, Infinity)));
    this.split(half);
    return undefined;
  }

  private split(half: Affine): void {
    this.counts.branches++;
    this.host.suggestPhase(this.literalOf(half));
  }

  /** The literal for sum <= 0. */
  private literalOf({ terms, constant }: Affine): Literal {
    const sum = new LinearSum(constant);
    for (const [variable, coefficient] of terms) sum.addLeaf(this.variables.termOf(variable)!, coefficient);
    return this.atMostZero(sum);
  }
}

function primitive(sum: Affine): Affine {
  return sum.terms.size === 0 ? sum : sum.times(sum.content().inverse());
}

function isAdmissible(sum: Affine): boolean {
  const scaled = primitive(sum);
  const { num, den } = scaled.constant;
  return Math.max(scaled.height(), Math.abs(Number(num)), Number(den)) <= MAX_ATOM_HEIGHT;
}
