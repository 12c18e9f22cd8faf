import { type Literal, negate } from '@dpllt/core';
import type { Constraints } from '../domains/constraints.js';
import type { Side } from '../domains/trail.js';
import { ImpliedBounds, hullRows } from './hull.js';
import { Draft, type Row, switchOf } from './rows.js';
import { switchedCapacities } from './switches.js';

/** The clauses that become rows have at most this many literals in all. */
const MAX_CLAUSE_LITERALS = 100_000;
/** Inequalities this short come in great numbers, like clauses, and few of them bind. */
const MAX_LAZY_TERMS = 3;
/** A `distinct` with more value literals than this is relaxed only where other rows speak of them. */
const MAX_VALUE_COLUMNS = 2500;

/**
 * The problem at the root as linear rows, which every model satisfies. Literals are variables from 0 to 1. Without an
 * objective only what is linear already is taken: the rest would seldom refute anything that the clauses do not.
 */
export class Lineariser {
  readonly rows: Row[] = [];
  /** The literals whose truth some row relies on. */
  private readonly used = new Set<Literal>();

  constructor(
    private readonly constraints: Constraints,
    private readonly objective: Side | undefined,
    clauseCount: number,
  ) {
    const { variables } = constraints;
    for (const sum of variables.sums) if (sum >> 1 !== (objective ?? -1) >> 1) this.addSum(sum);
    const clauses = constraints.clauses
      .slice(0, clauseCount)
      .concat(constraints.atoms.bridges)
      .flatMap((clause) => this.withBounds(clause));
    this.addClauses(clauses);
    if (objective === undefined) return;
    this.addChoices();
    const implied = new ImpliedBounds(constraints, clauses);
    for (const choice of constraints.choices)
      for (const row of hullRows(choice, implied, constraints)) this.rows.push(row);
    this.addDistincts();
    for (const [side, values] of constraints.atoms.values) this.addValues(side, values);
    for (let side = 0; side < 2 * constraints.network.trail.variableCount; side++) this.addThresholds(side);
    for (const row of switchedCapacities(this.rows, objective, constraints)) this.rows.push(row);
  }

  private draft(): Draft {
    return new Draft(this.constraints);
  }

  private add(row: Row | undefined): void {
    if (row) this.rows.push(row);
  }

  private isOpen(literal: Literal): boolean {
    const { trail } = this.constraints.network;
    return !trail.isTrue(literal) && !trail.isTrue(negate(literal));
  }

  private isUsed(literal: Literal): boolean {
    return this.isOpen(literal) && (this.used.has(literal) || this.constraints.variables.hasBoolean(literal));
  }

  private addSum(sum: Side): void {
    const { thresholds } = this.constraints.network;
    const draft = this.draft();
    const [least, negatedMost] = [sum, sum ^ 1].map((side) => {
      const index = thresholds.strongestTrue(side);
      if (index < 0) return -Infinity;
      draft.given(thresholds.literalsOf(side)[index]);
      return Math.floor(thresholds.ranksOf(side)[index]);
    });
    if (least === -Infinity && negatedMost === -Infinity) return;
    const row = draft.addForm(sum, 1).within(least, -negatedMost, false);
    if (row)
      this.rows.push(row.sides.length <= MAX_LAZY_TERMS && row.lower < row.upper ? { ...row, isLazy: true } : row);
  }

  /**
   * Where x ≥ 0, to say x = 0 is to say x ≤ 0, and that needs no column of its own. Gives the clause in those terms, or
   * nothing if it only defines the equality.
   */
  private withBounds(clause: readonly Literal[]): (readonly Literal[])[] {
    if (!clause.some((literal) => this.halvesOf(literal) ?? this.halvesOf(negate(literal)))) return [clause];
    const literals = new Set(
      clause.flatMap(
        (literal) =>
          this.halvesOf(literal)?.filter((half) => this.isOpen(half)) ??
          this.halvesOf(negate(literal))?.map(negate) ??
          literal,
      ),
    );
    return [...literals].some((literal) => literals.has(negate(literal))) ? [] : [[...literals]];
  }

  /** The comparisons of an open equality, if one of them is open too and the other holds. Lists of values keep their columns. */
  private halvesOf(equality: Literal): readonly Literal[] | undefined {
    const { atoms, network, variables } = this.constraints;
    const halves = atoms.halves.get(equality);
    if (!halves || !this.isOpen(equality) || variables.hasBoolean(equality)) return undefined;
    const { both, side } = halves;
    if (side !== undefined && atoms.values.get(side)!.size > 1) return undefined;
    return both.some((half) => network.trail.isTrue(half)) && both.some((half) => this.isOpen(half)) ? both : undefined;
  }

