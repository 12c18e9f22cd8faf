import {
  BOOL,
  type Bounds,
  Budget,
  EXISTS,
  type Host,
  ITE,
  type Literal,
  Monitor,
  NOT,
  type Plugin,
  Session,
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

  private readonly formulas: Term[] = [];
  private readonly literals = new Map<Term, Literal>();
  private readonly registered = new Set<Term>();
  private readonly newAtoms: Term[] = [];

  constructor(
    readonly terms: TermStore,
    plugin: Plugin,
    isSatisfiable?: (formulas: readonly Term[]) => boolean,
  ) {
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
      this.literals.set(formula, literalOf(this.formulas.push(formula) - 1));
      if (!isConnective(formula) && formula.value === undefined) this.newAtoms.push(formula);
    }
    return this.literals.get(formula)!;
  }

  formulaOf(literal: Literal): Term {
    const formula = this.formulas[variableOf(literal)];
    return isNegated(literal) ? this.terms.not(formula) : formula;
  }

  watch(formula: Term): Literal {
    this.reliesOnSearch = true;
    return literalOf(this.formulas.push(formula) - 1);
  }

  truthOf(literal: Literal): boolean | undefined {
    return this.trail.includes(literal) ? true : this.trail.includes(negate(literal)) ? false : undefined;
  }

  isNeeded(): boolean {
    return true;
  }

  suggestPhase(): void {}

  newLiteral(): Literal {
    return this.watch(this.terms.fresh('gate', BOOL));
  }

  addDefinition(): void {
    this.reliesOnSearch = true;
  }

  watchBounds(): Bounds {
    this.reliesOnSearch = true;
    return { lower: () => undefined, upper: () => undefined };
  }

  assertions(): readonly Term[] {
    return [];
  }

  isFree(): boolean {
    return true;
  }

  assumptions(): readonly Literal[] {
    return [];
  }

  wantsCore(): boolean {
    return false;
  }

  simplify(term: Term): Term {
    return term;
  }

  subsolver(): Subsolver {
    return new Session({ plugins: [] });
  }

  valueOf(): Value {
    throw new Error('valueOf() is only for finalCheck() and solution()');
  }

  /** Offers the theory the new atoms, as the engine does between calls. */
  announce(): void {
    const inner = (term: Term): readonly Term[] => (term.sort === BOOL || term.operator === ITE ? [] : term.args);
    for (let atom = this.newAtoms.shift(); atom; atom = this.newAtoms.shift()) {
      for (const term of subterms(atom.operator === EXISTS ? [] : atom.args, inner)) {
        if (term.sort === BOOL || term.operator === ITE) this.reliesOnSearch = true;
        if (term.sort === BOOL || this.registered.has(term)) continue;
        this.registered.add(term);
        this.monitor.register(term);
      }
      const literal = this.literalOf(atom);
      if (this.monitor.claim(atom, literal)) this.claimed.add(variableOf(literal));
    }
  }
}
