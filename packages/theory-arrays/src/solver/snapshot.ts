import { type Host, type Term, type Value, sameValue, valueKey, walk } from '@dpllt/core';
import type { ArrayGraph, Edge, Fact, Vertex } from './graph.js';
import { STORE } from '../language/operators.js';
import { type ArrayEntry, ArrayValue } from '../language/values.js';

/** Two facts with different elements, and a path between their arrays on which nothing tells the two apart. */
export interface Clash {
  readonly left: Fact;
  readonly right: Fact;
  readonly path: readonly Edge[];
}

/** Arrays that differ at finitely many indices at most. */
export interface Component {
  readonly constants: Fact[];
  /** By the key of the index's value. */
  readonly accesses: Map<unknown, Fact[]>;
}

/** No index has this key, so a search for it crosses every store. */
const ELSEWHERE = Symbol('elsewhere');

/**
 * An array graph under the current assignment and the other theories' values. Two arrays are *weakly equivalent at x*
 * if a path of true equalities, and of stores at indices other than x, joins them: then they hold the same element at
 * x (Christ and Hoenicke, "Weakly equivalent arrays"). If no two facts contradict that, the facts are a model.
 */
export class Snapshot {
  readonly components: Component[] = [];
  private readonly componentOf = new Map<Vertex, Component>();
  private readonly values = new Map<Term, ArrayValue>();
  private entries: Map<Vertex, ArrayEntry[]> | undefined = undefined;

  constructor(
    private readonly graph: ArrayGraph,
    private readonly host: Host,
    private readonly valueOf: (term: Term) => Value,
  ) {
    for (const edge of graph.stores) edge.key = valueKey(valueOf(edge.index!));
    for (const edge of graph.equalities) edge.isActive = host.truthOf(edge.literal!)! && host.isNeeded(edge.literal!);
    for (const vertex of graph.vertices.values()) if (!this.componentOf.has(vertex)) this.addComponent(vertex);
    for (const fact of graph.constants) this.componentOf.get(fact.vertex)!.constants.push(fact);
    for (const fact of graph.accesses) {
      append(this.componentOf.get(fact.vertex)!.accesses, valueKey(valueOf(fact.index!)), fact);
    }
  }

  /** The clashes at the indices that are read or written. */
  *clashesAtIndices(): Generator<[Clash, index: Term]> {
    for (const { constants, accesses } of this.components) {
      for (const [key, facts] of accesses) {
        for (const clash of this.findClashes(facts.concat(constants), key)) {
          yield [clash, clash.left.index ?? clash.right.index ?? facts[0].index!];
        }
      }
    }
  }

  /** The clashes between constant arrays, at an index that nothing writes. */
  clashesElsewhere({ constants }: Component): Clash[] {
    return this.findClashes(constants, ELSEWHERE);
  }

  /** Only meaningful if nothing clashes. */
  arrayOf(root: Term): ArrayValue {
    const { values } = this;
    walk(
      root,
      (term) => values.has(term),
      (term) => values.set(term, this.evaluate(term)),
      (term) => (term.operator === STORE ? [term.args[0]] : []),
    );
    return values.get(root)!;
  }

  private evaluate(term: Term): ArrayValue {
    const { valueOf } = this;
    const { operator, args, sort } = term;
    if (operator === STORE) return this.values.get(args[0])!.with(valueOf(args[1]), valueOf(args[2]));
    const vertex = this.graph.vertices.get(term)!;
    const [constant] = this.componentOf.get(vertex)!.constants;
    const otherwise = constant ? valueOf(constant.element) : sort.parameters[1].defaultValue();
    return new ArrayValue(sort, otherwise, (this.entries ??= this.collectEntries()).get(vertex));
  }

  /** What the facts say of each array that is not a store. */
  private collectEntries(): Map<Vertex, ArrayEntry[]> {
    const entries = new Map<Vertex, ArrayEntry[]>();
    // A write travels up its chain of stores, and leaves it only over an equality. Most have none above them.
    const belowEquality = new Set<Term>();
    for (const { from, to, isActive } of this.graph.equalities) {
      for (let term of isActive ? [from.term, to.term] : []) {
        for (; term.operator === STORE && !belowEquality.has(term); term = term.args[0]) belowEquality.add(term);
      }
    }
    for (const { constants, accesses } of this.components) {
      for (const [key, facts] of accesses) {
        const staysInChain = facts.every(({ isWrite, vertex }) => isWrite && !belowEquality.has(vertex.term));
        if (staysInChain && constants.length < 2) continue;
        const index = this.valueOf(facts[0].index!);
        for (const vertex of this.spread(facts.concat(constants), key)) {
          if (vertex.term.operator === STORE) continue;
          append(entries, vertex, { index, element: this.valueOf(vertex.source!.element) });
        }
      }
    }
    return entries;
  }

  private addComponent(start: Vertex): void {
    const component: Component = { constants: [], accesses: new Map() };
    this.components.push(component);
    const seed = { vertex: start, index: undefined, element: start.term, isWrite: false };
    for (const vertex of this.spread([seed], ELSEWHERE)) this.componentOf.set(vertex, component);
  }

  /** All facts spread at once, so two that clash meet halfway along a short path. */
  private findClashes(facts: readonly Fact[], key: unknown): Clash[] {
    const differ = (a: Fact, b: Fact): boolean =>
      a !== b && !sameValue(this.valueOf(a.element), this.valueOf(b.element));
    if (!facts.some((fact) => differ(fact, facts[0]))) return [];
    const reached = this.spread(facts, key);
    const clashes: Clash[] = facts
      .filter((fact) => differ(fact, fact.vertex.source!))
      .map((fact) => ({ left: fact.vertex.source!, right: fact, path: [] }));
    for (const vertex of reached) {
      for (const edge of vertex.edges) {
        const { from, to } = edge;
        if (from !== vertex || !edge.isActive || edge.key === key || !differ(from.source!, to.source!)) continue;
        const path = pathToSource(from).reverse().concat(edge, pathToSource(to));
        clashes.push({ left: from.source!, right: to.source!, path });
      }
    }
    return clashes;
  }

  /** A breadth-first search from the facts' arrays that crosses no store at `key`. Returns what it reached. */
  private spread(facts: readonly Fact[], key: unknown): Vertex[] {
    const search = ++this.graph.searches;
    const queue: Vertex[] = [];
    const reach = (vertex: Vertex, source: Fact, via: Edge | undefined): void => {
      if (vertex.search === search) return;
      vertex.search = search;
      vertex.source = source;
      vertex.via = via;
      queue.push(vertex);
    };
    for (const fact of facts) reach(fact.vertex, fact, undefined);
    for (const vertex of queue) {
      for (const edge of vertex.edges) {
        if (edge.isActive && edge.key !== key) reach(edge.opposite(vertex), vertex.source!, edge);
      }
    }
    this.host.budget.enforce(1 + (queue.length >> 4));
    return queue;
  }
}

function pathToSource(start: Vertex): Edge[] {
  const path: Edge[] = [];
  for (let vertex = start; vertex.via; vertex = vertex.via.opposite(vertex)) path.push(vertex.via);
  return path;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
