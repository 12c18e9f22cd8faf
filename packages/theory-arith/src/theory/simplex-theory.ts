import {
  type Core,
  EQ,
  type Host,
  ITE,
  IntStack,
  type Literal,
  Rational,
  type Solution,
  type Term,
  type Theory,
  negate,
} from '@dpllt/core';
import { type Side, isUpperSide, sideOf } from '../simplex/bounds.js';
import { type DeltaRational, deltaKeeping } from '../simplex/delta.js';
import { Simplex } from '../simplex/simplex.js';
import { isAtMostZero } from '../simplify/normal-form.js';
import { LinearSum, isLeaf } from '../terms/linear.js';
import { DIV, LE, MOD, TO_INT, isNumeric } from '../terms/operators.js';
import { Atom, AtomTable, firstBeyond } from './atoms.js';
import { Implications } from './implications.js';
import { LONGEST_PROPAGATING_ROW, RowPropagator } from './row-propagation.js';
import { SharedTerms } from './shared-terms.js';
import { Variables } from './variables.js';

export interface SimplexTheoryOptions {
  /** Whether to derive atoms from the rows. That pays with integers and in combinations. */
  readonly propagatesBounds?: boolean;
}

/** The heights of the stacks that backtracking cuts. */
interface Mark {
  readonly bounds: number;
  readonly disequalities: number;
  readonly reasons: number;
}

/** How close two doubles are if they stand for one number. Only the choice of a phase depends on it. */
const PHASE_TOLERANCE = 1e-11;

/**
 * Linear arithmetic on the simplex. Each atom bounds one variable, with its literal as the reason. An equality is two
 * bounds; a disequality waits for the final check, and is split only if the values violate it.
 *
 * The bounds of integer variables are rounded, but their values may be fractions. A subclass that wants integers sees to
 * them in its `finalCheck`, and calls this one last, when the values are final.
 */
export class SimplexTheory implements Theory<Mark> {
  protected readonly simplex: Simplex;
  protected readonly variables: Variables;
  private readonly atoms: AtomTable;
  private readonly implications: Implications;
  private readonly rowPropagator: RowPropagator | undefined;
  private readonly shared: SharedTerms;
  private readonly disequalities = new IntStack();

  constructor(
    protected readonly host: Host,
    { propagatesBounds = false }: SimplexTheoryOptions = {},
  ) {
    this.simplex = new Simplex(propagatesBounds ? LONGEST_PROPAGATING_ROW : 0);
    this.variables = new Variables(this.simplex);
    this.atoms = new AtomTable(host);
    this.implications = new Implications(host, this.atoms);
    this.shared = new SharedTerms(this.simplex, this.variables);
    this.rowPropagator = propagatesBounds
      ? new RowPropagator(host, this.simplex, this.variables, this.atoms, this.implications)
      : undefined;
  }

