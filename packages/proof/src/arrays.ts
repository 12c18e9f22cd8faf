import { DEFAULT, DIFF } from '@dpllt/checker';
import { type Budget, EQ, NOT, type Term, subterms } from '@dpllt/core';
import { SELECT, STORE, isConstArray, select } from '@dpllt/theory-arrays';
import { argumentsOf, congruenceChain } from './equality.js';
import type { Step, Writer } from './writer.js';

/** An instance of an array axiom: `term` equals `other`, unless the `escape` holds. */
interface Axiom {
  readonly term: Term;
  readonly other: Term;
  readonly escape?: Term;
}

/** The index that an extensionality lemma has made up, and the `diff` that it stands for. */
export function witnessIn(clause: readonly Term[], { terms }: Writer): [index: Term, diff: Term] | undefined {
  const equality = clause.find(({ operator }) => operator === EQ);
  const reads = clause.find(({ operator }) => operator === NOT)?.args[0].args;
  if (clause.length !== 2 || !equality || reads?.length !== 2) return undefined;
  const index = reads[0].args[1];
  const isRead = ({ operator, args }: Term): boolean =>
    operator === SELECT && args[1] === index && equality.args.includes(args[0]);
  return reads.every(isRead) && index.operator.spec.isFresh ? [index, terms.apply(DIFF, equality.args)] : undefined;
}

/**
 * Justifies the lemmas of the array theory. One follows an element along a path of stores and equalities, at one index:
 * given the axioms for that index, congruence does the rest.
 */
export class ArrayProver {
  private readonly written = new Map<Term, Step>();

  constructor(
    private readonly writer: Writer,
    private readonly budget: Budget,
  ) {}

  prove(clause: readonly Term[]): Step | undefined {
    const { writer } = this;
    const { terms } = writer;
    const witness = witnessIn(clause, writer);
    if (witness && writer.aliases.get(witness[0]) === witness[1]) return writer.step('array', clause, [witness[1]]);
    const atoms = clause.map((formula) => (formula.operator === NOT ? formula.args[0] : formula));
    const all = [
      ...subterms(
        atoms.flatMap((atom) => (atom.operator === EQ ? atom.args : [atom])),
        argumentsOf,
      ),
    ];
    const arrays = all.filter((term) => term.operator === STORE || isConstArray(term));
    for (const axioms of this.axiomSets(clause, all, arrays)) {
      this.budget.enforce(all.length);
      const premises = axioms.map(({ term, other }) => terms.not(terms.eq(term, other)));
      const chain = congruenceChain(clause.concat(premises), terms);
      if (!chain) continue;
      const steps = axioms.map((axiom) => this.write(axiom));
      steps.push(writer.step('congruence', clause.concat(premises), chain));
      return writer.step('rup', clause, steps);
    }
    return undefined;
  }

  /** The axioms for each index that the lemma may be about. The likeliest come first. */
  private *axiomSets(clause: readonly Term[], all: readonly Term[], arrays: readonly Term[]): Generator<Axiom[]> {
    const { terms } = this.writer;
    const members = new Set([terms.false, ...clause]);
    const sides = clause.flatMap((formula) => (formula.operator === NOT ? formula.args[0] : formula).args);
    const indicesOf = (among: readonly Term[]): Term[] =>
      among.flatMap(({ operator, args }) => (operator === SELECT || operator === STORE ? [args[1]] : []));
    const anyIndices = arrays.map((array) => terms.apply(DIFF, [array, array]));
    for (const index of new Set([...indicesOf(sides), ...sides, ...indicesOf(all), ...anyIndices])) {
      const indexed = arrays.filter(({ sort }) => sort.parameters[0] === index.sort);
      if (indexed.length === 0) continue;
      yield indexed.flatMap((array): Axiom[] => {
        if (array.operator !== STORE) return [{ term: select(terms, array, index), other: array.args[0] }];
        const [base, written, element] = array.args;
        const escape = terms.eq(index, written);
        const own = { term: select(terms, array, written), other: element };
        if (members.has(escape))
          return [{ term: select(terms, array, index), other: select(terms, base, index), escape }];
        return written === index || members.has(terms.not(escape)) ? [own] : [];
      });
    }
    const defaultOf = (array: Term): Term => terms.apply(DEFAULT, [array]);
    yield arrays
      .filter(({ sort }) => sort.parameters[0].domain?.isInfinite)
      .map((array) => ({
        term: defaultOf(array),
        other: array.operator === STORE ? defaultOf(array.args[0]) : array.args[0],
      }));
  }

  private write({ term, other, escape }: Axiom): Step {
    const { writer, written } = this;
    const equality = writer.terms.eq(term, other);
    if (!written.has(term)) written.set(term, writer.step('array', escape ? [escape, equality] : [equality], [term]));
    return written.get(term)!;
  }
}
