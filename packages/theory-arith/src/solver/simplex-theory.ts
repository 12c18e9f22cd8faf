import {
  type Bounds,
  type Core,
  EQ,
  type Host,
  ITE,
  type Literal,
  Rational,
  type Solution,
  type Term,
  type Theory,
  negate,
} from '@dpllt/core';
import { type Side, isUpperSide, sideOf } from './simplex/bounds.js';
import { type DeltaRational, deltaKeeping } from './simplex/delta.js';
import { Patience } from './simplex/patience.js';
import { Simplex } from './simplex/simplex.js';
import { isAtMostZero, isWithin } from '../simplify/normal-form.js';
import { type LinearSum, isLeaf } from '../language/linear.js';
import { DIV, LE, MOD, TO_INT, isNumeric } from '../language/operators.js';
import { Atom, AtomTable } from './atoms.js';
import { Diving } from './diving.js';
import { Equalities } from './equalities.js';
import { Readout } from './readout.js';
import { LONGEST_PROPAGATING_ROW, RowPropagator } from './row-propagation.js';
import { SharedTerms } from './shared-terms.js';
import { WatchedBounds } from './watched-bounds.js';
import { type Scaled, Variables } from './variables.js';

export interface SimplexTheoryOptions {
  /** Whether to derive atoms from the rows. That pays with integers and in combinations. */
  readonly propagatesBounds?: boolean;
}

/** How close two doubles are if they stand for one number. Only the choice of a phase depends on it. */
const PHASE_TOLERANCE = 1e-11;

/**
 * Linear arithmetic on the simplex. Each atom bounds one variable, with its literal as the reason.
 *
 * The bounds of integer variables are rounded, but their values may be fractions. A subclass that wants integers sees to
 * them in its `finalCheck`, and calls this one last, when the values are final.
 */
export class SimplexTheory implements Theory<number> {
  readonly steering: Diving;
  protected readonly simplex: Simplex;
  protected readonly variables: Variables;
  private readonly atoms: AtomTable;
  private readonly equalities: Equalities;
  private readonly rowPropagator: RowPropagator | undefined;
  private readonly shared: SharedTerms;
  private readonly watched: WatchedBounds;
  private readonly readout: Readout;
  /** The variables of the atoms that have been popped since the last check. */
  private readonly released: number[] = [];
  private hasDecided = false;

  constructor(
    protected readonly host: Host,
    { propagatesBounds = false }: SimplexTheoryOptions = {},
  ) {
    const patience = new Patience(() => !this.variables.hasIntegers);
    this.simplex = new Simplex(propagatesBounds ? LONGEST_PROPAGATING_ROW : 0, patience);
    this.variables = new Variables(this.simplex);
    this.atoms = new AtomTable(host);
    this.equalities = new Equalities(host, (side, bound) => this.boundLiteral(side, bound));
    this.steering = new Diving(this.simplex, (side, bound) => {
      const literal = this.boundLiteral(side, bound);
      return host.truthOf(literal) === undefined && this.isInUse(literal) ? literal : undefined;
    });
    this.shared = new SharedTerms(this.simplex, this.variables);
    this.readout = new Readout(this.simplex, this.variables);
    this.watched = new WatchedBounds(this.simplex, this.variables);
    this.rowPropagator = propagatesBounds
      ? new RowPropagator(host, this.simplex, this.variables, this.atoms)
      : undefined;
  }

  register(term: Term): void {
    if (isNumeric(term.sort)) {
      if (!isLeaf(term)) return;
      this.steering.notice(term, this.variables.variableOf(term));
    }
    const { operator } = term;
    if (operator !== ITE && operator !== DIV && operator !== MOD && operator !== TO_INT) this.shareArguments(term);
  }

  claim(formula: Term, literal: Literal): boolean {
    const { operator, args } = formula;
    if (operator !== LE && !(operator === EQ && isNumeric(args[0].sort))) {
      if (operator.isUninterpreted) this.shareArguments(formula);
      return false;
    }
    const meaning = this.translate(this.variables.differenceOf(args[0], args[1]), operator === EQ, literal);
    if (typeof meaning === 'boolean') this.host.addLemma([meaning ? literal : negate(literal)]);
    else {
      this.atoms.add(meaning);
      if (meaning.isEquality) this.equalities.add(meaning);
    }
    return true;
  }

  assert(literal: Literal): Core | undefined {
    const { simplex } = this;
    const atom = this.atoms.atomOf(literal);
    if (!atom) return undefined;
    const { variable, upper, lower } = atom;
    const holds = literal === atom.literal;
    if (!atom.isEquality) return simplex.assertBound(sideOf(variable, holds), holds ? upper : lower, literal);
    if (atom.isLinked || !holds) return undefined;
    return (
      simplex.assertBound(sideOf(variable, false), lower, literal) ??
      simplex.assertBound(sideOf(variable, true), upper, literal)
    );
  }

