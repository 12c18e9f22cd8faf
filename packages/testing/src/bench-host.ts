import {
  BOOL,
  type Bound,
  type Bounds,
  Budget,
  type Host,
  ITE,
  type Literal,
  Monitor,
  NOT,
  type Operator,
  type Plugin,
  type Subsolver,
  type Term,
  type TermStore,
  type Value,
  isConnective,
  isNegated,
  literalOf,
  negate,
  subterms,
  variableOf,
} from '@dpllt/core';

/** A bound whose reasons are formulas, which mean the same to every host. */
export type Limit = Omit<Bound, 'reason'> & { readonly reason: readonly Term[] };
export type Range = { readonly lower?: Limit; readonly upper?: Limit };

/** What the rest of a solver would do for the theory. */
export interface Surroundings {
  isSatisfiable?(formulas: readonly Term[]): boolean;
  rangeUnder?(formulas: readonly Term[], term: Term): Range;
  subsolver?(): Subsolver;
}

interface Watch {
  readonly term: Term;
  readonly onChange: (() => void) | undefined;
  range: Range;
}

/** A host without a search: the test decides what is asserted, and when. Lemmas are checked, but not enforced. */
export class BenchHost implements Host {
  readonly budget = new Budget();
  readonly monitor: Monitor;
  /** The true literals, in order. */
  readonly trail: Literal[] = [];
  readonly claimed = new Set<number>();
  /** A literal that the theory propagated although it is false. */
  contradiction: Literal | undefined = undefined;
  /** The theory leaves part of its work to the search, so a quiet `check` does not mean satisfiable. */
  reliesOnSearch = false;

  /** By variable. A bare literal may not know yet what it stands for. */
  private readonly formulas: (() => Term)[] = [];
  private readonly literals = new Map<Term, Literal>();
  private readonly registered = new Set<Term>();
  private readonly newAtoms: Term[] = [];
  private readonly watches: Watch[] = [];

  constructor(
    readonly terms: TermStore,
    private readonly plugin: Plugin,
    private readonly surroundings: Surroundings,
  ) {
    const { isSatisfiable } = surroundings;
    const positionOf = (literal: Literal): number => this.trail.indexOf(literal);
    this.monitor = new Monitor(plugin.name, (host) => plugin.create(host), this, { positionOf, isSatisfiable });
    if (this.monitor.theory.finalCheck) this.reliesOnSearch = true;
  }

  propagate(literal: Literal): void {
    if (this.truthOf(literal) === undefined) this.trail.push(literal);
    else if (!this.truthOf(literal)) this.contradiction ??= literal;
  }

  addLemma(): void {
    this.reliesOnSearch = true;
  }

  giveUp(): void {}

  literalOf(formula: Term): Literal {
    if (formula.operator === NOT) return negate(this.literalOf(formula.args[0]));
    if (!this.literals.has(formula)) {
      this.literals.set(formula, literalOf(this.formulas.push(() => formula) - 1));
      if (!isConnective(formula) && formula.value === undefined) this.newAtoms.push(formula);
    }
    return this.literals.get(formula)!;
  }

  formulaOf(literal: Literal): Term {
    const formula = this.formulas[variableOf(literal)]();
    return isNegated(literal) ? this.terms.not(formula) : formula;
  }

  watch(formula: Term): Literal {
    this.reliesOnSearch = true;
    return literalOf(this.formulas.push(() => formula) - 1);
  }

  truthOf(literal: Literal): boolean | undefined {
    return this.trail.includes(literal) ? true : this.trail.includes(negate(literal)) ? false : undefined;
  }

  isNeeded(): boolean {
    return true;
  }

  suggestPhase(): void {}

  newLiteral(describe: (literal: Literal) => Term): Literal {
    const literal = literalOf(this.formulas.length);
    this.formulas.push(() => describe(literal));
    return literal;
  }

  addDefinition(): void {
    this.reliesOnSearch = true;
  }

  assertions(): readonly Term[] {
    return this.trail.map((literal) => this.formulaOf(literal));
  }

  assumptions(): readonly Literal[] {
    return [];
  }

  wantsCore(): boolean {
    return false;
  }

  isFree(operator: Operator): boolean {
    return operator.isUninterpreted && !this.plugin.operators?.includes(operator);
  }

  simplify(term: Term): Term {
    return term;
  }

  invert(atom: Term, variable: Term): Term[] {
    return this.plugin.invert?.(atom, variable, this.terms) ?? [];
  }

  valueOf(): Value {
    throw new Error('valueOf() is only for finalCheck() and solution()');
  }

  watchBounds(term: Term, onChange?: () => void): Bounds {
    this.reliesOnSearch = true;
    const watch: Watch = { term, onChange, range: this.rangeOf(term) };
    this.watches.push(watch);
    const translate = (limit: Limit | undefined): Bound | undefined =>
      limit && { ...limit, reason: limit.reason.map((formula) => this.literalOf(formula)) };
    return { lower: () => translate(watch.range.lower), upper: () => translate(watch.range.upper) };
  }

  subsolver(): Subsolver {
    return this.surroundings.subsolver!();
  }

  /** Brings the watched bounds up to date with the trail. Backtracking loosens them, of which a theory is not told. */
  updateBounds(direction: 'tighter' | 'looser'): void {
    const differ = (a: Limit | undefined, b: Limit | undefined): boolean =>
      a && b ? !a.value.equals(b.value) || a.isStrict !== b.isStrict : a !== b;
    for (const watch of this.watches) {
      const { lower, upper } = watch.range;
      watch.range = this.rangeOf(watch.term);
      const hasChanged = differ(lower, watch.range.lower) || differ(upper, watch.range.upper);
      if (hasChanged && direction === 'tighter') watch.onChange?.();
    }
  }

  /** Offers the theory the new atoms, as the engine does between calls. */
  announce(): void {
    const inner = (term: Term): readonly Term[] => (term.sort === BOOL || term.operator === ITE ? [] : term.args);
    for (let atom = this.newAtoms.shift(); atom; atom = this.newAtoms.shift()) {
      for (const term of subterms(atom.operator.spec.isBinder ? [] : atom.args, inner)) {
        if (term.sort === BOOL || term.operator === ITE) this.reliesOnSearch = true;
        if (term.sort === BOOL || this.registered.has(term)) continue;
        this.registered.add(term);
        this.monitor.register(term);
      }
      const literal = this.literalOf(atom);
      if (this.monitor.claim(atom, literal)) this.claimed.add(variableOf(literal));
    }
  }

  private rangeOf(term: Term): Range {
    return this.surroundings.rangeUnder?.(this.assertions(), term) ?? {};
  }
}
