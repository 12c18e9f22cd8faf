import { type Literal, Rational, type Term } from '@dpllt/core';
import { INT, LinearSum, isLeaf } from '@dpllt/theory-arith';
import type { Meter } from '../algebra/meter.js';
import { type Comparison, NEGATIVE, POSITIVE, ZERO } from '../language/comparison.js';
import { ENDS, type End, type Interval, type Limit, inverted, isTighter, productLimit } from './interval.js';
import { rootLimit, rounded } from './interval.js';
import type { Operand, Product } from './products.js';
import type { Fact } from './relevance.js';
import type { Round } from './round.js';

const SWEEPS = 5;
/** Limits that grow past this are running away. */
const LARGEST = 2 ** 200;

/** A leaf, or a sum that is a factor. */
interface Node {
  readonly sum: LinearSum;
  readonly isInteger: boolean;
  readonly bounds: [Bound | undefined, Bound | undefined];
}

/** A limit on a node, and what it follows from. */
interface Bound extends Limit {
  readonly node: Node;
  readonly end: End;
  readonly premises: readonly Bound[];
  readonly literals: readonly Literal[];
}

/** constant + Σ coefficient · node <= 0, or < 0. */
interface Row {
  readonly entries: readonly (readonly [Node, Rational])[];
  readonly constant: Rational;
  readonly isStrict: boolean;
  readonly literals: readonly Literal[];
}

type Triple = readonly [product: Node, left: Node, right: Node];

/** What propagation needs to know of a product. */
export type Factoring = Pick<Product, 'term' | 'expansion'> & Record<'left' | 'right', Omit<Operand, 'bounds'>>;

/** Interval propagation through sums and products, in both directions. Each step can be made a lemma. */
export class Propagation {
  private readonly nodes = new Map<Term, Node>();
  private readonly rows: Row[] = [];
  private readonly triples: Triple[] = [];
  /** A node whose bounds have crossed. */
  private empty: Node | undefined = undefined;
  private changes = 0;

  constructor(facts: readonly Omit<Fact, 'polynomial'>[], products: readonly Factoring[], meter: Meter) {
    for (const fact of facts) this.addRows(fact, fact.literals);
    for (const { term, left, right, expansion } of products) {
      const product = this.nodeOf(term);
      this.triples.push([product, this.nodeOf(left.term, left.sum), this.nodeOf(right.term, right.sum)]);
      if (expansion) this.addRows({ sum: expansion, signs: ZERO }, [], product);
    }
    for (let sweep = 0, before = -1; sweep < SWEEPS && this.changes > before && !this.empty; sweep++) {
      before = this.changes;
      for (const row of this.rows) {
        meter.spend(1 + row.entries.length);
        this.throughRow(row);
      }
      for (const triple of this.triples) {
        meter.spend(15);
        this.throughProduct(triple);
      }
    }
  }

  intervalOf(term: Term): Interval {
    return this.nodes.get(term)?.bounds ?? [undefined, undefined];
  }

  /** Adds the steps to a contradiction, or else to the bounds on products and factors that the values break. */
  refute(round: Round, limit: number): void {
    const isBroken = (bound: Bound): boolean => !round.holds(comparisonOf(bound));
    const done = new Set<Bound>();
    const bounds = this.empty?.bounds ?? this.triples.flat().flatMap((node) => node.bounds);
    for (const goal of bounds) {
      if (!goal || (!this.empty && (round.lemmaCount >= limit || !isBroken(goal)))) continue;
      for (const pending = [goal]; pending.length > 0;) {
        const bound = pending.pop()!;
        if (done.has(bound)) continue;
        done.add(bound);
        pending.push(...bound.premises);
        round.imply(bound.premises.map(comparisonOf), comparisonOf(bound), bound.literals);
      }
    }
  }

  private nodeOf(term: Term, sum?: LinearSum): Node {
    const known = this.nodes.get(term);
    if (known) return known;
    const isOwnLeaf = !sum || (isLeaf(term) && sum.coefficients.has(term));
    const node: Node = { sum: sum ?? LinearSum.of(term), isInteger: term.sort === INT, bounds: [undefined, undefined] };
    this.nodes.set(term, node);
    if (!isOwnLeaf) this.addRows({ sum, signs: ZERO }, [], node);
    return node;
  }

