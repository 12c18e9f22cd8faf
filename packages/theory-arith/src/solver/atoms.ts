import { type Host, type Literal, Rational, negate, variableOf } from '@dpllt/core';
import { type Side, isUpperSide } from './simplex/bounds.js';
import { DeltaRational } from './simplex/delta.js';

/**
 * What a literal and its negation say of one variable. For an inequality, `literal` means variable <= `upper` and its
 * negation variable >= `lower`, the next value up. For an equality, `literal` means both, and they are the same.
 */
export class Atom {
  /** Whether lemmas tie it to its neighbours or, if it is an equality, to its halves. */
  isLinked = false;

  constructor(
    readonly literal: Literal,
    readonly variable: number,
    readonly upper: DeltaRational,
    readonly lower: DeltaRational,
  ) {}

  get isEquality(): boolean {
    return this.upper === this.lower;
  }

  /** The inequality variable <= bound, or < bound. For an integer variable both of its bounds are rounded. */
  static below(literal: Literal, variable: number, bound: Rational, isStrict: boolean, isInteger: boolean): Atom {
    if (isInteger) {
      const upper = isStrict ? bound.ceil().sub(Rational.ONE) : bound.floor();
      return new Atom(literal, variable, new DeltaRational(upper), new DeltaRational(upper.add(Rational.ONE)));
    }
    const weak = new DeltaRational(bound);
    const strict = DeltaRational.strict(bound, isStrict);
    return isStrict ? new Atom(literal, variable, strict, weak) : new Atom(literal, variable, weak, strict);
  }

  static equal(literal: Literal, variable: number, value: Rational): Atom {
    const bound = new DeltaRational(value);
    return new Atom(literal, variable, bound, bound);
  }
}

const NO_ATOMS: readonly Atom[] = [];

/** The atoms by literal, and the inequalities by variable: in ascending order, after `link`. */
export class AtomTable {
  private readonly byLiteral: (Atom | undefined)[] = [];
  private readonly inequalities: (Atom[] | undefined)[] = [];
  private readonly unlinked = new Set<number>();

  constructor(private readonly host: Host) {}

  /** Undefined for an atom without variables. */
  atomOf(literal: Literal): Atom | undefined {
    return variableOf(literal) < this.byLiteral.length ? this.byLiteral[variableOf(literal)] : undefined;
  }

  inequalitiesOf(variable: number): readonly Atom[] {
    return (variable < this.inequalities.length && this.inequalities[variable]) || NO_ATOMS;
  }

  add(atom: Atom): void {
    while (this.byLiteral.length <= variableOf(atom.literal)) this.byLiteral.push(undefined);
    this.byLiteral[variableOf(atom.literal)] = atom;
    if (atom.isEquality) return;
    while (this.inequalities.length <= atom.variable) this.inequalities.push(undefined);
    (this.inequalities[atom.variable] ??= []).push(atom);
    this.unlinked.add(atom.variable);
  }

  /** Sorts the new atoms in, and has each inequality imply the next one up, so that unit propagation orders them all. */
  link(): void {
    if (this.unlinked.size === 0) return;
    for (const variable of this.unlinked) {
      if (this.inequalitiesOf(variable).length < 2) continue;
      const atoms = this.inequalities[variable]!.sort(byBound);
      for (let i = 1; i < atoms.length; i++) {
        if (atoms[i - 1].isLinked && atoms[i].isLinked) continue;
        this.addImplication(atoms[i - 1], atoms[i]);
        if (byBound(atoms[i - 1], atoms[i]) === 0) this.addImplication(atoms[i], atoms[i - 1]);
      }
      for (const atom of atoms) atom.isLinked = true;
    }
    this.unlinked.clear();
  }

  /** The tightest literal that a bound implies, if there is one. The lemmas between neighbours imply the rest. */
  impliedBy(side: Side, bound: DeltaRational): Literal | undefined {
    const atoms = this.inequalitiesOf(side >> 1);
    let low = 0;
    for (let high = atoms.length; low < high;) {
      const middle = (low + high) >> 1;
      if (isUpperSide(side) ? bound.compare(atoms[middle].upper) <= 0 : bound.compare(atoms[middle].lower) < 0)
        high = middle;
      else low = middle + 1;
    }
    if (isUpperSide(side)) return low < atoms.length ? atoms[low].literal : undefined;
    return low > 0 ? negate(atoms[low - 1].literal) : undefined;
  }

  private addImplication(premise: Atom, conclusion: Atom): void {
    this.host.addLemma([negate(premise.literal), conclusion.literal], { removable: true });
  }
}

function byBound(a: Atom, b: Atom): number {
  return a.upper.compare(b.upper);
}
