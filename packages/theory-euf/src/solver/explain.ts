import { IntStack, type Literal, grown } from '@dpllt/core';
import { NONE } from './chains.js';
import type { EGraph } from './egraph.js';
import { Field, type Node, Reason, Truth } from './nodes.js';

/** Hears the steps of which explanations are made. It must not change the graph. */
export interface StepListener {
  usedCongruence(a: Node, b: Node): void;
  /** The asserted equalities a = middle and middle = b. */
  usedTransitivity(a: Node, middle: Node, b: Node): void;
}

/**
 * Reads explanations off the proof forest. The path between two nodes never changes while they are in one class, so
 * it can be read long after they were merged. An equality that was asserted in time replaces the stretch of path
 * between its sides, which is what lets the search learn about equalities that it did not decide.
 */
export class Explainer {
  /** Pairs of nodes whose equality is still to be explained. */
  private readonly goals = new IntStack();
  private readonly path = new IntStack();
  private literals: Literal[] = [];
  /** By literal: the last explanation that holds it. */
  private literalStamps = new Int32Array(16);
  private explanation = 0;
  private walk = 0;
  /** Only literals asserted by this time may serve. */
  private deadline = 0;

  constructor(
    private readonly graph: EGraph,
    private readonly listener: StepListener,
  ) {}

  /** Why the graph implied a literal. */
  explain(literal: Literal): Literal[] {
    const { nodes } = this.graph;
    const node = nodes.ofLiteral(literal);
    this.begin(nodes.fields[node + Field.PropagatedAt]);
    this.require(node, nodes.truthFor(node, literal));
    return this.finish();
  }

  /** The literals behind the graph's contradiction. */
  explainClash(): Literal[] {
    const { graph } = this;
    const { a, b, reason, distinct } = graph.clash;
    this.begin(graph.time);
    if (distinct !== NONE) {
      this.include(graph.distincts[distinct].literal);
      this.require(a, b);
    } else {
      this.explainEdge(a, b, reason);
      this.explainObstacle(a, b, graph.obstacle(graph.nodes.root(a), graph.nodes.root(b)));
    }
    return this.finish();
  }

  private begin(deadline: number): void {
    this.deadline = deadline;
    this.literals = [];
    // Every explanation takes at least one walk, so this keeps both counters far from overflow.
    if (this.walk > 2 ** 30) this.clearStamps();
    this.explanation = ++this.walk;
  }

  private clearStamps(): void {
    const { fields, end } = this.graph.nodes;
    for (let node = 0; node < end; node += Field.Count) {
      fields[node + Field.WalkStamp] = fields[node + Field.EdgeStamp] = 0;
    }
    this.literalStamps.fill(0);
    this.walk = 0;
  }

  private finish(): Literal[] {
    const { goals } = this;
    while (goals.size > 0) this.explainEquality(goals.pop(), goals.pop());
    return this.literals;
  }

  private require(a: Node, b: Node): void {
    if (a === b) return;
    // The smaller goes on top: a truth value is then always where a path starts.
    this.goals.push(Math.max(a, b));
    this.goals.push(Math.min(a, b));
  }

  private include(literal: Literal): void {
    if (literal >= this.literalStamps.length) this.literalStamps = grown(this.literalStamps, 2 * literal);
    if (this.literalStamps[literal] === this.explanation) return;
    this.literalStamps[literal] = this.explanation;
    this.literals.push(literal);
  }

  /** Includes the literal that gives a formula this truth value, if it was asserted in time. */
  private includeIfAsserted(formula: Node, truth: Node): boolean {
    if (formula === NONE) return false;
    const literal = this.graph.nodes.literalFor(formula, truth);
    const isAsserted = this.graph.wasAssertedBy(literal, this.deadline);
    if (isAsserted) this.include(literal);
    return isAsserted;
  }

