import {
  Budget,
  type Core,
  DISTINCT,
  EQ,
  EXISTS,
  ITE,
  type Host,
  type Literal,
  Outgrown,
  Rational,
  type Solution,
  type Term,
  TermMap,
  type Theory,
  negate,
  variableOf,
} from '@dpllt/core';
import { isAtMostZero } from '../../simplify/normal-form.js';
import { LinearSum, isLeaf } from '../../language/linear.js';
import { INT, LE, isNumeric } from '../../language/operators.js';
import { DenseGraph } from './dense.js';
import { Edges, type Listener, NONE } from './edges.js';
import type { Graph } from './graph.js';
import type { Scale } from './scale.js';
import { differenceOf, isFreeLeaf } from './shape.js';
import { SparseGraph } from './sparse.js';
import { type SharedTerm, spreadApart } from './spread.js';

/** The node whose value is zero: a bound on one leaf is an edge to it or from it. */
const ZERO = 0;

/** A matrix pays for few nodes, if atoms relate a large share of their pairs: otherwise most of its work refutes nothing. */
const DENSE = { maxNodes: 64, minShare: 0.3 };

/** Makes the graph for the edges so far; `outgrown` is the one that could not take them. */
export type GraphChoice = (edges: Edges, listener: Listener, outgrown: Graph | undefined) => Graph;

const chooseByDensity: GraphChoice = (edges, listener, outgrown) => {
  const { nodeCount, bundleCount } = edges;
  const isDense = nodeCount <= DENSE.maxNodes && bundleCount >= DENSE.minShare * nodeCount * nodeCount;
  if (!isDense || outgrown?.isOverloaded) return new SparseGraph(edges, listener);
  return new DenseGraph(edges, listener, outgrown ? Math.ceil(1.5 * nodeCount) : nodeCount);
};

/**
 * Difference logic: atoms x - y <= c and x - y = c over Int or over Real. Each leaf is a node of a graph, each literal
 * brings edges, and a negative cycle is a core.
 *
 * An atom has two consecutive edges: those of an inequality and of its negation, or the two halves of an equality.
 * A disequality has none; it is split into two inequalities by a lemma.
 */
export class DifferenceTheory implements Theory<number>, Listener {
  private readonly edges = new Edges();
  private readonly nodes = new TermMap<number>();
  /** By node after the first: its leaf, and the value that `takeChanged` last saw. */
  private readonly leaves: Term[] = [];
  private readonly reported: number[] = [];
  private readonly shared = new Map<Term, SharedTerm>();
  /** Chosen at the first check, when the size of the problem is known. */
  private graph: Graph | undefined = undefined;
  /** Asserted edges that wait for the next check. */
  private pending: number[] = [];
  /** The first edges of the equalities that have not been split. */
  private unsplit: number[] = [];

  /** By variable: its first edge, or NONE; once propagated, the refuted edge and how many edges were active then. */
  private readonly firstEdges: number[] = [];
  private readonly refutedEdges: number[] = [];
  private readonly refutedAt: number[] = [];
  /** By literal: the number of backtracks when it was last propagated. Until the next, its edge would add nothing. */
  private readonly impliedIn: number[] = [];
  private backtracks = 0;

  constructor(
    private readonly host: Host,
    private readonly scale: Scale,
    private readonly chooseGraph: GraphChoice = chooseByDensity,
  ) {
    this.edges.addNode();
  }

  register(term: Term): void {
    if (isNumeric(term.sort) && isLeaf(term)) this.nodeOf(term);
    if (term.operator !== ITE && isLeaf(term)) this.share(term.args);
  }

  claim(atom: Term, literal: Literal): boolean {
    const { operator, args } = atom;
    if (operator !== LE && (operator !== EQ || !isNumeric(args[0].sort))) {
      if (operator !== DISTINCT && operator !== EXISTS) this.share(args);
      return false;
    }
    const { host, edges, scale } = this;
    const difference = differenceOf(args[0], args[1]);
    if (!difference) throw new Outgrown(`${atom} is not a difference constraint`);
    const { plus, minus, bound } = difference;
    while (this.firstEdges.length <= variableOf(literal)) {
      this.firstEdges.push(NONE);
      this.refutedEdges.push(NONE);
      this.refutedAt.push(0);
      this.impliedIn.push(NONE, NONE);
    }
    if (plus === minus || (operator === EQ && scale.sort === INT && !bound.isInteger())) {
      const holds = operator === EQ ? bound.isZero() : bound.sign() >= 0;
      host.addLemma([holds ? literal : negate(literal)]);
      return true;
    }
    if (operator === EQ && host.isNeeded(negate(literal))) {
      this.split(literal);
      return true;
    }
    const [source, target, weight] = [this.nodeOf(minus), this.nodeOf(plus), scale.weightOf(bound)];
    this.expectRoom(Math.abs(weight));
    this.firstEdges[variableOf(literal)] = edges.count;
    if (operator === EQ) this.unsplit.push(edges.count);
    edges.add(source, target, weight, literal);
    if (operator === EQ) edges.add(target, source, 0 - weight, literal);
    else edges.add(target, source, -1 - weight, negate(literal));
    return true;
  }

  assert(literal: Literal): undefined {
    const { literals } = this.edges;
    const first = this.firstEdges[variableOf(literal)];
    if (first === NONE || this.impliedIn[literal] === this.backtracks) return;
    if (literals[first] === literal) this.pending.push(first);
    if (literals[first + 1] === literal) this.pending.push(first + 1);
  }

