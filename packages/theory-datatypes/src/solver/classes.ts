import { type Literal, type Term, TermMap } from '@dpllt/core';
import { variantOf } from '../language/variant.js';

/** A term of a datatype. */
export class Node {
  /** Stands for its class, whose members `next` leads through in a ring. */
  root: Node = this;
  next: Node = this;
  /** Of a root: how many members the class has, and one that is built, if any is. A value is preferred. */
  size = 1;
  label: Term | undefined;
  /** Of a node that was a root: the label that the other class had when this one joined it. */
  displacedLabel: Term | undefined = undefined;
  /** The selectors and testers that are applied to it. */
  readonly probes: Term[] = [];
  /** The lemma that it has one of its sort's forms has been added. */
  isSplit = false;

  constructor(readonly term: Term) {
    this.label = variantOf(term) && term;
  }
}

/** An atom that equates two terms of a datatype. */
export interface Equality {
  readonly literal: Literal;
  readonly left: Node;
  readonly right: Node;
}

/**
 * The classes that the asserted equalities make, with undo. There is no congruence here, and no explanation: the theory
 * of equality supplies both, as further equalities.
 */
export class Classes {
  readonly nodes: Node[] = [];
  private readonly byTerm = new TermMap<Node>();
  /** The roots that have been merged into others, oldest first. */
  private readonly absorbed: Node[] = [];

  /** Grows with every merge, and serves as a checkpoint. */
  get time(): number {
    return this.absorbed.length;
  }

  add(term: Term): void {
    const node = new Node(term);
    this.nodes.push(node);
    this.byTerm.set(term, node);
  }

  /** For a term that has been added. */
  nodeOf(term: Term): Node {
    return this.byTerm.get(term)!;
  }

  /** Undefined for a term that has not been added. */
  rootOf(term: Term): Node | undefined {
    return this.byTerm.get(term)?.root;
  }

  areEqual(a: Term, b: Term): boolean {
    return a === b || (this.byTerm.has(a) && this.rootOf(a) === this.rootOf(b));
  }

  roots(): Node[] {
    return this.nodes.filter((node) => node.root === node);
  }

  /** Joins the classes of two different roots. */
  merge(a: Node, b: Node): void {
    const root = a.size < b.size ? b : a;
    const other = root === a ? b : a;
    other.displacedLabel = root.label;
    if (!root.label || other.label?.value !== undefined) root.label = other.label;
    root.size += other.size;
    setRoot(other, root);
    spliceRings(other, root);
    this.absorbed.push(other);
  }

  backtrack(time: number): void {
    while (this.absorbed.length > time) {
      const other = this.absorbed.pop()!;
      const { root } = other;
      spliceRings(other, root);
      setRoot(other, other);
      root.size -= other.size;
      root.label = other.displacedLabel;
    }
  }
}

function setRoot(ring: Node, root: Node): void {
  let member = ring;
  do member.root = root;
  while ((member = member.next) !== ring);
}

/** Joins two rings, or parts them again. */
function spliceRings(a: Node, b: Node): void {
  const { next } = a;
  a.next = b.next;
  b.next = next;
}
