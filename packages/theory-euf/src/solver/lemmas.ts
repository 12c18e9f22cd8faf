import { type Host, type Literal, negate } from '@dpllt/core';
import { hashOfPair, mix } from './chains.js';
import type { StepListener } from './explain.js';
import { Field, Head, type Node, type Nodes } from './nodes.js';
import type { Translation } from './translate.js';

/** A step becomes a lemma when explanations have used it this often. */
const CONGRUENCE_THRESHOLD = 8;
const TRANSITIVITY_THRESHOLD = 8;

/** Lemmas are rationed: so many at first, and one more for every few conflicts. */
const FIRST_ALLOWANCE = 1000;
const ALLOWANCE_PER_CONFLICT = 0.1;

/** Steps are counted by hash, in this many counters. A collision only brings a lemma early. */
const COUNTERS = 1 << 16;

/**
 * Turns the steps that explanations use most into clauses (dynamic Ackermannization: de Moura and Bjørner,
 * "Model-based theory combination"). Their new atoms allow refutations that are exponentially shorter than any over
 * the problem's own atoms.
 */
export class StepLemmas implements StepListener {
  count = 0;
  private allowance = FIRST_ALLOWANCE;
  private counters: Uint8Array | undefined = undefined;
  /** Each is the pairs of nodes of its premises, then the pair of its conclusion. */
  private readonly due: Node[][] = [];

  constructor(
    private readonly nodes: Nodes,
    private readonly translation: Translation,
    private readonly host: Host,
  ) {}

  countConflict(): void {
    this.allowance += ALLOWANCE_PER_CONFLICT;
  }

  usedCongruence(a: Node, b: Node): void {
    const { nodes } = this;
    if (nodes.fields[a + Field.Head] === Head.Equality || !this.isDue(hashOfPair(a, b), CONGRUENCE_THRESHOLD)) return;
    const pairs: Node[] = [];
    for (let i = 0; i < nodes.fields[a + Field.Arity]; i++) pairs.push(nodes.argument(a, i), nodes.argument(b, i));
    pairs.push(a, b);
    this.due.push(pairs);
  }

  usedTransitivity(a: Node, middle: Node, b: Node): void {
    if (!this.isDue(mix(hashOfPair(a, b), middle), TRANSITIVITY_THRESHOLD)) return;
    this.due.push([a, middle, middle, b, a, b]);
  }

  /** Hands the lemmas over. This waits for `check`, since explanations are asked for in the midst of an analysis. */
  flush(): void {
    for (let pairs = this.due.pop(); pairs; pairs = this.due.pop()) {
      const clause: Literal[] = [];
      for (let at = 0; at < pairs.length; at += 2) {
        if (pairs[at] === pairs[at + 1]) continue;
        const literal = this.translation.literalOfEquality(pairs[at], pairs[at + 1]);
        clause.push(at + 2 < pairs.length ? negate(literal) : literal);
      }
      this.host.addLemma(clause, { removable: true });
    }
  }

  private isDue(hash: number, threshold: number): boolean {
    const counters = (this.counters ??= new Uint8Array(COUNTERS));
    const slot = hash & (COUNTERS - 1);
    if (counters[slot] > threshold || this.count >= this.allowance || ++counters[slot] <= threshold) return false;
    this.count++;
    return true;
  }
}
