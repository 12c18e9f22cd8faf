import {
  type Core,
  DISTINCT,
  EQ,
  type Host,
  type Literal,
  type Solution,
  type Term,
  type Theory,
  negate,
} from '@dpllt/core';
import { type Distinct, EGraph, MAX_DISTINCTS } from './egraph.js';
import { Explainer } from './explain.js';
import { StepLemmas } from './lemmas.js';
import { Field, type Node } from './nodes.js';
import { Translation, needsCongruence } from './translate.js';
import { valuesOfClasses } from './values.js';

/** Once the mask bits are taken, a `distinct` up to this size is left to the engine, which compares every pair. */
const MAX_PAIRWISE = 32;

/** Equality with uninterpreted functions. It owns the sorts without a `Domain`, and lends congruence to all others. */
export class EufTheory implements Theory<number> {
  private readonly graph: EGraph;
  private readonly translation: Translation;
  private readonly lemmas: StepLemmas;
  private readonly explainer: Explainer;
  private readonly bitOfDistinct = new Map<Literal, number>();
  /** Large ones that got no bit. The final check looks after them. */
  private readonly unmaskedDistincts: Distinct[] = [];
  /** Pairs of congruent terms of other theories' sorts, which those theories have yet to hear of. */
  private readonly toShare: Node[] = [];
  private conflicts = 0;

  constructor(private readonly host: Host) {
    this.graph = new EGraph({
      implied: (literal) => host.propagate(literal),
      congruent: (a, b) => {
        if (this.translation.termOf(a).sort.domain) this.toShare.push(a, b);
      },
    });
    this.translation = new Translation(this.graph, host);
    this.lemmas = new StepLemmas(this.graph.nodes, this.translation, host);
    this.explainer = new Explainer(this.graph, this.lemmas);
  }

  register(term: Term): void {
    if (!term.sort.domain || needsCongruence(term)) this.translation.nodeOf(term);
  }

  claim(atom: Term, literal: Literal): boolean {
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
    this.shareEqualities();
    return undefined;
  }

  finalCheck(): undefined {
    const { graph, host } = this;
    for (const { literal, members } of this.unmaskedDistincts) {
      if (!graph.wasAssertedBy(literal, graph.time)) continue;
      const byRoot = new Map<Node, Node>();
      for (const member of members) {
        const twin = byRoot.get(graph.nodes.root(member));
        if (twin !== undefined) host.addLemma([negate(literal), negate(this.lemmas.literalOfEquality(twin, member))]);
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
    this.toShare.length = 0;
  }

  /** Every class is a value of its own. */
  solution(): Solution {
    const { nodes } = this.graph;
    const representatives = new Map<Term, Term>();
    for (let node = 0; node < nodes.end; node += Field.Count) {
      const term = this.translation.termOf(node);
      if (!term.sort.domain) representatives.set(term, this.translation.termOf(nodes.root(node)));
    }
    return valuesOfClasses(representatives);
  }

  statistics(): Record<string, number> {
    const nodes = this.graph.nodes.end / Field.Count;
    return { eufNodes: nodes, eufConflicts: this.conflicts, eufLemmas: this.lemmas.count };
  }

  private claimDistinct({ args }: Term, literal: Literal): boolean {
    const { distincts } = this.graph;
    const hasBit = distincts.length < MAX_DISTINCTS;
    // The owner of any other sort must see the disequalities, and so needs them as atoms.
    if (args[0].sort.domain || (!hasBit && args.length <= MAX_PAIRWISE)) return false;
    const members = args.map((argument) => this.translation.nodeOf(argument));
    if (new Set(members).size < members.length) this.host.addLemma([negate(literal)]);
    else if (hasBit) this.bitOfDistinct.set(literal, distincts.push({ literal, members }) - 1);
    else this.unmaskedDistincts.push({ literal, members });
    return true;
  }

  /** Makes an atom for each pair. The graph then propagates it, and the owner of the sort hears of it that way. */
  private shareEqualities(): void {
    const { toShare } = this;
    while (toShare.length > 0) this.lemmas.literalOfEquality(toShare.pop()!, toShare.pop()!);
  }

  private core(): Core {
    this.conflicts++;
    this.lemmas.countConflict();
    return this.explainer.explainClash();
  }
}
