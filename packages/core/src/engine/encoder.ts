import { type Literal, type SatSolver, isNegated, literalOf, negate, variableOf } from '@dpllt/sat';
import type { Budget } from '../budget.js';
import { conjunctsOf, isConjunction } from '../simplify/connectives.js';
import { DISTINCT, EQ, EXISTS, ITE, NOT, OR } from '../terms/operator.js';
import { BOOL } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import { TermMap, TermSet } from '../terms/term-map.js';
import { type Term, isConnective } from '../terms/term.js';
import { walk } from '../terms/traverse.js';
import { Liveness } from './liveness.js';
import type { SearchObserver } from './observer.js';

/** Who hears of the terms and atoms that the encoder meets. */
export interface Audience {
  announceTerm(term: Term): void;
  /** Returns whether a theory claimed the atom. */
  announceAtom(atom: Term, literal: Literal): boolean;
  /** A clause that comes from the assertions. */
  announceClause(clause: readonly Literal[]): void;
  takesIte(term: Term): boolean;
}

/** Makes the formula that a bare literal stands for. */
export type Describer = (literal: Literal) => Term;

/** An unshared tree of `ite`s gets one equality per leaf, down to this depth: its clauses are as long as its paths. */
const ITE_TREE_DEPTH = 8;

/**
 * Turns formulas into literals and clauses. A literal is *needed* once it occurs in a clause. The top of an assertion
 * becomes clauses as it stands; a connective below that is defined once it is needed, and in both directions (Tseitin):
 * with only one, the search learns less, and takes several times the conflicts on real arithmetic.
 *
 * Nothing recurses: making a literal or a clause only queues what it entails, and `flush` works the queues off. So a
 * theory may ask for a literal at any time, without being called back in the middle of its work.
 */
export class Encoder {
  /** The atoms and the other terms that are not formulas, each after its arguments. */
  readonly announced: Term[] = [];
  /** How many literals are needed. */
  neededCount = 0;
  hasQuantifiers = false;
  readonly liveness: Liveness;

  private readonly literals = new TermMap<Literal>();
  private readonly formulaByVariable: (Term | Describer)[] = [];
  private readonly neededByLiteral: boolean[] = [];
  private readonly registered = new TermSet();
  private readonly claimedDistincts = new Set<Term>();
  private readonly undefinedLiterals: Literal[] = [];
  private readonly newAtoms: Term[] = [];
  private nextAtom = 0;
  private nextUndefined = 0;
  /** For the `distinct` in hand: how many arguments are done, and if it is negated, their equalities. */
  private distinctRow = 0;
  private readonly equalPairs: Literal[] = [];

  constructor(
    private readonly terms: TermStore,
    private readonly sat: SatSolver,
    private readonly audience: Audience,
    private readonly observer: SearchObserver | undefined,
  ) {
    this.liveness = new Liveness(sat, this);
  }

  literalOf(formula: Term): Literal {
    if (formula.operator === NOT) return negate(this.literalOf(formula.args[0]));
    if (formula === this.terms.false) return negate(this.literalOf(this.terms.true));
    const known = this.literals.get(formula);
    if (known !== undefined) {
      this.liveness.keep(formula);
      return known;
    }
    const literal = this.newLiteral(formula);
    this.literals.set(formula, literal);
    if (formula === this.terms.true) this.addDefinition([literal]);
    else if (!isConnective(formula)) this.newAtoms.push(formula);
    return literal;
  }

  /** The literal of a formula, if it has one. */
  findLiteral(formula: Term): Literal | undefined {
    return this.literals.get(formula);
  }

  knows(term: Term): boolean {
    return this.registered.has(term) || this.literals.has(term);
  }

  formulaOf(literal: Literal): Term {
    const meaning = this.formulaByVariable[variableOf(literal)];
    const formula = typeof meaning === 'function' ? meaning(literal & ~1) : meaning;
    return isNegated(literal) ? this.terms.not(formula) : formula;
  }

