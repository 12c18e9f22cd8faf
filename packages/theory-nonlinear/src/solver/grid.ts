import { BOOL, type Host, type Model, Rational, type Subsolver, type Task, type Term, TermStore } from '@dpllt/core';
import { conjunctsOf, fold, subterms } from '@dpllt/core';
import { INT, Irrational, LinearSum, REAL, factorsOf, isOpenDivision, isProduct } from '@dpllt/theory-arith';
import { scale, sum, toReal } from '@dpllt/theory-arith';
import { Exhausted, Meter } from '../algebra/meter.js';
import { comparisonOf } from '../language/comparison.js';
import type { Interval } from './interval.js';
import { Propagation } from './propagation.js';

const MAX_BITS = 16;
/** A division becomes one case for each value of its divisor. */
const MAX_DIVISOR_BITS = 5;
/** The effort after which the coarsest grid is left for the next. Each later one gets twice as much. */
const FIRST_PATIENCE = 400_000;
const EFFORT = { term: 25, tick: 0.01, pivot: 30, conflict: 30 };
const POLLS_PER_READING = 8;

/** The values start + k · step, for 0 <= k < 2^bits. */
interface Axis {
  readonly start: Rational;
  readonly step: Rational;
  readonly bits: number;
}

/**
 * A growing search for small solutions (after Borralleras and others, "SAT Modulo Linear Arithmetic for Solving
 * Polynomial Constraints"). All factors of each product but one are confined to a few values near 0, and written in
 * binary. That leaves a linear problem, which a subsolver decides; if it has no solution, the grid gets one more bit.
 */
export class GridSearch {
  isOver: boolean;
  private readonly terms = new TermStore();
  private readonly formulas: readonly Term[];
  private readonly size: number;
  /** The factors to confine, each with its known bounds. */
  private readonly confined = new Map<Term, Interval>();
  private readonly divisors: ReadonlySet<Term>;
  private bits = 0;
  private stage: { solver: Subsolver; spent: number } | undefined = undefined;

  constructor(private readonly host: Host) {
    this.formulas = host.assertions().map((formula) => this.terms.adopt(formula));
    const all = [...subterms(this.formulas)];
    this.size = all.length;
    this.divisors = new Set(all.filter(isOpenDivision).map(({ args }) => args[1]));
    this.isOver = all.some(({ operator, value }) => operator.spec.isBinder || value instanceof Irrational);
    if (!this.isOver) this.chooseFactors(all.filter(isProduct));
  }

  /** Goes on until the meter's allowance is spent. */
  *advance(meter: Meter): Task<Model | undefined> {
    const { budget } = this.host;
    const stage = (this.stage ??= { solver: this.nextProblem(), spent: 0 });
    const isNew = stage.spent === 0;
    const start = stage.spent;
    const isSpent = (): boolean => effortOf(stage.solver) - start > meter.allowance;
    let polls = 0;
    const shouldAbort = (): string | undefined => {
      budget.enforce();
      return ++polls % POLLS_PER_READING === 0 && isSpent() ? 'its turn is over' : undefined;
    };
    const outcome = yield* stage.solver.checking([], { ...budget.nested(), shouldAbort });
    budget.enforce();
    if (outcome.status === 'sat') return outcome.model;
    const isCutShort = outcome.status === 'unknown' && isSpent();
    stage.spent = effortOf(stage.solver);
    meter.spent += stage.spent - start + (isNew ? 300 + EFFORT.term * this.size * this.bits : 0);
    if (isCutShort && stage.spent < FIRST_PATIENCE * 2 ** (this.bits - 1)) throw new Exhausted();
    this.stage = undefined;
    const isComplete = (factor: Term): boolean => this.axisOf(factor).bits < this.bits;
    this.isOver = this.bits >= MAX_BITS || [...this.confined.keys()].every(isComplete);
    return undefined;
  }