  private explainEquality(a: Node, b: Node): void {
    if (a <= Truth.False) return this.explainTruth(b, a);
    const { nodes } = this.graph;
    if (this.includeIfAsserted(nodes.equalityOf(a, b), Truth.True)) return;
    this.findPath(a, b);
    const { items: path, size } = this.path;
    /** The start of the last step, if that step was a literal. */
    let previous = NONE;
    for (let at = 0; at < size - 1;) {
      const from = path[at];
      const isShortcut = at + 2 < size && this.includeIfAsserted(nodes.equalityOf(from, path[at + 2]), Truth.True);
      const isLiteral = isShortcut || this.explainStep(from, path[at + 1]) >= 0;
      at += isShortcut ? 2 : 1;
      if (isLiteral && previous !== NONE) this.listener.usedTransitivity(previous, from, path[at]);
      previous = isLiteral ? from : NONE;
    }
  }

  private explainTruth(formula: Node, truth: Node): void {
    this.findPath(formula, truth);
    const { items: path, size } = this.path;
    for (let at = 0; at < size - 1 && !this.includeIfAsserted(path[at], truth); at++) {
      this.explainStep(path[at], path[at + 1]);
    }
  }

  /** Fills `path` with the nodes from a to b. Both climb in turns, so the cost is that of the path, not of the tree. */
  private findPath(a: Node, b: Node): void {
    const { fields } = this.graph.nodes;
    const { path } = this;
    const walk = ++this.walk;
    let top = a;
    let waiting = b;
    while (fields[top + Field.WalkStamp] !== walk) {
      fields[top + Field.WalkStamp] = walk;
      const parent = fields[top + Field.ProofParent];
      top = waiting === NONE ? parent : waiting;
      if (waiting !== NONE) waiting = parent;
    }
    path.size = 0;
    for (let node = a; node !== top; node = fields[node + Field.ProofParent]) path.push(node);
    path.push(top);
    const descent = path.size;
    for (let node = b; node !== top; node = fields[node + Field.ProofParent]) path.push(node);
    const { items } = path;
    for (let low = descent, high = path.size - 1; low < high; low++, high--) {
      const node = items[low];
      items[low] = items[high];
      items[high] = node;
    }
  }

  /** Explains the edge between two neighbours in the proof forest, once, and returns its reason. */
  private explainStep(a: Node, b: Node): number {
    const { fields } = this.graph.nodes;
    const child = fields[a + Field.ProofParent] === b ? a : b;
    const reason = fields[child + Field.ProofReason];
    if (fields[child + Field.EdgeStamp] !== this.explanation) {
      fields[child + Field.EdgeStamp] = this.explanation;
      this.explainEdge(a, b, reason);
    }
    return reason;
  }

  private explainEdge(a: Node, b: Node, reason: number): void {
    const { nodes } = this.graph;
    if (reason >= 0) this.include(reason);
    else if (reason === Reason.Congruent) {
      const arity = nodes.fields[a + Field.Arity];
      for (let i = 0; i < arity; i++) this.require(nodes.argument(a, i), nodes.argument(b, i));
      this.listener.usedCongruence(a, b);
    } else if (reason === Reason.Crossed) {
      this.require(nodes.argument(a, 0), nodes.argument(b, 1));
      this.require(nodes.argument(a, 1), nodes.argument(b, 0));
    } else {
      // The edge joins an equality to a truth value, and those are the first two nodes.
      const equality = Math.max(a, b);
      const left = nodes.argument(equality, 0);
      const right = nodes.argument(equality, 1);
      if (reason === Reason.EqualSides) this.require(left, right);
      else this.explainObstacle(left, right, reason);
    }
  }

  /** A class has at most one value and one argument of a `distinct`, so these are the ones that it had back then. */
  private explainObstacle(a: Node, b: Node, obstacle: number): void {
    const { nodes, distincts } = this.graph;
    const rootOfA = nodes.root(a);
    const rootOfB = nodes.root(b);
    if (obstacle === Reason.DifferentValues) {
      this.require(a, rootOfA);
      this.require(b, rootOfB);
      return;
    }
    const { literal, members } = distincts[Reason.Distinct - obstacle];
    this.include(literal);
    for (const member of members) {
      const root = nodes.root(member);
      if (root === rootOfA) this.require(a, member);
      else if (root === rootOfB) this.require(b, member);
    }
  }
}