  check(): Core | undefined {
    do {
      const cycle = this.currentGraph().activate(this.pending, this.host.budget);
      if (cycle) return cycle;
    } while (this.graph!.isOverloaded);
    this.pending = [];
    return undefined;
  }

  finalCheck(): undefined {
    if (this.unsplit.length === 0) return;
    const { host, edges } = this;
    const values = this.values();
    this.unsplit = this.unsplit.filter((edge) => {
      const disequality = negate(edges.literals[edge]);
      const isBroken = edges.slack(edge, values) === 0 && host.truthOf(disequality) && host.isNeeded(disequality);
      if (isBroken) this.split(edges.literals[edge]);
      return !isBroken;
    });
  }

  /** What the current solution satisfies needs no repair, and cannot conflict. */
  choosePhase(literal: Literal): Literal {
    const { edges } = this;
    const first = this.firstEdges[variableOf(literal)];
    const values = this.graph?.solution;
    if (first === NONE || !values) return literal;
    const atom = edges.literals[first];
    const slack = edges.slack(first, values);
    const isEquality = edges.literals[first + 1] === atom;
    return (isEquality ? slack === 0 : slack >= 0) ? atom : negate(atom);
  }

  checkpoint(): number {
    return this.graph?.active.length ?? 0;
  }

  backtrack(activeCount: number): void {
    this.backtracks++;
    this.pending = [];
    this.graph?.truncate(activeCount);
  }

  solution(): Solution {
    const { nodes, leaves, reported } = this;
    const values = this.values();
    const valueAt = (node: number): Rational => this.scale.valueOf(values[node] - values[ZERO]);
    return {
      get: (term) => (nodes.has(term) ? valueAt(nodes.get(term)!) : undefined),
      takeChanged() {
        const changed: Term[] = [];
        for (let node = 1; node <= leaves.length; node++) {
          if (reported[node - 1] === values[node] - values[ZERO]) continue;
          reported[node - 1] = values[node] - values[ZERO];
          changed.push(leaves[node - 1]);
        }
        return changed;
      },
      *[Symbol.iterator]() {
        for (const leaf of leaves) yield [leaf, valueAt(nodes.get(leaf)!)];
      },
    };
  }

  releaseAtom(): void {}

  refute(edge: number): void {
    const literal = this.edges.literals[edge];
    if (this.host.truthOf(literal) !== undefined) return;
    this.refutedEdges[variableOf(literal)] = edge;
    this.refutedAt[variableOf(literal)] = this.graph!.active.length;
    this.impliedIn[negate(literal)] = this.backtracks;
    this.host.propagate(negate(literal));
  }

  explain(literal: Literal): Literal[] {
    return this.graph!.refutation(this.refutedEdges[variableOf(literal)], this.refutedAt[variableOf(literal)]);
  }

  statistics(): Record<string, number> {
    return { differenceNodes: this.edges.nodeCount, differenceEdges: this.edges.count };
  }

  private nodeOf(leaf: Term | undefined): number {
    if (!leaf) return ZERO;
    const known = this.nodes.get(leaf);
    if (known !== undefined) return known;
    if (leaf.sort !== this.scale.sort || !isFreeLeaf(leaf)) throw new Outgrown(`${leaf} is beyond difference logic`);
    const node = this.edges.addNode();
    this.expectRoom(0);
    this.nodes.set(leaf, node);
    this.leaves.push(leaf);
    this.reported.push(NaN);
    return node;
  }

  /** Notes the numeric ones among the arguments of another theory's symbol. */
  private share(args: readonly Term[]): void {
    for (const arg of args) {
      if (arg.sort !== this.scale.sort || this.shared.has(arg)) continue;
      const difference = differenceOf(arg, this.host.terms.value(Rational.ZERO, arg.sort));
      if (!difference || difference.minus) continue;
      this.shared.set(arg, { node: this.nodeOf(difference.plus), offset: -this.scale.weightOf(difference.bound) });
    }
  }

  private values(): readonly number[] {
    const graph = this.currentGraph();
    if (this.shared.size === 0) return graph.values();
    return spreadApart([...this.shared.values()], graph.values(), this.edges, graph.active);
  }

  private expectRoom(weight: number): void {
    if (this.scale.holds(this.edges.nodeCount, Math.max(weight, this.edges.heaviest))) return;
    throw new Outgrown('the numbers are too large or too fine for difference logic');
  }

  /** Says that the equality holds exactly if its two inequalities do. */
  private split(equality: Literal): void {
    const { host } = this;
    const [left, right] = host.formulaOf(equality).args;
    const sum = LinearSum.difference(left, right);
    const halves = [sum, sum.times(Rational.MINUS_ONE)].map((half) => host.literalOf(isAtMostZero(half, host.terms)));
    for (const half of halves) host.addLemma([negate(equality), half]);
    host.addLemma([equality, negate(halves[0]), negate(halves[1])]);
  }

  /** A successor gets the same edges at the same positions, so checkpoints and explanations carry over. */
  private currentGraph(): Graph {
    const outgrown = this.graph;
    if (outgrown?.extend()) return outgrown;
    const graph = (this.graph = this.chooseGraph(this.edges, this, outgrown));
    graph.extend();
    if (outgrown) graph.activate(outgrown.active, new Budget());
    return graph;
  }
}
