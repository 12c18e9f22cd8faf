import {
  EQ,
  type Host,
  type Literal,
  type Solution,
  type Sort,
  type Term,
  type Theory,
  type Value,
  negate,
  sameValue,
  standIn,
} from '@dpllt/core';
import { DIFF } from '../proof/symbols.js';
import { ArrayGraph, type Edge } from './graph.js';
import { SELECT, select, spellOut } from '../language/operators.js';
import { type Clash, type Component, Snapshot } from './snapshot.js';
import { type ArrayValue, isArraySort, membersOf, sizeOf } from '../language/values.js';

/** More lemmas in one round would mostly be about values that the first ones change. */
const LEMMAS_PER_ROUND = 100;

/** The snapshots of one candidate model, each made when first asked for. */
class Valuation {
  private readonly snapshots = new Map<Sort, Snapshot>();

  constructor(
    private readonly graphs: ReadonlyMap<Sort, ArrayGraph>,
    private readonly host: Host,
  ) {}

  snapshotOf(sort: Sort): Snapshot {
    if (!this.snapshots.has(sort))
      this.snapshots.set(sort, new Snapshot(this.graphs.get(sort)!, this.host, this.valueOf));
    return this.snapshots.get(sort)!;
  }

  readonly valueOf = (term: Term): Value =>
    isArraySort(term.sort) ? this.snapshotOf(term.sort).arrayOf(term) : this.host.valueOf(term);
}

/**
 * Extensional arrays, by lemmas on demand. The theory keeps no assignment: each final check reads the other theories'
 * values for indices and elements, tries to complete them to arrays, and answers each failure with a lemma.
 */
export class ArrayTheory implements Theory<undefined> {
  private readonly graphs = new Map<Sort, ArrayGraph>();
  /** The equalities that have their extensionality lemma. */
  private readonly witnessed = new Set<Edge>();
  /** The terms of uninterpreted sorts: all that shows how many members those have. */
  private readonly uninterpreted: Term[] = [];
  private lemmas = 0;

  constructor(private readonly host: Host) {}

  register(term: Term): void {
    if (term.operator === SELECT) this.graphs.get(term.args[0].sort)!.addRead(term);
    const { sort, value } = term;
    if (!sort.domain) this.uninterpreted.push(term);
    if (!isArraySort(sort)) return;
    if (!this.graphs.has(sort)) this.graphs.set(sort, new ArrayGraph(sort));
    this.graphs.get(sort)!.addArray(term);
    if (value !== undefined) this.addLemma([this.equality(term, spellOut(this.host.terms, value as ArrayValue))]);
  }

  claim(atom: Term, literal: Literal): boolean {
    if (atom.operator === SELECT) this.register(atom);
    else if (atom.operator === EQ && isArraySort(atom.args[0].sort)) {
      this.graphs.get(atom.args[0].sort)!.addEquality(atom, literal);
    } else return false;
    return true;
  }

  /** Inner sorts go first: their arrays are the indices and elements of the outer ones. */
  finalCheck(): undefined {
    const valuation = new Valuation(this.graphs, this.host);
    const before = this.lemmas;
    for (const graph of [...this.graphs.values()].sort((a, b) => a.depth - b.depth)) {
      const snapshot = valuation.snapshotOf(graph.sort);
      for (const [clash, index] of snapshot.clashesAtIndices()) {
        this.forbid(clash, index);
        if (this.lemmas - before >= LEMMAS_PER_ROUND) break;
      }
      for (const component of snapshot.components) this.checkConstants(graph, component, valuation);
      if (this.lemmas === before) this.checkDisequalities(graph, snapshot);
      if (this.lemmas > before) return;
    }
  }

  solution(): Solution {
    const { graphs } = this;
    const { valueOf } = new Valuation(graphs, this.host);
    return {
      get: (term) => (graphs.get(term.sort)?.vertices.has(term) ? valueOf(term) : undefined),
      *[Symbol.iterator]() {
        for (const graph of graphs.values()) for (const term of graph.vertices.keys()) yield [term, valueOf(term)];
      },
    };
  }

  assert(): undefined {}

  check(): undefined {}

  checkpoint(): undefined {}

  backtrack(): void {}

  releaseAtom(): void {}

  statistics(): Record<string, number> {
    return { arrayLemmas: this.lemmas };
  }

  /**
   * The two elements are equal, if the path's equalities hold, both facts are about `index`, and no store on the path
   * is. Without an `index`, the facts are constant arrays and the sort has more indices than the path has stores.
   */
  private forbid({ left, right, path }: Clash, index: Term | undefined): void {
    const clause = [this.equality(left.element, right.element)];
    if (left.index && right.index && left.index !== right.index) {
      clause.push(negate(this.equality(left.index, right.index)));
    }
    for (const edge of path) {
      if (!edge.index) clause.push(negate(edge.literal!));
      else if (index) clause.push(this.equality(index, edge.index));
    }
    this.addLemma(clause);
  }

  /** Connected constant arrays hold the same element, unless the stores between them cover every index. */
  private checkConstants(graph: ArrayGraph, component: Component, valuation: Valuation): void {
    const { host } = this;
    const { valueOf } = valuation;
    const indexSort = graph.sort.parameters[0];
    const size = sizeOf(indexSort);
    if (component.accesses.size === size) return;
    for (const clash of valuation.snapshotOf(graph.sort).clashesElsewhere(component)) {
      const written = clash.path.flatMap(({ index }) => (index ? [valueOf(index)] : []));
      if (written.length < (size ?? 1)) {
        this.forbid(clash, undefined);
      } else if (size !== undefined) {
        // Once every index is read, no "elsewhere" is left.
        const { vertex, element } = clash.left;
        for (const member of membersOf(indexSort)) {
          this.addLemma([this.equality(select(host.terms, vertex.term, host.terms.value(member, indexSort)), element)]);
        }
      } else {
        const spared = [...graph.accesses.map(({ index }) => index!), ...this.uninterpreted].find(
          (index) => index.sort === indexSort && !written.some((value) => sameValue(value, valueOf(index))),
        );
        if (spared) this.forbid(clash, spared);
        else host.giveUp(`the constant arrays of sort ${graph.sort} would need ${indexSort} to be finite`);
      }
    }
  }

  /** Arrays that are said to differ, but have the same value, get a new index at which they must. */
  private checkDisequalities(graph: ArrayGraph, snapshot: Snapshot): void {
    const { host, witnessed } = this;
    const { terms } = host;
    for (const edge of graph.equalities) {
      const literal = edge.literal!;
      if (host.truthOf(literal) || !host.isNeeded(negate(literal)) || witnessed.has(edge)) continue;
      const [left, right] = [edge.from.term, edge.to.term];
      if (!sameValue(snapshot.arrayOf(left), snapshot.arrayOf(right))) continue;
      witnessed.add(edge);
      const index = standIn(DIFF, [left, right], terms);
      this.addLemma([literal, negate(this.equality(select(terms, left, index), select(terms, right, index)))]);
    }
  }

  private equality(left: Term, right: Term): Literal {
    return this.host.literalOf(this.host.terms.eq(left, right));
  }

  private addLemma(clause: readonly Literal[]): void {
    this.host.addLemma(clause);
    this.lemmas++;
  }
}