  /** The atom or connective of a variable; undefined for a bare one. */
  formulaAt(variable: number): Term | undefined {
    const meaning = this.formulaByVariable[variable];
    return typeof meaning === 'function' ? undefined : meaning;
  }

  /** A literal that counts as needed, and that no formula leads to. */
  bareLiteral(meaning: Term | Describer): Literal {
    const literal = this.newLiteral(meaning);
    this.neededByLiteral[literal] = this.neededByLiteral[negate(literal)] = true;
    return literal;
  }

  /** A new literal that is equivalent to the formula's own. */
  proxyOf(formula: Term): Literal {
    const original = this.literalOf(formula);
    const proxy = this.bareLiteral(() => formula);
    this.liveness.tie(undefined, original);
    this.addDefinition([negate(proxy), original]);
    this.addDefinition([proxy, negate(original)]);
    return proxy;
  }

  isNeeded(literal: Literal): boolean {
    return this.neededByLiteral[literal] && !this.sat.isDormant(variableOf(literal));
  }

  /** From now on, the literal's formula holds whenever the literal is true. */
  need(literal: Literal): void {
    if (this.neededByLiteral[literal]) return;
    this.neededByLiteral[literal] = true;
    this.neededCount++;
    const formula = this.formulaAt(variableOf(literal))!;
    if (isConnective(formula) || formula.operator === DISTINCT) this.undefinedLiterals.push(literal);
  }

  needBothWays(literal: Literal): void {
    this.need(literal);
    this.need(negate(literal));
  }

  /** Adds clauses that make `assertion` hold, whenever `guard` does. */
  assert(assertion: Term, guard: Literal | undefined): void {
    const emit = (literals: Literal[]): void => {
      const clause = guard === undefined ? literals : [negate(guard), ...literals];
      this.observer?.asserted?.(clause, assertion);
      this.sat.addGoal(clause);
      this.addClause(clause);
      this.audience.announceClause(clause);
    };
    for (const conjunct of isConjunction(assertion) ? conjunctsOf([assertion], this.terms) : [assertion]) {
      const isNegative = conjunct.operator === NOT;
      const formula = isNegative ? conjunct.args[0] : conjunct;
      // A formula that is used elsewhere gets a literal anyway, and a unit tells the search the most.
      if (isConnective(formula) && !this.literals.has(formula)) this.expand(formula, isNegative, emit);
      else emit([this.literalOf(conjunct)]);
    }
  }

  addClause(clause: readonly Literal[]): void {
    for (const literal of clause) this.need(literal);
    this.sat.addClause(clause);
  }

  get hasWork(): boolean {
    return this.nextAtom < this.newAtoms.length || this.nextUndefined < this.undefinedLiterals.length;
  }

  /**
   * Defines the needed literals and announces the new atoms. Definitions go first, so that a theory learns how an
   * atom is needed with the atom; but a `distinct` waits for its announcement, as a theory may take it whole.
   */
  flush(budget?: Budget): void {
    const { newAtoms, undefinedLiterals } = this;
    while (this.hasWork) {
      const next = undefinedLiterals.at(this.nextUndefined);
      const mustWait = next === undefined || this.formulaAt(variableOf(next))!.operator === DISTINCT;
      if (mustWait && this.distinctRow === 0 && this.nextAtom < newAtoms.length)
        this.announce(newAtoms[this.nextAtom++]);
      else this.define(next!);
      budget?.poll(2 + this.distinctRow);
    }
    newAtoms.length = undefinedLiterals.length = this.nextAtom = this.nextUndefined = 0;
  }

  private newLiteral(meaning: Term | Describer): Literal {
    this.formulaByVariable.push(meaning);
    this.neededByLiteral.push(false, false);
    const variable = this.sat.newVariable();
    this.liveness.add(variable, this.formulaAt(variable));
    return literalOf(variable);
  }

  private addDefinition(clause: readonly Literal[]): void {
    this.observer?.defined?.(clause);
    this.addClause(clause);
    this.audience.announceClause(clause);
  }