  private addClauses(clauses: readonly (readonly Literal[])[]): void {
    const { constraints } = this;
    const { trail } = constraints.network;
    const isLinear = (literal: Literal): boolean =>
      !this.isOpen(literal) || switchOf(literal, constraints) !== undefined;
    let allowance = MAX_CLAUSE_LITERALS;
    for (const clause of clauses) {
      if (clause.some((literal) => trail.isTrue(literal)) || (this.objective === undefined && !clause.every(isLinear)))
        continue;
      if ((allowance -= clause.length) < 0) return;
      this.add(this.implication(clause) ?? this.count(clause).within(1, Infinity, true));
    }
  }

  /** A clause with a threshold that is no variable yet, as the row that the threshold holds unless the others do. */
  private implication(clause: readonly Literal[]): Row | undefined {
    const { constraints } = this;
    const { thresholds } = constraints.network;
    const isPlain = (literal: Literal): boolean =>
      this.isOpen(literal) && thresholds.meaningsOf(literal).length > 0 && switchOf(literal, constraints) === undefined;
    const threshold = clause.findLast(isPlain);
    if (threshold === undefined) return undefined;
    const [side, least] = thresholds.meaningsOf(threshold);
    return this.conditional(
      side,
      least,
      clause.filter((literal) => literal !== threshold),
    );
  }

  /** That side ≥ least unless one of the escapes holds, each of which gives way as far as the side can go. */
  private conditional(side: Side, least: number, escapes: readonly Literal[]): Row | undefined {
    const draft = this.draft().addForm(side, 1);
    const floor = Math.max(draft.least(), draft.leastOf(side));
    if (floor === -Infinity || floor >= least) return undefined;
    for (const literal of escapes) {
      draft.addLiteral(literal, least - floor);
      this.used.add(literal);
    }
    return draft.within(least, Infinity, true);
  }

  private count(literals: readonly Literal[]): Draft {
    const draft = this.draft();
    for (const literal of literals) {
      draft.addLiteral(literal, 1);
      this.used.add(literal);
    }
    return draft;
  }

  /** One case of an `ite` holds, and the result lies between the bounds of that case. */
  private addChoices(): void {
    for (const { result, cases } of this.constraints.choices) {
      if (cases.length > 2) this.add(this.count(cases.map(({ literal }) => literal)).within(1, 1, false));
      for (const isMirrored of [false, true]) {
        const draft = this.draft().addSide(isMirrored ? result.side ^ 1 : result.side, 1);
        for (const { literal, value } of cases) {
          const view = isMirrored ? value.mirror : value;
          draft.addLiteral(literal, -view.at(draft.leastOf(view.side)));
        }
        this.add(draft.within(0, Infinity, false));
      }
    }
  }

  private addDistincts(): void {
    for (const { guard, takers, views } of this.constraints.distincts) {
      if (!this.constraints.network.trail.isTrue(guard)) continue;
      for (const { literals } of takers.values()) {
        if (literals.some((literal) => this.isUsed(literal)) || views.length * takers.size <= MAX_VALUE_COLUMNS) {
          this.add(this.count(literals).given(guard).within(-Infinity, 1, true));
        }
      }
    }
  }

  /** At most one value is taken, and it moves the variable that far from either bound. */
  private addValues(side: Side, values: ReadonlyMap<number, Literal>): void {
    const { atoms, network } = this.constraints;
    const { trail } = network;
    const [least, most] = [trail.least[side], trail.most(side)];
    let taken = [...values].filter(([value, literal]) => value >= least && value <= most && this.isUsed(literal));
    if (taken.length === 0) return;
    const isFull = most - least < values.size + 2;
    if (isFull) taken = Array.from({ length: most - least + 1 }, (_, i) => [least + i, atoms.equal(side, least + i)]);
    const count = this.count(taken.map(([, literal]) => literal));
    for (const way of [side, side ^ 1]) count.leastOf(way);
    this.add(count.within(isFull ? 1 : -Infinity, 1, false));
    for (const [way, sign] of isFull
      ? [[side, 1]]
      : [
          [side, 1],
          [side ^ 1, -1],
        ]) {
      const draft = this.draft().addForm(way, 1);
      const floor = draft.leastOf(way);
      draft.leastOf(way ^ 1);
      for (const [value, literal] of taken) draft.addLiteral(literal, floor - sign * value);
      if (floor > -Infinity) this.add(draft.within(floor, isFull ? floor : Infinity, !isFull));
    }
  }

  /** Ties a side to the thresholds that rows use. If it has no floor, it is a column itself, and follows their decisions. */
  private addThresholds(side: Side): void {
    const { network, variables } = this.constraints;
    const { thresholds, trail } = network;
    const ranks = thresholds.ranksOf(side);
    let isColumn = false;
    thresholds.literalsOf(side).forEach((literal, i) => {
      if (!this.isUsed(literal) || switchOf(literal, this.constraints) === side) return;
      const row = this.conditional(side, Math.floor(ranks[i]), [negate(literal)]);
      this.add(row);
      isColumn ||= !row && variables.isSum(side) && side >> 1 !== this.objective! >> 1;
    });
    if (isColumn && !trail.isFixed(side)) this.add(this.draft().addForm(side, 1).addSide(side, -1).within(0, 0, true));
  }
}
