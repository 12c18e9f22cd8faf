import type { Literal, Sort, Term } from '@dpllt/core';
import { STORE, isConstArray } from '../language/operators.js';
import { isArraySort } from '../language/values.js';

/** An array term. The fields after `edges` are scratch for the searches of a final check. */
export class Vertex {
  readonly edges: Edge[] = [];
  /** The last search that came by, the fact from which it came, and the edge that it came over. */
  search = 0;
  source: Fact | undefined = undefined;
  via: Edge | undefined = undefined;

  constructor(readonly term: Term) {}
}

/**
 * Two arrays that agree: a `store` with its base, everywhere but at `index`; or the sides of an equality, everywhere,
 * if `literal` is true. An edge has one of the two.
 */
export class Edge {
  /** Under the current assignment: whether it holds, and the key of the index's value. */
  isActive = true;
  key: unknown = undefined;

  constructor(
    readonly from: Vertex,
    readonly to: Vertex,
    readonly index: Term | undefined,
    readonly literal: Literal | undefined,
  ) {
    from.edges.push(this);
    to.edges.push(this);
  }

  opposite(vertex: Vertex): Vertex {
    return vertex === this.from ? this.to : this.from;
  }
}

/** An array holds `element` at `index`, as a `select` or a `store` says; or everywhere, as a constant array does. */
export interface Fact {
  readonly vertex: Vertex;
  readonly index: Term | undefined;
  readonly element: Term;
  readonly isWrite: boolean;
}

function depthOf(sort: Sort): number {
  return isArraySort(sort) ? 1 + Math.max(...sort.parameters.map(depthOf)) : 0;
}

/** The arrays of one sort, and all that the problem says about them. It only grows: no assignment is recorded here. */
export class ArrayGraph {
  readonly vertices = new Map<Term, Vertex>();
  readonly stores: Edge[] = [];
  readonly equalities: Edge[] = [];
  readonly accesses: Fact[] = [];
  readonly constants: Fact[] = [];
  /** Greater than that of any array sort among its indices and elements. */
  readonly depth: number;
  /** Numbers the searches. */
  searches = 0;

  constructor(readonly sort: Sort) {
    this.depth = depthOf(sort);
  }

  addArray(term: Term): void {
    const vertex = new Vertex(term);
    this.vertices.set(term, vertex);
    if (term.operator === STORE) {
      const [base, index, element] = term.args;
      this.stores.push(new Edge(vertex, this.vertices.get(base)!, index, undefined));
      this.accesses.push({ vertex, index, element, isWrite: true });
    } else if (isConstArray(term)) {
      this.constants.push({ vertex, index: undefined, element: term.args[0], isWrite: false });
    }
  }

  addRead(read: Term): void {
    const [array, index] = read.args;
    this.accesses.push({ vertex: this.vertices.get(array)!, index, element: read, isWrite: false });
  }

  addEquality({ args }: Term, literal: Literal): void {
    this.equalities.push(new Edge(this.vertices.get(args[0])!, this.vertices.get(args[1])!, undefined, literal));
  }
}