  register(term: Term): void {
    if (isNumeric(term.sort)) {
      if (!isLeaf(term)) return;
      this.variables.variableOf(term);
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
    const meaning = this.translate(LinearSum.difference(args[0], args[1]), operator === EQ, literal);
    if (meaning instanceof Atom) this.atoms.add(meaning);
    else this.host.addLemma([meaning ? literal : negate(literal)]);
    return true;
  }

  assert(literal: Literal): Core | undefined {
    const atom = this.atoms.atomOf(literal);
    if (!atom) return undefined;
    this.atoms.link();
    const holds = literal === atom.literal;
    if (!atom.isEquality)
      return this.assertBound(sideOf(atom.variable, holds), holds ? atom.upper : atom.lower, literal);
    if (holds) return this.assertEquality(atom);
    this.disequalities.push(literal);
    return undefined;
  }

  check(): Core | undefined {
    this.atoms.link();
    const core = this.simplex.check(this.host.budget);
    if (!core) this.rowPropagator?.propagate();
    return core;
  }

  finalCheck(): Core | undefined {
    this.shared.separate();
    for (const { literal, variable, upper: value } of this.neededDisequalities()) {
      if (this.simplex.compareValue(variable, value) !== 0) continue;
      const beyond = (isUpper: boolean): Literal => negate(this.boundLiteral(sideOf(variable, isUpper), value.real));
      this.host.addLemma([literal, beyond(false), beyond(true)]);
    }
    return undefined;
  }

  checkpoint(): Mark {
    return {
      bounds: this.simplex.checkpoint(),
      disequalities: this.disequalities.size,
      reasons: this.implications.reasons.size,
    };
  }

  backtrack(mark: Mark): void {
    this.simplex.backtrack(mark.bounds);
    this.disequalities.size = mark.disequalities;
    this.implications.reasons.size = mark.reasons;
    this.rowPropagator?.backtrack();
  }

  explain(literal: Literal): Literal[] {
    return this.implications.explain(literal);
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
    const { simplex, variables } = this;
    const delta = this.chooseDelta();
    return new Map(
      variables.leaves.map((variable) => [variables.termOf(variable)!, simplex.value(variable).at(delta)]),
    );
  }

  statistics(): Record<string, number> {
    return { pivots: this.simplex.pivots };
  }

  /** The literal for sum <= 0. */
  protected atMostZero(sum: LinearSum): Literal {
    return this.host.literalOf(isAtMostZero(sum, this.host.terms));
  }

  /** The literal for a weak bound on a variable. */
  protected boundLiteral(side: Side, bound: Rational): Literal {
    const excess = this.variables.sumOf(side >> 1);
    excess.constant = bound.neg();
    return this.atMostZero(isUpperSide(side) ? excess : excess.times(Rational.MINUS_ONE));
  }

  private shareArguments({ args }: Term): void {
    for (const arg of args) if (isNumeric(arg.sort)) this.shared.add(arg);
  }

  /** The atom for sum <= 0 or sum = 0, or its truth value if that depends on nothing. */
  private translate(sum: LinearSum, isEquality: boolean, literal: Literal): Atom | boolean {
    if (sum.coefficients.size === 0) return isEquality ? sum.constant.isZero() : sum.constant.sign() <= 0;
    const { variable, offset, factor } = this.variables.scaledOf(sum);
    const isInteger = this.variables.isInteger(variable);
    if (isEquality) return isInteger && !offset.isInteger() ? false : Atom.equal(literal, variable, offset);
    const isFlipped = factor.sign() < 0;
    return Atom.below(isFlipped ? negate(literal) : literal, variable, offset, isFlipped, isInteger);
  }

  private assertEquality({ literal, variable, upper: value }: Atom): Core | undefined {
    const { implications } = this;
    const core =
      this.assertBound(sideOf(variable, false), value, literal) ??
      this.assertBound(sideOf(variable, true), value, literal);
    if (core || this.atoms.inequalitiesOf(variable).length === 0) return core;
    implications.begin();
    implications.because(literal);
    implications.implyInequality(sideOf(variable, false), value);
    implications.implyInequality(sideOf(variable, true), value);
    return undefined;
  }

  /** Asserts a bound, and decides the equalities on its variable that it can. */
  private assertBound(side: Side, bound: DeltaRational, literal: Literal): Core | undefined {
    const { simplex, implications } = this;
    const equalities = this.atoms.equalitiesOf(side >> 1);
    if (equalities.length === 0) return simplex.assertBound(side, bound, literal);
    const previous = simplex.bounds.at(side);
    const core = simplex.assertBound(side, bound, literal);
    if (core || simplex.bounds.at(side) === previous) return core;
    implications.begin();
    implications.because(literal);
    implications.refuteEqualities(side, bound, previous);
    if (!simplex.isFixed(side >> 1)) return undefined;
    const index = firstBeyond(equalities, side & ~1, bound) + 1;
    if (index === equalities.length || equalities[index].upper.compare(bound) !== 0) return undefined;
    const equality = equalities[index].literal;
    const opposite = simplex.bounds.reasonAt(side ^ 1);
    if (this.host.truthOf(equality) === false) return [negate(equality), literal, opposite];
    implications.begin();
    implications.because(literal);
    if (opposite !== literal) implications.because(opposite);
    implications.imply(equality);
    return undefined;
  }

  private roughOrder(variable: number, { roughReal, roughDelta }: DeltaRational): number {
    const gap = this.simplex.approximate(variable) - roughReal;
    if (Math.abs(gap) > PHASE_TOLERANCE * (1 + Math.abs(roughReal))) return gap;
    const deltaGap = this.simplex.approximate(variable, true) - roughDelta;
    return Math.abs(deltaGap) > PHASE_TOLERANCE ? deltaGap : 0;
  }

  private neededDisequalities(): Atom[] {
    const needed = this.disequalities.toArray().filter((literal) => this.host.isNeeded(literal));
    return needed.map((literal) => this.atoms.atomOf(literal)!);
  }

  /** A δ for which all bounds hold, and values that must differ, or that other theories see, keep their order strictly. */
  private chooseDelta(): Rational {
    let gapsClose = Rational.of(2);
    for (const { variable, upper: excluded } of this.neededDisequalities()) {
      const value = this.simplex.value(variable);
      const isBelow = value.compare(excluded) < 0;
      gapsClose = deltaKeeping(isBelow ? value : excluded, isBelow ? excluded : value, gapsClose);
    }
    const values = this.shared.values();
    for (let i = 1; i < values.length; i++) gapsClose = deltaKeeping(values[i - 1], values[i], gapsClose);
    return this.simplex.safeDelta(gapsClose.div(Rational.of(2)));
  }
}
