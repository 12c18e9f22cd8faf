import type { Budget, Task } from '../budget.js';
import type { Rational } from '../numbers/rational.js';
import { Operator } from '../terms/operator.js';
import { type Sort, SortError } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';

/**
 * How a plugin's lemmas get into certificates, and are checked there. A lemma is any clause that the theory has stood
 * behind, a negated core and an explanation too. Nothing here runs during the search.
 */
export interface Justification {
  /** For a lemma that takes one step: the evidence for `checkLemma`, or undefined if there is none. */
  justify?(clause: readonly Term[], terms: TermStore): Evidence | undefined;

  /**
   * The checker's rule: whether the evidence shows that one of the formulas holds in every model of the theory. Both come
   * from the certificate, and may be anything. Without `justify`, the evidence is empty.
   */
  checkLemma?(clause: readonly Term[], evidence: Evidence, terms: TermStore): boolean;

  /** For lemmas that take several steps, or long: makes the prover for one refutation. */
  prover?(proof: Proof): Prover;

  /** The checker's rules for those steps, by name. */
  readonly rules?: Readonly<Record<string, Rule>>;

  /** The witnesses, and the symbols that no script can write, which the lemmas and the rules use. */
  readonly proofSymbols?: readonly (Operator | Witness)[];
}

/** What a certificate says in support of a lemma. */
export type Evidence = readonly (Term | Rational)[];

/** A clause that has been written into a certificate, by its number. */
export type Step = number;

export interface Proved {
  readonly clause: readonly Term[];
  readonly step: Step;
}

/**
 * Writes steps that end in the clause, or in a part of it, and returns the last; undefined if it cannot. It is also
 * asked about other theories' lemmas that their own provers leave.
 */
export type Prover = (clause: readonly Term[]) => Task<Step | undefined>;

/** A refutation that is being written. */
export interface Proof {
  readonly terms: TermStore;
  /** Call `enforce` in long work, and `yield` where it may pause. */
  readonly budget: Budget;
  /** Writes a clause that holds by a theory's rule or the checker's own: `rup` joins steps, and `trust` owns up to a gap. */
  step(rule: string, clause: readonly Term[], evidence?: readonly (Term | Rational | Step)[]): Step;
  /** Has the prover of the named theory justify a clause. */
  ask(theory: string, clause: readonly Term[]): Task<Step | undefined>;
  /** Has the other theories prove a clause from clauses that are written. To them a binder is an unknown. */
  derive(clause: readonly Term[], premises?: readonly Proved[]): Task<Step | undefined>;
  /** Whether the checker will see the term as it is. A symbol or a value that has no name reaches it as an unknown. */
  canName(term: Term): boolean;
}

/** Whether the evidence shows that the clause holds. Both come from the certificate, and may be anything. */
export type Rule = (clause: Clause, evidence: EvidenceReader) => boolean;

/** A disjunction that a certificate claims. A rule assumes that all its formulas are false, and finds a contradiction. */
export interface Clause {
  readonly terms: TermStore;
  readonly formulas: readonly Term[];
  /** Every clause has `false`, since that changes nothing. */
  has(formula: Term): boolean;
  hasNegationOf(formula: Term): boolean;
  hasEquality(left: Term, right: Term): boolean;
}

/** Reads a step's evidence from left to right. An item of another kind, or one that is left over, rejects the step. */
export interface EvidenceReader {
  term(): Term;
  formula(): Term;
  number(): Rational;
  /** Calls `read` until the evidence ends. */
  rest<T>(read: () => T): T[];
}

/** A new constant, which a certificate defines by a symbol and terms that were there before it. */
export class Introduced extends Operator {
  constructor(
    readonly symbol: Operator | Witness,
    readonly subjects: readonly Term[],
    range: Sort,
    serial: number,
  ) {
    super(`${symbol.name}!${serial}`, { range, isFresh: true });
  }
}

/** A new constant for the search, which certificates write as `(operator ...args)`: a gate, say, or a bit of a word. */
export function standIn(operator: Operator, args: readonly Term[], terms: TermStore): Term {
  return terms.apply(new Introduced(operator, args, operator.resultSort(args.map(({ sort }) => sort)), terms.size));
}

/**
 * A kind of constant that is chosen for some terms, its subjects: a member of just one of two sets, or a Skolem constant.
 * The checker makes each one anew, after its subjects, so none can be circular or serve two purposes. A rule may accept
 * clauses about a witness if, whatever the subjects are, one value of it makes all those clauses true.
 */
export class Witness {
  constructor(
    readonly name: string,
    /** The sort of a witness for these subjects; undefined if there can be none. They may come from a certificate. */
    private readonly sortOf: (subjects: readonly Term[]) => Sort | undefined,
  ) {}

  /** A new constant on each call. Throws a `SortError` if the subjects do not fit. */
  create(subjects: readonly Term[], terms: TermStore): Term {
    const sort = this.sortOf(subjects);
    if (!sort) throw new SortError(`there is no witness ${this.name} for these terms`);
    return terms.apply(new Introduced(this, subjects, sort, terms.size));
  }

  /** What the term was created for, if it is a witness of this kind. */
  subjectsOf({ operator }: Term): readonly Term[] | undefined {
    return operator instanceof Introduced && operator.symbol === this ? operator.subjects : undefined;
  }
}
