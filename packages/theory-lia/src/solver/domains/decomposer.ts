import { type Literal, Rational, type Term, negate } from '@dpllt/core';
import { LinearSum, isAtMostZero } from '@dpllt/theory-arith';
import type { Atoms } from './atoms.js';
import { Diagram, type Node } from './diagram.js';
import type { Network } from './network.js';
import { MAX_MAGNITUDE, type Side } from './trail.js';
import type { Variables } from './variables.js';

/** A term of a diagram has at most this many values. */
const MAX_VALUES = 64;
const MIN_TERMS = 4;
/** A sum may get this many edges for each time that it has been asked to explain itself, and for each value of a term. */
const EDGES = { perExplanation: 2, perValue: 50 };

/** A sum over sides with few values, and the bounds at the root that make it so. */
interface Flattened {
  readonly terms: [side: Side, weight: number][];
  readonly constant: number;
  readonly bounded: Side[];
}

/**
 * Gives a sum literals for its partial sums, once explaining it has cost more than they would (Abío and Stuckey, "Conflict
 * Directed Lazy Decomposition"). They propagate no more, but a clause about a partial sum can stand for exponentially
 * many about its terms, as when numbers are written in binary.
 */
export class Decomposer {
  /** The sums that have a diagram, with the literals on which it rests. */
  private readonly done = new Map<Side, readonly Literal[]>();

  constructor(
    private readonly network: Network,
    private readonly variables: Variables,
    private readonly atoms: Atoms,
  ) {}

  /** At the root. */
  run(objective: Side | undefined): void {
    const { variables } = this;
    const { trail } = this.network;
    let definitions: Map<Side, Side> | undefined;
    for (const sum of variables.sums) {
      const halves = variables.halvesOf(sum);
      const allowance = EDGES.perExplanation * (halves[0].explanations + halves[1].explanations);
      if (allowance < 10 * halves[0].sides.length || trail.isReal[sum >> 1] || sum >> 1 === (objective ?? -1) >> 1)
        continue;
      if (this.done.get(sum)?.every((literal) => trail.isTrue(literal))) continue;
      const flattened = this.flatten(sum, (definitions ??= this.findDefinitions()));
      if (flattened && flattened.terms.length >= MIN_TERMS) this.decompose(sum, flattened, allowance);
    }
  }

  private isWide(side: Side): boolean {
    const { trail } = this.network;
    return trail.most(side) - trail.least[side] >= MAX_VALUES;
  }

  /** For each wide side that is the one such term of a fixed sum, with weight 1: that sum. */
  private findDefinitions(): Map<Side, Side> {
    const definitions = new Map<Side, Side>();
    for (const sum of this.variables.sums) {
      if (!this.network.trail.isFixed(sum) || this.network.trail.isReal[sum >> 1]) continue;
      const { sides, weights } = this.variables.formOf(sum);
      const wide = sides.filter((side) => this.isWide(side));
      if (wide.length === 1 && weights[sides.indexOf(wide[0])] === 1)
        definitions.set(wide[0], sum).set(wide[0] ^ 1, sum ^ 1);
    }
    return definitions;
  }

  private flatten(sum: Side, definitions: ReadonlyMap<Side, Side>): Flattened | undefined {
    const { trail } = this.network;
    const merged = new Map<Side, number>();
    const bounded: Side[] = [];
    let [constant, magnitude] = [0, 0];
    const add = (total: Side, factor: number): void => {
      const { sides, weights } = this.variables.formOf(total);
      sides.forEach((side, i) => {
        merged.set(side & ~1, (merged.get(side & ~1) ?? 0) + (side & 1 ? -factor : factor) * weights[i]);
        magnitude +=
          Math.abs(factor) * weights[i] * (1 + Math.max(Math.abs(trail.least[side]), Math.abs(trail.most(side))));
      });
    };
    add(sum, 1);
    for (const [side, weight] of [...merged].filter(([term]) => this.isWide(term))) {
      const definition = definitions.get(side);
      if (definition === undefined) return undefined;
      add(definition, -weight);
      constant += weight * trail.least[definition];
      bounded.push(definition);
    }
    const terms = [...merged]
      .filter(([, weight]) => weight !== 0)
      .map(([side, weight]): [Side, number] => [side ^ Number(weight < 0), Math.abs(weight)]);
    terms.sort((a, b) => b[1] - a[1]);
    return magnitude < MAX_MAGNITUDE
      ? { terms, constant, bounded: bounded.concat(terms.map(([side]) => side)) }
      : undefined;
  }

  private decompose(sum: Side, { terms, constant, bounded }: Flattened, allowance: number): void {
    const { atoms } = this;
    const { trail, thresholds, explainer, host } = this.network;
    const ranges = terms.map(([side]) =>
      Array.from({ length: trail.most(side) - trail.least[side] + 1 }, (_, i) => trail.least[side] + i),
    );
    const values = ranges.map((range, level) => range.map((value) => value * terms[level][1]));
    const diagram = new Diagram(values, Math.min(allowance, EDGES.perValue * ranges.flat().length));
    const tops = thresholds.ranksOf(sum).map((rank) => diagram.atMost(rank - 1 - constant));
    trail.work += 10 * diagram.nodes.length;
    if (tops.includes(undefined)) return;

    const literals = new Map<Node, Literal>();
    const literalOf = (node: Node): Literal => literals.get(node) ?? atoms.truth ^ Number(node.to < Infinity);
    for (const node of diagram.nodes) {
      const literal = host.newLiteral(() => this.describe(terms.slice(node.level), node.to));
      const [side] = terms[node.level];
      literals.set(node, literal);
      node.children.forEach((child, i, children) => {
        const value = ranges[node.level][i];
        const isBelow = i === 0 ? [] : [negate(atoms.atLeast(side, value))];
        const isAbove = i === children.length - 1 ? [] : [atoms.atLeast(side, value + 1)];
        if (child !== children[i - 1]) atoms.addClause([negate(literal), ...isBelow, literalOf(child)]);
        if (child !== children[i + 1]) atoms.addClause([literal, ...isAbove, negate(literalOf(child))]);
      });
    }
    const reason = explainer.gather(trail.size, (premises) => {
      for (const side of bounded) for (const way of [side, side ^ 1]) premises.bound(way, trail.least[way]);
    });
    thresholds.literalsOf(sum).forEach((literal, i) => {
      for (const sign of [0, 1]) atoms.addClause([literal ^ sign, literalOf(tops[i]!) ^ sign, ...reason.map(negate)]);
    });
    this.done.set(sum, reason);
  }

  private describe(terms: Flattened['terms'], limit: number): Term {
    const { variables } = this;
    const sum = new LinearSum(Rational.from(-limit));
    for (const [side, weight] of terms) {
      const term = variables.originOf(side);
      const { side: own, factor, offset } = variables.scaledOf(term);
      const scale = Rational.from(own === side ? weight : -weight).div(factor);
      sum.addTerm(term, scale).constant = sum.constant.sub(scale.mul(offset));
    }
    return isAtMostZero(sum, this.network.host.terms);
  }
}
