import { AND, BOOL, EQ, ITE, Rational, type Term, type TermStore, junction } from '@dpllt/core';
import { INT, LE, LinearSum } from '@dpllt/theory-arith';
import { Diagram, type Ladder, scaled } from './diagram.js';
import { digitsOf } from './digits.js';
import type { Domain } from './domains.js';

/** An unknown with more values is written in binary. */
export const MAX_LADDER = 64;
const MAX_ITE_VALUES = 256;
/** The edges of the diagrams for one term, and for each value of a summand. Past these, arithmetic does better. */
const MAX_EDGES_PER_TERM = 60_000;
const MAX_EDGES_PER_VALUE = 200;

/** Thrown when the formulas would grow too large. */
export class TooLarge extends Error {}

/** Turns comparisons of integers with finite domains into Boolean formulas. */
export class BooleanEncoding {
  /** What the new propositions must satisfy. */
  readonly axioms: Term[] = [];
  /** The size of all diagrams so far. */
  edges = 0;
  /** Each leaf is the sum of its ladders. */
  private readonly ladders = new Map<Term, readonly Ladder[]>();
  /** For the term in hand: the edges made, and the values of its summands. */
  private termEdges = 0;
  private termValues = 0;

  constructor(
    private readonly terms: TermStore,
    private readonly maxEdges: number,
  ) {}

  /** Gives an unknown its propositions, and returns its value in them. The assertions must imply the domain. */
  declare(unknown: Term, { least, most, listed }: Domain): Term {
    const range = (): number[] => Array.from({ length: Math.max(1, most - least + 1) }, (_, i) => least + i);
    const ladders: Ladder[] = [];
    if (listed || most - least < MAX_LADDER) ladders.push(this.freshLadder(listed ?? range()));
    else {
      ladders.push(this.freshLadder([least]));
      for (let weight = 1; weight <= most - least; weight *= 2) ladders.push(this.freshLadder([0, weight]));
    }
    this.ladders.set(unknown, ladders);
    const number = (value: number): Term => this.terms.value(Rational.from(value), INT);
    const sum = new LinearSum();
    for (const { values, atLeast } of ladders) {
      let choice = number(values[0]);
      for (let i = 1; i < values.length; i++) choice = this.terms.ite(atLeast[i], number(values[i]), choice);
      sum.addTerm(choice, Rational.ONE);
    }
    return sum.toTerm(INT, this.terms);
  }

  /** Call it on each term after its arguments. Returns a formula's replacement; `resultOf` knows the earlier ones. */
  visit(term: Term, resultOf: (formula: Term) => Term): Term {
    const { operator, args, sort } = term;
    this.termEdges = this.termValues = 0;
    if (sort === INT) {
      if (operator === ITE) this.ladders.set(term, [this.ladderOfIte(resultOf(args[0]), args[1], args[2])]);
      return term;
    }
    if (args[0]?.sort !== INT) return this.terms.rebuild(term, args.map(resultOf));
    if (operator === LE) return this.atMost(this.diagramOf(LinearSum.difference(args[0], args[1])), 0);
    if (operator === EQ) return this.equal(args[0], args[1]);
    const pairs = args.flatMap((left, i) => args.slice(0, i).map((right) => this.terms.not(this.equal(left, right))));
    return junction(AND, pairs, this.terms);
  }

  private freshLadder(values: readonly number[]): Ladder {
    const { terms } = this;
    const atLeast = values.map((_, i) => (i === 0 ? terms.true : terms.fresh('step', BOOL)));
    for (let i = 2; i < values.length; i++) this.axioms.push(terms.implies(atLeast[i], atLeast[i - 1]));
    return { values, atLeast };
  }

  private ladderOfIte(condition: Term, then: Term, otherwise: Term): Ladder {
    const { terms } = this;
    const branches = [then, otherwise].map((branch) => this.summandsOf(LinearSum.of(branch)));
    const values = [...new Set(branches.flatMap(valuesOf))].sort((a, b) => a - b);
    if (values.length > MAX_ITE_VALUES || !this.spend(values.length)) throw new TooLarge();
    const [first, second] = branches.map((summands) => new Diagram(summands, terms));
    const atLeast = values.map((value) =>
      terms.not(terms.ite(condition, this.atMost(first, value - 1), this.atMost(second, value - 1))),
    );
    return { values, atLeast: atLeast.with(0, terms.true) };
  }

  private equal(left: Term, right: Term): Term {
    const { terms } = this;
    const sum = left.value === undefined ? LinearSum.difference(left, right) : LinearSum.difference(right, left);
    const halves = digitsOf(this.summandsOf(sum), terms).flatMap((summands) => {
      const diagram = new Diagram(summands, terms);
      return [this.atMost(diagram, 0), terms.not(this.atMost(diagram, -1))];
    });
    return junction(AND, halves, terms);
  }

  private atMost(diagram: Diagram, limit: number): Term {
    const formula = diagram.atMost(limit, this.spend);
    if (!formula) throw new TooLarge();
    return formula;
  }

  private readonly spend = (edges: number): boolean => {
    this.edges += edges;
    this.termEdges += edges;
    return (
      this.edges <= this.maxEdges &&
      this.termEdges <= Math.min(MAX_EDGES_PER_TERM, MAX_EDGES_PER_VALUE * this.termValues)
    );
  };

  private diagramOf(sum: LinearSum): Diagram {
    return new Diagram(this.summandsOf(sum), this.terms);
  }

  private summandsOf({ constant, coefficients }: LinearSum): Ladder[] {
    const summands: Ladder[] = [{ values: [constant.toNumber()], atLeast: [this.terms.true] }];
    for (const [leaf, coefficient] of coefficients) {
      for (const ladder of this.ladders.get(leaf)!) summands.push(scaled(ladder, coefficient.toNumber(), this.terms));
    }
    for (const { values } of summands) this.termValues += values.length;
    const magnitude = summands.reduce((sum, { values }) => sum + Math.abs(values[0]) + Math.abs(values.at(-1)!), 0);
    if (!(magnitude < 2 ** 50)) throw new TooLarge();
    return summands;
  }
}

function valuesOf(summands: readonly Ladder[]): number[] {
  let totals = [0];
  for (const { values } of summands) {
    totals = [...new Set(totals.flatMap((total) => values.map((value) => total + value)))];
    if (totals.length > MAX_ITE_VALUES) throw new TooLarge();
  }
  return totals;
}