  check(): Core | undefined {
    this.equalities.splitFresh(this.hasDecided);
    this.atoms.link();
    const core = this.simplex.check(this.host.budget);
    if (core) return core;
    while (this.released.length > 0) this.shelveIfUnused(this.released.pop()!);
    this.rowPropagator?.propagate();
    this.watched.report();
    return undefined;
  }

  finalCheck(): Core | undefined {
    this.shared.separate();
    for (const equality of this.equalities.denied()) {
      if (this.simplex.compareValue(equality.variable, equality.upper) === 0) this.equalities.split(equality);
    }
    return undefined;
  }

  checkpoint(): number {
    this.hasDecided = true;
    return this.simplex.checkpoint();
  }

  backtrack(checkpoint: number): void {
    this.simplex.backtrack(checkpoint);
    this.rowPropagator?.backtrack();
    this.watched.backtrack();
  }

  provideBounds(term: Term, onChange: () => void): Bounds {
    return this.watched.watch(term, onChange);
  }

  explain(literal: Literal): Literal[] {
    return this.rowPropagator!.explain(literal);
  }

  /** The phase that the present values satisfy: it needs no pivot. */
  choosePhase(preferred: Literal): Literal {
    const atom = this.atoms.atomOf(preferred);
    if (!atom) return preferred;
    const order = this.roughOrder(atom.variable, atom.upper);
    if (atom.isEquality) return order === 0 ? atom.literal : negate(atom.literal);
    if (order <= 0) return atom.literal;
    return this.roughOrder(atom.variable, atom.lower) >= 0 ? negate(atom.literal) : preferred;
  }

  solution(): Solution {
    return this.readout.solution(this.deltaLimit());
  }

  releaseAtom(literal: Literal): void {
    const atom = this.atoms.atomOf(literal);
    if (atom) this.released.push(atom.variable);
  }

  statistics(): Record<string, number> {
    return { pivots: this.simplex.pivots, scoutings: this.simplex.scoutings };
  }

  /** The literal for sum <= 0. */
  protected atMostZero(sum: LinearSum): Literal {
    return this.host.literalOf(isAtMostZero(sum, this.host.terms));
  }

  /** The literal for a weak bound on a variable. */
  protected boundLiteral(side: Side, bound: Rational): Literal {
    const { terms } = this.host;
    return this.host.literalOf(isWithin(this.variables.primitiveOf(side >> 1, terms), isUpperSide(side), bound, terms));
  }

  private shelveIfUnused(variable: number): void {
    if (this.variables.termOf(variable)) return;
    if (!this.atoms.inequalitiesOf(variable).some(({ literal }) => this.isInUse(literal)))
      this.simplex.shelve(variable);
  }

  private isInUse(literal: Literal): boolean {
    return this.host.isNeeded(literal) || this.host.isNeeded(negate(literal));
  }

  private shareArguments({ args }: Term): void {
    for (const arg of args) if (isNumeric(arg.sort)) this.shared.add(arg);
  }

  /** The atom for sum <= 0 or sum = 0, or its truth value if that depends on nothing. */
  private translate(sum: Scaled | Rational, isEquality: boolean, literal: Literal): Atom | boolean {
    if (sum instanceof Rational) return isEquality ? sum.isZero() : sum.sign() <= 0;
    const { variable, offset, factor } = sum;
    const isInteger = this.variables.isInteger(variable);
    if (isEquality) return isInteger && !offset.isInteger() ? false : Atom.equal(literal, variable, offset);
    const isFlipped = factor.sign() < 0;
    return Atom.below(isFlipped ? negate(literal) : literal, variable, offset, isFlipped, isInteger);
  }

  private roughOrder(variable: number, { roughReal, roughDelta }: DeltaRational): number {
    const gap = this.simplex.approximate(variable) - roughReal;
    if (Math.abs(gap) > PHASE_TOLERANCE * (1 + Math.abs(roughReal))) return gap;
    const deltaGap = this.simplex.approximate(variable, true) - roughDelta;
    return Math.abs(deltaGap) > PHASE_TOLERANCE ? deltaGap : 0;
  }

  /** Up to this δ, values that must differ, or that other theories see, keep their order strictly. */
  private deltaLimit(): Rational {
    let gapsClose = Rational.of(2);
    for (const { variable, upper: excluded } of this.equalities.denied()) {
      const value = this.simplex.value(variable);
      const isBelow = value.compare(excluded) < 0;
      gapsClose = deltaKeeping(isBelow ? value : excluded, isBelow ? excluded : value, gapsClose);
    }
    const values = this.shared.values();
    for (let i = 1; i < values.length; i++) gapsClose = deltaKeeping(values[i - 1], values[i], gapsClose);
    return gapsClose.div(Rational.of(2));
  }
}
