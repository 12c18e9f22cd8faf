import {
  BOOL,
  DISTINCT,
  EQ,
  type Host,
  ITE,
  Interrupt,
  type Literal,
  type Operator,
  type Plugin,
  type Solution,
  type Sort,
  type Term,
  type TermStore,
  type Theory,
  Unsupported,
  fold,
  isConnective,
  isUnknown,
  subterms,
} from '@dpllt/core';
import { ClassValues } from '../solver/values.js';

/** The reduction is cubic. Past this many clauses it stops, rather than run out of memory. */
const MAX_CLAUSES = 3_000_000;
const TOO_LARGE = `Ackermann's reduction needs more than ${MAX_CLAUSES} clauses`;

/** The instances of congruence and transitivity over a growing set of terms, as clauses of formulas. */
class Axioms {
  readonly bySort = new Map<Sort, Term[]>();
  private readonly byOperator = new Map<Operator, Term[]>();

  constructor(private readonly terms: TermStore) {}

  /** Adds a term, and yields the instances that relate it to the earlier ones. */
  *of(term: Term): Generator<Term[], void> {
    const { terms } = this;
    if (term.args.length > 0 && term.operator.isUninterpreted) {
      for (const other of enlist(this.byOperator, term.operator, term)) {
        if (other.sort !== term.sort) continue;
        const differences = term.args.map((argument, i) => terms.not(terms.eq(argument, other.args[i])));
        yield [...differences.filter((difference) => difference !== terms.false), terms.eq(term, other)];
      }
    }
    if (term.sort.domain) return;
    const others = enlist(this.bySort, term.sort, term);
    const links = others.map((other) => terms.eq(term, other));
    for (let i = 0; i < others.length; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b, c] = [links[i], links[j], terms.eq(others[i], others[j])];
        yield [a, terms.not(b), terms.not(c)];
        yield [terms.not(a), b, terms.not(c)];
        yield [terms.not(a), terms.not(b), c];
      }
    }
  }
}

/** Appends to a list, and returns what it held before. */
function enlist<Key>(lists: Map<Key, Term[]>, key: Key, term: Term): readonly Term[] {
  const before = lists.get(key) ?? [];
  lists.set(key, [...before, term]);
  return before;
}

export interface Reduction {
  /** Propositional formulas that are satisfiable exactly if the original ones are. */
  readonly formulas: Term[];
  /** The equality or predicate that each new variable stands for. */
  readonly meanings: Map<Term, Term>;
}

/**
 * Ackermann's reduction, down to propositional logic: adds every instance of congruence and transitivity over the
 * formulas' terms, and replaces each atom by a variable. Throws `Unsupported` for anything but equality and functions.
 */
export function reduceByAckermann(originals: readonly Term[], terms: TermStore): Reduction {
  const formulas = [...originals];
  const axioms = new Axioms(terms);
  for (const term of subterms(originals)) {
    const { operator, args, sort } = term;
    const isKnown = operator.isUninterpreted || term.value !== undefined || [EQ, DISTINCT, ITE].includes(operator);
    if (!(isKnown || isConnective(term)) || (sort.domain && sort !== BOOL)) {
      throw new Unsupported(`Ackermann's reduction takes only equality and uninterpreted functions, not ${term}`);
    }
    if (operator === ITE && sort !== BOOL) {
      formulas.push(terms.ite(args[0], terms.eq(term, args[1]), terms.eq(term, args[2])));
    }
    for (const clause of axioms.of(term)) {
      if (formulas.push(terms.or(clause)) > MAX_CLAUSES) throw new Unsupported(TOO_LARGE);
    }
  }
  return abstractAtoms(formulas, terms);
}

function abstractAtoms(formulas: readonly Term[], terms: TermStore): Reduction {
  const meanings = new Map<Term, Term>();
  const abstractions = new Map<Term, Term>();
  const abstract = (formula: Term): Term => fold(formula, abstractStep, abstractions);
  const abstractStep = (term: Term, args: Term[]): Term => {
    if (term.sort !== BOOL || term.value !== undefined || isUnknown(term)) return term;
    if (isConnective(term)) return terms.rebuild(term, args);
    if (term.operator === DISTINCT) {
      const pairs = term.args.flatMap((right, i) => term.args.slice(0, i).map((left) => terms.eq(left, right)));
      return terms.not(terms.or(pairs.map(abstract)));
    }
    const variable = terms.fresh('p', BOOL);
    meanings.set(variable, term);
    return variable;
  };
  return { formulas: formulas.map(abstract), meanings };
}

/** The same reduction inside a solver. It claims no atom and hears no literal: the SAT core decides on its own. */
class EagerTheory implements Theory<undefined> {
  private readonly axioms: Axioms;
  private readonly arrivals: Term[] = [];
  private readonly equalities = new Map<Term, Literal>();
  private done = 0;
  private clauses: Iterator<Term[], void> | undefined = undefined;
  private clauseCount = 0;

  constructor(private readonly host: Host) {
    this.axioms = new Axioms(host.terms);
  }

  register(term: Term): void {
    this.arrivals.push(term);
  }

  claim(atom: Term, literal: Literal): boolean {
    if (atom.operator !== EQ) this.arrivals.push(atom);
    else if (!atom.args[0].sort.domain) this.equalities.set(atom, literal);
    return false;
  }

  /** The clauses are added here, where the work can be paused. */
  check(): undefined {
    const { host, arrivals } = this;
    while (this.done < arrivals.length) {
      if (this.clauseCount >= MAX_CLAUSES) throw new Interrupt(TOO_LARGE);
      host.budget.poll(1);
      const { value: clause } = (this.clauses ??= this.axioms.of(arrivals[this.done])).next();
      if (clause) {
        host.addLemma(clause.map((formula) => host.literalOf(formula)));
        this.clauseCount++;
      } else {
        this.clauses = undefined;
        this.done++;
      }
    }
  }

  solution(): Solution {
    const representatives = new Map<Term, Term>();
    for (const members of this.axioms.bySort.values()) for (const term of members) representatives.set(term, term);
    // The true equalities are transitive, so each term has one with the best of its class: a value, or else the oldest.
    const rank = (term: Term): number => (term.value === undefined ? term.id : -1);
    for (const [{ args }, literal] of this.equalities) {
      const [best, other] = rank(args[0]) < rank(args[1]) ? args : args.toReversed();
      if (this.host.truthOf(literal) && rank(best) < rank(representatives.get(other)!))
        representatives.set(other, best);
    }
    const values = new ClassValues((term) => representatives.get(term)!);
    for (const term of representatives.keys()) values.add(term);
    return new Map([...representatives.keys()].map((term) => [term, values.valueOf(term)]));
  }

  assert(): undefined {}

  checkpoint(): undefined {}

  backtrack(): void {}

  statistics(): Record<string, number> {
    return { ackermannClauses: this.clauseCount };
  }
}

/** Takes the place of congruence closure, whose name it has. */
export const ackermannPlugin: Plugin = {
  name: 'euf',
  ownsUninterpretedSorts: true,
  create: (host) => new EagerTheory(host),
};