  /** Greedily: narrow factors first, as they lose least by it, and then those that many products have. */
  private chooseFactors(products: readonly Term[]): void {
    const facts = conjunctsOf(this.formulas, this.terms).flatMap((formula) => comparisonOf(formula) ?? []);
    const factorings = products.map((term) => {
      const [left, right] = term.args.map((factor) => ({ term: factor, sum: LinearSum.of(factor) }));
      return { term, left, right, expansion: undefined };
    });
    const meter = new Meter(Infinity, this.host.budget);
    const known = new Propagation(
      facts.map((fact) => ({ ...fact, literals: [] })),
      factorings,
      meter,
    );
    const lists = products.map((product) => factorsOf(product).factors);
    const uses = new Map<Term, number>();
    for (const factor of lists.flat()) uses.set(factor, (uses.get(factor) ?? 0) + 1);
    const widthOf = (factor: Term): number => {
      const [lower, upper] = known.intervalOf(factor);
      if (this.confined.has(factor)) return 0;
      return factor.sort !== INT ? 2e9 : lower && upper ? Math.min(upper.value.sub(lower.value).toNumber(), 1e9) : 1e9;
    };
    const confine = (factor: Term): unknown => this.confined.set(factor, known.intervalOf(factor));
    this.divisors.forEach(confine);
    for (const factors of lists) {
      factors.sort((a, b) => widthOf(a) - widthOf(b) || uses.get(b)! - uses.get(a)! || a.id - b.id);
      factors.slice(0, -1).forEach(confine);
    }
  }

  /** The values nearest to 0 within a factor's bounds. Every other bit of a Real goes to make its steps finer. */
  private axisOf(factor: Term): Axis {
    const [lower, upper] = this.confined.get(factor)!;
    let bits = Math.min(this.bits, this.divisors.has(factor) ? MAX_DIVISOR_BITS : MAX_BITS);
    const step = Rational.of(1, factor.sort === INT ? 1 : 2 ** ((bits - 1) >> 1));
    const first = lower && lower.value.div(step).ceil();
    const last = upper && upper.value.div(step).floor();
    if (first && last) bits = Math.min(bits, Math.ceil(Math.log2(Math.max(1, last.sub(first).toNumber() + 1))));
    const span = Rational.of(2 ** bits - 1);
    let start = span.div(Rational.of(-2)).ceil();
    if (last && start.add(span).compare(last) > 0) start = last.sub(span);
    if (first && start.compare(first) < 0) start = first;
    return { start: start.mul(step), step, bits };
  }

  private nextProblem(): Subsolver {
    const { terms } = this;
    this.bits++;
    const digits = new Map<Term, { axis: Axis; flags: Term[] }>();
    for (const factor of this.confined.keys()) {
      const axis = this.axisOf(factor);
      digits.set(factor, { axis, flags: Array.from({ length: axis.bits }, () => terms.fresh('bit', BOOL)) });
    }
    const zeroOf = ({ sort }: Term): Term => terms.value(Rational.ZERO, sort);
    const times = (factor: Term, term: Term): Term => {
      const { axis, flags } = digits.get(factor)!;
      const other = factor.sort === REAL ? toReal(term, terms) : term;
      const parts = flags.map((flag, i) =>
        scale(axis.step.mul(Rational.of(2 ** i)), terms.ite(flag, other, zeroOf(other)), terms),
      );
      return sum([scale(axis.start, other, terms), ...parts], terms);
    };
    const one = terms.value(Rational.ONE, INT);
    const linear = new Map<Term, Term>();
    const linearise = (term: Term, args: Term[]): Term => {
      if (isOpenDivision(term)) return byCases(term, args, digits.get(term.args[1])!.axis, terms);
      if (!isProduct(term)) return terms.rebuild(term, args);
      const { coefficient, factors } = factorsOf(term);
      const free = factors.find((factor) => !digits.has(factor));
      const product = factors.reduce(
        (rest, each) => (each === free ? rest : times(each, rest)),
        free ? linear.get(free)! : one,
      );
      return scale(coefficient, term.sort === REAL ? toReal(product, terms) : product, terms);
    };
    const solver = this.host.subsolver();
    for (const formula of this.formulas) solver.assert(fold(formula, linearise, linear));
    for (const factor of digits.keys()) solver.assert(terms.eq(linear.get(factor)!, times(factor, one)));
    return solver;
  }
}

function byCases({ operator }: Term, [dividend, divisor]: readonly Term[], axis: Axis, terms: TermStore): Term {
  const values = Array.from({ length: 2 ** axis.bits }, (_, k) =>
    terms.value(axis.start.add(axis.step.mul(Rational.of(k))), divisor.sort),
  );
  const by = (value: Term): Term => terms.apply(operator, [dividend, value]);
  return values.slice(1).reduce((rest, value) => terms.ite(terms.eq(divisor, value), by(value), rest), by(values[0]));
}

function effortOf(solver: Subsolver): number {
  const { ticks = 0, domainWork = 0, pivots = 0, conflicts = 0 } = solver.statistics();
  return 1 + EFFORT.tick * (ticks + domainWork) + EFFORT.pivot * pivots + EFFORT.conflict * conflicts;
}
