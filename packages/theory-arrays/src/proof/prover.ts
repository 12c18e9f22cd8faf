import {
  EQ,
  ITE,
  Introduced,
  NOT,
  type Proof,
  type Prover,
  type Step,
  type Task,
  type Term,
  isConnective,
  subterms,
} from '@dpllt/core';
import { SELECT, STORE, isConstArray, select } from '../language/operators.js';
import { sizeOf } from '../language/values.js';
import { DEFAULT, DIFF, SPARE } from './symbols.js';

/** An instance of an array axiom: `term` equals `other`, unless the `escape` holds. */
interface Axiom {
  readonly term: Term;
  readonly other: Term;
  readonly escape?: Term;
}

export function arraysProver(proof: Proof): Prover {
  const prover = new ArrayProver(proof);
  return (clause) => prover.prove(clause);
}

/**
 * Justifies the lemmas of the array theory. One follows an element along a path of stores and equalities, at one index:
 * given the axioms for that index, congruence does the rest.
 */
class ArrayProver {
  private readonly written = new Map<Term, Step>();

  constructor(private readonly proof: Proof) {}

  *prove(clause: readonly Term[]): Task<Step | undefined> {
    const { proof } = this;
    const { terms } = proof;
    const atoms = clause.map((formula) => (formula.operator === NOT ? formula.args[0] : formula));
    const all = [...subterms(atoms.flatMap(sidesOf), operandsOf)];
    const witness = all.find((index) => this.isExtensionality(clause, index));
    if (witness) return proof.step('array', clause, [witness]);
    const arrays = all.filter((term) => term.operator === STORE || isConstArray(term));
    for (const axioms of this.axiomSets(clause, all, arrays)) {
      proof.budget.enforce(all.length);
      const premises = axioms.map(({ term, other }) => terms.not(terms.eq(term, other)));
      const last = yield* proof.ask('euf', clause.concat(premises));
      if (last !== undefined) return proof.step('rup', clause, [...axioms.flatMap((axiom) => this.write(axiom)), last]);
    }
    return undefined;
  }

  /** Whether the index stands for a `diff`, and the clause says that its arrays are equal or differ there. */
  private isExtensionality(clause: readonly Term[], index: Term): boolean {
    const { terms } = this.proof;
    const { operator } = index;
    if (!(operator instanceof Introduced) || operator.symbol !== DIFF) return false;
    const [left, right] = operator.subjects;
    const agree = terms.eq(select(terms, left, index), select(terms, right, index));
    return clause.includes(terms.eq(left, right)) && clause.includes(terms.not(agree));
  }

  /** The axioms for each index that the lemma may be about. The likeliest come first. */
  private *axiomSets(clause: readonly Term[], all: readonly Term[], arrays: readonly Term[]): Generator<Axiom[]> {
    const { terms } = this.proof;
    const members = new Set([terms.false, ...clause]);
    const sides = clause.flatMap((formula) => (formula.operator === NOT ? formula.args[0] : formula).args);
    const indicesOf = (among: readonly Term[]): Term[] =>
      among.flatMap(({ operator, args }) => (operator === SELECT || operator === STORE ? [args[1]] : []));
    const readThrough = (array: Term, index: Term): Axiom => {
      const [inner, written] = array.args;
      const term = select(terms, array, index);
      if (array.operator !== STORE) return { term, other: inner };
      return { term, other: select(terms, inner, index), escape: terms.eq(index, written) };
    };
    const anyIndices = arrays.map((array) => terms.apply(DIFF, [array, array]));
    for (const index of new Set([...indicesOf(sides), ...sides, ...indicesOf(all), ...anyIndices])) {
      const indexed = arrays.filter(({ sort }) => sort.parameters[0] === index.sort);
      if (indexed.length === 0) continue;
      yield indexed.flatMap((array): Axiom[] => {
        if (array.operator !== STORE) return [readThrough(array, index)];
        const [, written, element] = array.args;
        const escape = terms.eq(index, written);
        const own = { term: select(terms, array, written), other: element };
        if (members.has(escape)) return [readThrough(array, index)];
        return written === index || members.has(terms.not(escape)) ? [own] : [];
      });
    }
    // Over finitely many indices there is no default, but there may be an index that no store writes.
    for (const sort of new Set(arrays.map((array) => array.sort))) {
      const alike = arrays.filter((array) => array.sort === sort);
      const written = [...new Set(indicesOf(alike))];
      const [indexSort] = sort.parameters;
      if (indexSort.domain?.isInfinite || written.length === 0 || written.length >= (sizeOf(indexSort) ?? 0)) continue;
      const index = terms.apply(SPARE, written);
      yield alike.map((array) => readThrough(array, index));
    }
    const defaultOf = (array: Term): Term => terms.apply(DEFAULT, [array]);
    yield arrays
      .filter(({ sort }) => sort.parameters[0].domain?.isInfinite)
      .map((array) => ({
        term: defaultOf(array),
        other: array.operator === STORE ? defaultOf(array.args[0]) : array.args[0],
      }));
  }

  private write({ term, other, escape }: Axiom): Step[] {
    const { proof, written } = this;
    const equality = proof.terms.eq(term, other);
    if (!written.has(term)) written.set(term, proof.step('array', escape ? [escape, equality] : [equality], [term]));
    const index = term.args.at(-1)!;
    const isSpared = escape && index.operator === SPARE;
    return [...(isSpared ? [proof.step('array', [proof.terms.not(escape)], [index])] : []), written.get(term)!];
  }
}

function sidesOf(atom: Term): readonly Term[] {
  return atom.operator === EQ ? atom.args : [atom];
}

function operandsOf(term: Term): readonly Term[] {
  return term.operator === ITE || isConnective(term) || term.operator.spec.isBinder ? [] : term.args;
}