  /** Works on the first of the undefined literals, and moves on if that completes it. */
  private define(literal: Literal): void {
    const formula = this.formulaAt(variableOf(literal))!;
    const emit = (clause: Literal[]): void => {
      this.sat.addGoal(clause, literal);
      clause.push(negate(literal));
      this.addDefinition(clause);
    };
    const isNegative = isNegated(literal);
    if (formula.operator !== DISTINCT) this.expand(formula, isNegative, emit);
    else if (isNegative || !this.claimedDistincts.has(formula)) this.expandDistinctRow(formula, isNegative, emit);
    if (this.distinctRow === 0) this.nextUndefined++;
  }

  /** Emits clauses, over the literals of its arguments, that say a connective holds (or fails). */
  private expand({ operator, args }: Term, isNegative: boolean, emit: (clause: Literal[]) => void): void {
    const signed = (formula: Term): Literal => this.literalOf(formula) ^ (isNegative ? 1 : 0);
    if (operator === ITE || operator === EQ) {
      // p = q is (ite p q (not q)).
      const condition = this.literalOf(args[0]);
      emit([negate(condition), signed(args[1])]);
      emit([condition, operator === ITE ? signed(args[2]) : negate(signed(args[1]))]);
      return;
    }
    if ((operator === OR) !== isNegative) emit(args.map(signed));
    else for (const arg of args) emit([signed(arg)]);
  }

  /** Compares one argument with those before it. All pairs at once would keep the budget waiting too long. */
  private expandDistinctRow(distinct: Term, isNegative: boolean, emit: (clause: Literal[]) => void): void {
    const { args } = distinct;
    for (let i = 0; i < this.distinctRow; i++) {
      const equal = this.literalOf(this.terms.eq(args[i], args[this.distinctRow]));
      this.liveness.tie(distinct, equal);
      if (isNegative) this.equalPairs.push(equal);
      else emit([negate(equal)]);
    }
    if (++this.distinctRow < args.length) return;
    this.distinctRow = 0;
    if (isNegative) emit(this.equalPairs.splice(0));
  }

  private announce(atom: Term): void {
    if (atom.operator === EXISTS) {
      this.hasQuantifiers = true;
    } else {
      for (const arg of atom.args)
        if (!this.registered.has(arg)) walk(arg, this.isRegistered, this.register, this.innerTerms);
    }
    this.announced.push(atom);
    const isClaimed = this.audience.announceAtom(atom, this.literals.get(atom)!);
    if (isClaimed && atom.operator === DISTINCT) this.claimedDistincts.add(atom);
  }

  private readonly isRegistered = (term: Term): boolean => this.registered.has(term);

  private readonly register = (term: Term): void => {
    this.registered.add(term);
    if (term.sort === BOOL) return this.needBothWays(this.literalOf(term));
    this.announced.push(term);
    this.audience.announceTerm(term);
    if (term.operator === ITE && !this.audience.takesIte(term)) this.defineIte(term, term, []);
  };

  /** Formulas and binders are leaves to the theories, and so are the `ite`s that none of them takes. */
  private readonly innerTerms = (term: Term): readonly Term[] => {
    const isLeaf =
      term.sort === BOOL || term.operator.spec.isBinder || (term.operator === ITE && !this.audience.takesIte(term));
    return isLeaf ? [] : term.args;
  };

  /** Says that `root` equals `branch`, unless one of the `escapes` holds. */
  private defineIte(root: Term, branch: Term, escapes: readonly Literal[]): void {
    const isInner = branch.operator === ITE && branch.parentCount === 1 && escapes.length < ITE_TREE_DEPTH;
    if (branch === root || (isInner && !this.registered.has(branch))) {
      const condition = this.literalOf(branch.args[0]);
      this.defineIte(root, branch.args[1], [...escapes, negate(condition)]);
      this.defineIte(root, branch.args[2], [...escapes, condition]);
    } else {
      const equality = this.literalOf(this.terms.eq(root, branch));
      const clause = [...escapes, equality];
      this.liveness.tie(root, equality);
      this.sat.addGoal(clause);
      this.addDefinition(clause);
    }
  }
}
