import {
  type Core,
  DISTINCT,
  EQ,
  type Host,
  type Literal,
  Outgrown,
  type Solution,
  type Sort,
  type Term,
  type Theory,
  negate,
} from '@dpllt/core';
import { type Distinct, EGraph, MAX_DISTINCTS } from './egraph.js';
import { Explainer } from './explain.js';
import { StepLemmas } from './lemmas.js';
import { Field, type Node } from './nodes.js';
import { Sharing } from './sharing.js';
import { Translation, isComputation, needsCongruence } from './translate.js';
import { ClassValues } from './values.js';

/** Once the mask bits are taken, a `distinct` up to this size is left to the engine, which compares every pair. */
const MAX_PAIRWISE = 32;

/** Equality with uninterpreted functions. It owns the sorts without a `Domain`, and lends congruence to all others. */
export class EufTheory implements Theory<number> {
  private readonly graph: EGraph;
  private readonly translation: Translation;
  private readonly lemmas: StepLemmas;
  private readonly sharing: Sharing;
  private readonly explainer: Explainer;
  private readonly bitOfDistinct = new Map<Literal, number>();
  /** Large ones that got no bit. The final check looks after them. */
  private readonly unmaskedDistincts: Distinct[] = [];
  private readonly values = new ClassValues((term) => this.translation.representativeOf(term));
  /** The terms of its own sorts, among the nodes up to `valuedEnd`. */
  private readonly owned: Term[] = [];
  private valuedEnd = 0;
  private conflicts = 0;

  /** With `numberSorts` it owns those too, and is `Outgrown` by the first computation. */
  constructor(
    private readonly host: Host,
    private readonly numberSorts: readonly Sort[] = [],
  ) {
    this.graph = new EGraph({
      implied: (literal) => host.propagate(literal),
      congruent: (a, b) => {
        const isNews = this.graph.nodes.fields[a + Field.IsComputed] === 0;
        if (isNews && !this.owns(this.translation.termOf(a).sort)) this.sharing.congruent.push(a, b);
      },
      computable: (node) => this.sharing.computable.push(node),
    });
    this.translation = new Translation(this.graph, host, (sort) => this.owns(sort));
    this.lemmas = new StepLemmas(this.graph.nodes, this.translation, host);
    this.sharing = new Sharing(this.graph.nodes, this.translation, host);
    this.explainer = new Explainer(this.graph, this.lemmas);
  }

  register(term: Term): void {
    this.admit(term);
    if (this.owns(term.sort) || needsCongruence(term)) this.translation.nodeOf(term);
  }

  claim(atom: Term, literal: Literal): boolean {
    this.admit(atom);
    if (atom.operator === DISTINCT) return this.claimDistinct(atom, literal);
    if (atom.operator === EQ) this.translation.addEquality(atom, literal);
    else if (needsCongruence(atom)) this.translation.addPredicate(atom, literal);
    else return false;
    return true;
  }

  assert(literal: Literal): Core | undefined {
    const { graph } = this;
    const bit = this.bitOfDistinct.get(literal);
    const isNewDistinct = bit !== undefined && !graph.wasAssertedBy(literal, graph.time);
    graph.assert(literal);
    return (!isNewDistinct || graph.separate(bit)) && graph.close() ? undefined : this.core();
  }

  check(): Core | undefined {
    if (!this.graph.close()) return this.core();
    this.lemmas.flush();
    this.sharing.flush(this.conflicts);
    return undefined;
  }

  finalCheck(): undefined {
    const { graph, host } = this;
    for (const { literal, members } of this.unmaskedDistincts) {
      if (!graph.wasAssertedBy(literal, graph.time)) continue;
      const byRoot = new Map<Node, Node>();
      for (const member of members) {
        const twin = byRoot.get(graph.nodes.root(member));
        if (twin !== undefined)
          host.addLemma([negate(literal), negate(this.translation.literalOfEquality(twin, member))]);
        byRoot.set(graph.nodes.root(member), member);
      }
    }
  }

  explain(literal: Literal): readonly Literal[] {
    return this.explainer.explain(literal);
  }

  checkpoint(): number {
    return this.graph.time;
  }

  backtrack(time: number): void {
    this.graph.backtrack(time);
    this.sharing.clear();
  }

  releaseAtom(): void {}

  /** Every class is a value of its own. */
  solution(): Solution {
    const { translation, values, owned } = this;
    for (; this.valuedEnd < this.graph.nodes.end; this.valuedEnd += Field.Count) {
      const term = translation.termOf(this.valuedEnd);
      if (!this.owns(term.sort)) continue;
      owned.push(term);
      values.add(term);
    }
    return {
      get: (term) => (this.owns(term.sort) && translation.has(term) ? values.valueOf(term) : undefined),
      *[Symbol.iterator]() {
        for (const term of owned) yield [term, values.valueOf(term)];
      },
    };
  }

  statistics(): Record<string, number> {
    const nodes = this.graph.nodes.end / Field.Count;
    return { eufNodes: nodes, eufConflicts: this.conflicts, eufLemmas: this.lemmas.count };
  }

  private owns(sort: Sort): boolean {
    return !sort.domain || this.numberSorts.includes(sort);
  }

  private admit(term: Term): void {
    if (this.numberSorts.length > 0 && isComputation(term)) throw new Outgrown(`${term} is beyond equality`);
  }

  private claimDistinct({ args }: Term, literal: Literal): boolean {
    const { distincts } = this.graph;
    const hasBit = distincts.length < MAX_DISTINCTS;
    // The owner of any other sort must see the disequalities, and so needs them as atoms.
    if (!this.owns(args[0].sort) || (!hasBit && args.length <= MAX_PAIRWISE)) return false;
    const members = args.map((argument) => this.translation.nodeOf(argument));
    if (new Set(members).size < members.length) this.host.addLemma([negate(literal)]);
    else if (hasBit) this.bitOfDistinct.set(literal, distincts.push({ literal, members }) - 1);
    else this.unmaskedDistincts.push({ literal, members });
    return true;
  }

  private core(): Core {
    this.conflicts++;
    this.lemmas.countConflict();
    return this.explainer.explainClash();
  }
}
