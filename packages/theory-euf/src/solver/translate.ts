import {
  BOOL,
  DISTINCT,
  EQ,
  type Host,
  ITE,
  type Literal,
  type Operator,
  Rational,
  type Sort,
  type Term,
  TermMap,
  walk,
} from '@dpllt/core';
import { NONE } from './chains.js';
import type { EGraph } from './egraph.js';
import { Field, Head, type Node, Truth } from './nodes.js';

function isScalar(sort: Sort): boolean {
  return sort === BOOL || sort.defaultValue() instanceof Rational;
}

function isTheoryApplication({ operator, args }: Term): boolean {
  return args.length > 0 && operator !== ITE && operator !== EQ && operator !== DISTINCT && !operator.spec.isBinder;
}

/** Whether a term, which is no connective, computes a number or a truth value from others: x + 1, or x <= y. */
export function isComputation(term: Term): boolean {
  const { operator, args, sort } = term;
  if (operator.isUninterpreted || !isTheoryApplication(term)) return false;
  return isScalar(sort) && args.every((argument) => isScalar(argument.sort));
}

/** A computation gets congruence only below one of these: elsewhere its own theory does better, without nodes. */
export function needsCongruence(term: Term): boolean {
  return isTheoryApplication(term) && !isComputation(term);
}

interface Equality {
  readonly atom: Term;
  readonly literal: Literal;
  isAwake: boolean;
}

/**
 * Gives nodes to the terms that matter: applications with their arguments, terms of the theory's own sorts, and whatever
 * a chain of equality atoms links to one of those. Other equalities sleep until then, and arithmetic costs no nodes.
 */
export class Translation {
  /** The term of each node, in order. */
  private readonly terms: Term[];
  /** The node of a formula stands for it as an argument, and is not the node of the atom. */
  private readonly nodes = new TermMap<Node>();
  private readonly heads = new Map<Operator, number>();
  /** By side, other than a value: a number must not wake everything that is ever compared with it. */
  private readonly sleeping = new TermMap<Equality[]>();
  private readonly waking: Equality[] = [];

  constructor(
    private readonly graph: EGraph,
    private readonly host: Host,
    private readonly owns: (sort: Sort) => boolean,
  ) {
    this.terms = [host.terms.true, host.terms.false];
  }

  termOf(node: Node): Term {
    return this.terms[node / Field.Count];
  }

  has(term: Term): boolean {
    return this.nodes.has(term);
  }

  representativeOf(term: Term): Term {
    return this.termOf(this.graph.nodes.root(this.nodes.get(term)!));
  }

  /** The node of a term, which is made if need be. */
  nodeOf(term: Term): Node {
    const node = this.build(term);
    this.wake();
    return node;
  }

  /** Makes the atom if there is none. */
  literalOfEquality(a: Node, b: Node): Literal {
    const { host } = this;
    const { nodes } = this.graph;
    const equality = nodes.equalityOf(a, b);
    if (equality !== NONE) return nodes.literalFor(equality, Truth.True);
    return host.literalOf(host.terms.eq(this.termOf(a), this.termOf(b)));
  }

  addPredicate(atom: Term, literal: Literal): void {
    const args = atom.args.map((argument) => this.nodeOf(argument));
    this.add(atom, this.headOf(atom.operator), args, literal);
  }

  addEquality(atom: Term, literal: Literal): void {
    const equality = { atom, literal, isAwake: false };
    const { sort } = atom.args[0];
    const isFollowed = this.owns(sort) || sort.domain?.wantsClosure;
    if (isFollowed || atom.args.some((side) => side.value === undefined && this.nodes.has(side))) {
      this.waking.push(equality);
      return this.wake();
    }
    for (const side of atom.args) {
      if (side.value !== undefined) continue;
      const others = this.sleeping.get(side);
      if (others) others.push(equality);
      else this.sleeping.set(side, [equality]);
    }
  }

  private wake(): void {
    for (let equality = this.waking.pop(); equality; equality = this.waking.pop()) {
      if (equality.isAwake) continue;
      equality.isAwake = true;
      const { atom, literal } = equality;
      this.add(atom, Head.Equality, [this.build(atom.args[0]), this.build(atom.args[1])], literal);
    }
  }

  private build(root: Term): Node {
    if (!this.nodes.has(root)) {
      walk(
        root,
        (term) => this.nodes.has(term),
        (term) => this.addTerm(term),
        (term) => (term.sort !== BOOL && isTheoryApplication(term) ? term.args : []),
      );
    }
    return this.nodes.get(root)!;
  }

  private addTerm(term: Term): void {
    this.nodes.set(term, this.makeNode(term));
    for (const equality of this.sleeping.get(term) ?? []) this.waking.push(equality);
  }

  private makeNode(term: Term): Node {
    if (typeof term.value === 'boolean') return term.value ? Truth.True : Truth.False;
    if (term.value !== undefined) return this.add(term, Head.Value, []);
    if (term.sort === BOOL) return this.add(term, Head.Leaf, [], this.host.watch(term));
    if (!isTheoryApplication(term)) return this.add(term, Head.Leaf, []);
    const args = term.args.map((argument) => this.nodes.get(argument)!);
    const node = this.add(term, this.headOf(term.operator), args);
    this.graph.nodes.fields[node + Field.IsComputed] = Number(isComputation(term));
    return node;
  }

  private add(term: Term, head: number, args: readonly Node[], literal: Literal = NONE): Node {
    this.terms.push(term);
    return this.graph.add(head, args, literal);
  }

  private headOf(operator: Operator): number {
    if (!this.heads.has(operator)) this.heads.set(operator, this.heads.size);
    return this.heads.get(operator)!;
  }
}
