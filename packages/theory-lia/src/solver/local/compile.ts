import { AND, BOOL, type Budget, DISTINCT, ITE, NOT, OR, type Task, type Term, isUnknown, walking } from '@dpllt/core';
import { LE, LinearSum } from '@dpllt/theory-arith';
import type { Domain } from '../../simplify/domains.js';
import { Circuit, LANES, type Row, TRUE, type Wire, ZERO } from './circuit.js';
import { ALL_INTEGERS, TRUTH_VALUES, windowOf } from './windows.js';

/** An unknown without a definition, and its wire or row. */
export interface Input {
  readonly unknown: Term;
  readonly isWire: boolean;
  readonly place: number;
  readonly domain: Domain;
}

type Summand = readonly [row: Row, factor: number];

/** Turns formulas over truth values and linear integer terms into a circuit. A defined unknown stands for its value. */
export class Compiler {
  readonly circuit = new Circuit();
  readonly inputs: Input[] = [];
  /** The wires of formulas and the rows of leaves. A sum is visited, but gets its row only when that is needed. */
  private readonly places = new Map<Term, number>();

  constructor(
    private readonly definitions: ReadonlyMap<Term, Term>,
    private readonly domains: ReadonlyMap<Term, Domain>,
  ) {}

  /** Makes the gates for the formulas. */
  compile(formulas: readonly Term[], budget: Budget): Task<void> {
    const { definitions, places } = this;
    return walking(
      formulas,
      (term) => places.has(term),
      (term) => places.set(term, this.placeOf(term)),
      (term) => (definitions.has(term) ? [definitions.get(term)!] : term.args),
      budget,
    );
  }

  /** How far a compiled formula is from holding: by how much a limit is passed, or how many conjuncts its best disjunct lacks. */
  violationOf(formula: Term): Row {
    const { circuit, places } = this;
    const holds = places.get(formula)!;
    const { operator, args } = formula;
    if (operator === LE) return circuit.select(holds, ZERO, this.rowOf(LinearSum.difference(args[0], args[1])));
    if (operator !== OR || args.some((disjunct) => disjunct.operator !== AND)) return this.countFalse([formula]);
    const lacking = args.map((disjunct) => this.countFalse(disjunct.args));
    return lacking.reduce((a, b) => circuit.select(circuit.atMost(a, b, 0), a, b));
  }

  private countFalse(formulas: readonly Term[]): Row {
    const { circuit, places } = this;
    const isFalse = (formula: Term): Row => circuit.select(places.get(formula)!, ZERO, circuit.constant(1));
    return formulas.reduce((count, formula) => circuit.sum(count, isFalse(formula), 1), ZERO);
  }

  private placeOf(term: Term): number {
    const { circuit, places } = this;
    const { operator, args, sort } = term;
    if (this.definitions.has(term)) return this.rowOf(LinearSum.of(this.definitions.get(term)!));
    if (isUnknown(term)) return this.addInput(term);
    if (sort === BOOL) return this.wireOf(term);
    if (operator !== ITE) return ZERO;
    return circuit.select(places.get(args[0])!, this.rowOf(LinearSum.of(args[1])), this.rowOf(LinearSum.of(args[2])));
  }

  private addInput(unknown: Term): number {
    const isWire = unknown.sort === BOOL;
    const domain = isWire ? TRUTH_VALUES : (this.domains.get(unknown) ?? ALL_INTEGERS);
    const place = isWire ? this.circuit.newWire() : this.circuit.newRow(windowOf(domain, LANES - 1));
    this.inputs.push({ unknown, isWire, place, domain });
    return place;
  }

  private wireOf({ operator, args, value }: Term): Wire {
    const { circuit } = this;
    if (value !== undefined) return value ? TRUE : TRUE ^ 1;
    if (operator === LE) return this.atMost(LinearSum.difference(args[0], args[1]), 0);
    const wires = args.map((arg) => this.places.get(arg)!);
    if (operator === NOT) return wires[0] ^ 1;
    if (operator === AND) return circuit.all(wires);
    if (operator === OR) return circuit.some(wires);
    if (operator === ITE) return this.choose(wires[0], wires[1], wires[2]);
    if (operator !== DISTINCT) return this.equal(args[0], args[1]);
    return circuit.all(args.flatMap((left, i) => args.slice(0, i).map((right) => this.equal(left, right) ^ 1)));
  }

  private choose(condition: Wire, then: Wire, otherwise: Wire): Wire {
    const { circuit } = this;
    return circuit.some([circuit.all([condition, then]), circuit.all([condition ^ 1, otherwise])]);
  }

  private equal(left: Term, right: Term): Wire {
    const { places } = this;
    if (left.sort === BOOL) return this.choose(places.get(left)!, places.get(right)!, places.get(right)! ^ 1);
    const difference = LinearSum.difference(left, right);
    return this.circuit.all([this.atMost(difference, 0), this.atMost(difference, -1) ^ 1]);
  }

  private atMost(sum: LinearSum, limit: number): Wire {
    const summands = this.summandsOf(sum);
    const positive = summands.filter(([, factor]) => factor > 0);
    const negative = summands.filter(([, factor]) => factor < 0).map(([row, factor]): Summand => [row, -factor]);
    return this.circuit.atMost(this.total(positive), this.total(negative), limit - sum.constant.toNumber());
  }

  private rowOf(sum: LinearSum): Row {
    const total = this.total(this.summandsOf(sum));
    return sum.constant.isZero() ? total : this.circuit.sum(total, this.circuit.constant(sum.constant.toNumber()), 1);
  }

  /** In the order of their rows, so that equal computations on different unknowns become the same gates. */
  private summandsOf({ coefficients }: LinearSum): Summand[] {
    const summands = [...coefficients].map(([leaf, factor]): Summand => [this.places.get(leaf)!, factor.toNumber()]);
    return summands.sort((a, b) => a[0] - b[0]);
  }

  private total(summands: readonly Summand[]): Row {
    return summands.reduce((total, [row, factor]) => this.circuit.sum(total, row, factor), ZERO);
  }
}
