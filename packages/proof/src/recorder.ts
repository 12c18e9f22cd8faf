import { EQ, type Literal, NOT, type SearchObserver, type Term, type TermStore, isConnective } from '@dpllt/core';
import { isNegated, literalOf, negate, variableOf } from '@dpllt/sat';
import { NONE } from './log.js';
import { Trimmer } from './trim.js';

/** Where a clause comes from, if not from earlier ones: a rule with its evidence, or the name of a theory. */
export type Origin = readonly [rule: 'input' | 'define' | 'ite', evidence: Term] | string;

/** Stand for the literals of `true` and `false`. */
const TRUE = -2;
const FALSE = negate(TRUE);

/**
 * Records one search. The search may have several variables for a formula, and has one for `true`; here each formula
 * has one, and the truth values have none.
 */
export class Recorder implements SearchObserver {
  readonly trimmer = new Trimmer();
  readonly origins = new Map<number, Origin>();

  /** By the search's variable: our literal. */
  private readonly literals: Literal[] = [];
  /** By our variable. */
  private readonly atoms: Term[] = [];
  private readonly variables = new Map<Term, number>();
  /** By fingerprint: the theories' clauses, which come again and again; the learned ones that are not deleted. */
  private readonly lemmas = new Set<number>();
  private readonly deletable = new Map<number, number[]>();

  constructor(
    private readonly terms: TermStore,
    private readonly readFormula: (literal: Literal) => Term,
  ) {}

  clauseOf(clause: number): Term[] {
    return Array.from(this.trimmer.log.literalsOf(clause), (literal) => {
      const atom = this.atoms[variableOf(literal)];
      return isNegated(literal) ? this.terms.not(atom) : atom;
    });
  }

  /** The assertion must be no conjunction. */
  asserted(clause: readonly Literal[], assertion: Term): void {
    this.add(this.translate(clause), ['input', assertion]);
  }

  /** The encoder puts last what the clause is about: the negated connective, or the equality of an `ite` with a branch. */
  defined(clause: readonly Literal[]): void {
    const subject = this.readFormula(clause[clause.length - 1]);
    const isIte = subject.operator === EQ && !isConnective(subject);
    this.add(this.translate(clause), isIte ? ['ite', subject.args[1]] : ['define', this.terms.not(subject)]);
  }

  /** It is never deleted: the search may hold a copy as a reason, of which it tells nothing. */
  theoryClause(clause: readonly Literal[], theory: string): void {
    const literals = this.translate(clause);
    if (!literals) return;
    const key = fingerprintOf(literals);
    if (!this.lemmas.has(key)) this.add(literals, theory);
    this.lemmas.add(key);
  }

  learned(clause: readonly Literal[]): void {
    const literals = this.translate(clause);
    if (!literals) return;
    const key = fingerprintOf(literals);
    if (this.lemmas.has(key)) return;
    const added = this.trimmer.add(literals, true);
    if (!this.deletable.get(key)?.push(added)) this.deletable.set(key, [added]);
  }

  deleted(clause: readonly Literal[]): void {
    const literals = this.translate(clause);
    const key = literals && fingerprintOf(literals);
    const copies = key === undefined ? undefined : this.deletable.get(key);
    if (!copies) return;
    this.trimmer.delete(copies.pop()!);
    if (copies.length === 0) this.deletable.delete(key!);
  }

  private add(literals: readonly Literal[] | undefined, origin: Origin): void {
    if (literals) this.origins.set(this.trimmer.add(literals, false), origin);
  }

  /** Our literals, sorted and without repeats. Undefined if the clause is of no use: always true, or after the empty one. */
  private translate(clause: readonly Literal[]): Literal[] | undefined {
    if (this.trimmer.empty !== NONE) return undefined;
    const kept: Literal[] = [];
    for (const literal of clause.map((each) => this.literalOf(each)).sort((a, b) => a - b)) {
      const last = kept.at(-1);
      if (literal === TRUE || last === negate(literal)) return undefined;
      if (literal !== FALSE && literal !== last) kept.push(literal);
    }
    return kept;
  }

  private literalOf(theirs: Literal): Literal {
    const { literals } = this;
    while (literals.length <= variableOf(theirs))
      literals.push(this.intern(this.readFormula(literalOf(literals.length))));
    return literals[variableOf(theirs)] ^ (theirs & 1);
  }

  private intern(formula: Term): Literal {
    if (formula.value !== undefined) return formula.value ? TRUE : FALSE;
    const atom = formula.operator === NOT ? formula.args[0] : formula;
    if (!this.variables.has(atom)) this.variables.set(atom, this.atoms.push(atom) - 1);
    return literalOf(this.variables.get(atom)!, atom !== formula);
  }
}

/** 53 bits. Two clauses that share them could cost the certificate, but never make a wrong one. */
function fingerprintOf(sorted: readonly Literal[]): number {
  let [low, high] = [sorted.length, 0];
  for (const literal of sorted) {
    low = Math.imul(low ^ (low >>> 15) ^ literal, 0x9e3779b1);
    high = Math.imul(high ^ (high >>> 13) ^ (literal + 1), 0x85ebca6b) + (low >>> 20);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