  /** For a comparison of the sum with 0, or with a node. */
  private addRows({ sum, signs }: Comparison, literals: readonly Literal[], other?: Node): void {
    const entries = Array.from(sum.coefficients, ([leaf, rate]) => [this.nodeOf(leaf), rate] as const);
    if (other) entries.push([other, Rational.MINUS_ONE]);
    const isStrict = !(signs & ZERO);
    if (!(signs & POSITIVE)) this.rows.push({ entries, constant: sum.constant, isStrict, literals });
    if (signs & NEGATIVE) return;
    const negated = entries.map(([node, rate]) => [node, rate.neg()] as const);
    this.rows.push({ entries: negated, constant: sum.constant.neg(), isStrict, literals });
  }

  private throughRow({ entries, constant, isStrict, literals }: Row): void {
    const least = entries.map(([node, rate]) => node.bounds[rate.sign() > 0 ? 0 : 1]);
    const open = least.indexOf(undefined);
    if (open !== least.lastIndexOf(undefined)) return;
    const total = least.reduce((sum, bound, i) => (bound ? sum.add(bound.value.mul(entries[i][1])) : sum), constant);
    const strictCount = least.filter((bound) => bound?.isStrict).length;
    entries.forEach(([node, rate], i) => {
      if (open >= 0 && i !== open) return;
      const value = (least[i]?.value ?? Rational.ZERO).sub(total.div(rate));
      const limit = { value, isStrict: isStrict || strictCount > (least[i]?.isStrict ? 1 : 0) };
      this.tighten(node, rate.sign() > 0 ? 1 : 0, limit, () => least.filter((_, j) => j !== i), literals);
    });
  }

  private throughProduct([product, left, right]: Triple): void {
    const quotientLimit = (dividend: Interval, divisor: Interval, end: End): Limit | undefined => {
      const inverse = inverted(divisor);
      return inverse && productLimit(dividend, inverse, end);
    };
    if (left === right) this.tighten(product, 0, { value: Rational.ZERO, isStrict: false }, () => []);
    for (const end of ENDS) {
      this.derive(product, end, left, right, productLimit);
      if (left === right) {
        this.derive(left, end, product, left, limitFromSquare);
      } else {
        this.derive(left, end, product, right, quotientLimit);
        this.derive(right, end, product, left, quotientLimit);
      }
    }
  }

  /** Applies a rule to the intervals of two nodes, and blames only the bounds without which it would give less. */
  private derive(node: Node, end: End, a: Node, b: Node, rule: typeof productLimit): void {
    const apply = ([p, q, r, s]: readonly (Bound | undefined)[]): Limit | undefined => rule([p, q], [r, s], end);
    const all = [...a.bounds, ...b.bounds];
    const limit = this.empty ? undefined : apply(all);
    if (!limit) return;
    this.tighten(node, end, limit, () =>
      all.reduce((needed, _, i) => {
        const fewer = needed.with(i, undefined);
        return isTighter(limit, apply(fewer), end) ? needed : fewer;
      }, all),
    );
  }

  private tighten(
    node: Node,
    end: End,
    exact: Limit,
    blame: () => readonly (Bound | undefined)[],
    literals: readonly Literal[] = [],
  ): void {
    const limit = rounded(exact, end, node.isInteger);
    if (this.empty || !isTighter(limit, node.bounds[end], end) || Math.abs(limit.value.toNumber()) > LARGEST) return;
    node.bounds[end] = { ...limit, node, end, premises: blame().filter((bound) => bound !== undefined), literals };
    this.changes++;
    const [lower, upper] = node.bounds;
    const order = lower && upper ? lower.value.compare(upper.value) : -1;
    if (order > 0 || (order === 0 && (lower!.isStrict || upper!.isStrict))) this.empty = node;
  }
}

/** A number is no further from 0 than the root of its square's upper end; if its sign is known, no nearer than the other. */
function limitFromSquare([least, most]: Interval, base: Interval, end: End): Limit | undefined {
  const mirrored = (limit: Limit): Limit => ({ ...limit, value: limit.value.neg() });
  const isOneSided = base[end] !== undefined && base[end].value.sign() * (end === 0 ? 1 : -1) >= 0;
  if (isOneSided && least && least.value.sign() >= 0)
    return end === 0 ? rootLimit(least, 0) : mirrored(rootLimit(least, 0));
  if (!most || most.value.sign() < 0) return undefined;
  return end === 0 ? mirrored(rootLimit(most, 1)) : rootLimit(most, 1);
}

function comparisonOf({ node, end, value, isStrict }: Bound): Comparison {
  const sum = new LinearSum(value.neg()).addSum(node.sum, Rational.ONE);
  return { sum, signs: (end === 0 ? POSITIVE : NEGATIVE) | (isStrict ? 0 : ZERO) };
}
