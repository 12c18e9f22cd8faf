import {
  type Core,
  EQ,
  type Host,
  type Literal,
  type Solution,
  type Term,
  type Theory,
  negate,
  onDemand,
  sameValue,
} from '@dpllt/core';
import { isDatatype, probeOf, variantsOf } from '../language/variant.js';
import { Classes, type Equality, type Node } from './classes.js';
import { Counting } from './counting.js';
import { cyclesIn } from './cycles.js';
import { Lemmas } from './lemmas.js';
import { Valuation } from './valuation.js';

/** A split into more cases than this waits for the final check, which may find that it is not needed. */
const MAX_EARLY_CASES = 32;

/**
 * Algebraic datatypes (after Barrett, Shikanian and Tinelli, "An abstract decision procedure for a theory of inductive
 * data types"), by lemmas on demand. It follows the asserted equalities, and labels each class with a built term, if it
 * has one. When a label meets another, or a selector or a tester, a lemma says what follows. A term is split into its
 * forms only if it is probed, or its sort has few values. Cycles wait for the final check.
 */
export class DatatypeTheory implements Theory<number> {
  private readonly classes = new Classes();
  private readonly lemmas: Lemmas;
  private readonly counting: Counting;
  private readonly equalities: Equality[] = [];
  /** By the literal that says it holds: an equality, or the application of a tester. */
  private readonly atoms = new Map<Literal, Equality | Term>();
  /** Pairs that have met since the last check: a label or a probe, then a label. */
  private readonly meetings: Term[] = [];
  /** The testers that have become true since then. */
  private readonly passed: Term[] = [];
  private readonly unsplit: Node[] = [];

  constructor(private readonly host: Host) {
    this.lemmas = new Lemmas(this.classes, host);
    this.counting = new Counting(host);
  }

  register(term: Term): void {
    if (isDatatype(term.sort)) {
      this.classes.add(term);
      const variants = variantsOf(term.sort);
      if (variants.length <= MAX_EARLY_CASES && variants.every(({ selectors }) => selectors.length === 0)) {
        this.splitEarly(this.classes.nodeOf(term));
      }
    }
    if (!probeOf(term)) return;
    const subject = this.classes.nodeOf(term.args[0]);
    subject.probes.push(term);
    if (subject.root.label) this.meetings.push(term, subject.root.label);
    if (variantsOf(subject.term.sort).length <= MAX_EARLY_CASES) this.splitEarly(subject);
  }

  claim(atom: Term, literal: Literal): boolean {
    const { classes } = this;
    const { operator, args } = atom;
    this.register(atom);
    if (operator === EQ && isDatatype(args[0].sort)) {
      const equality = { literal, left: classes.nodeOf(args[0]), right: classes.nodeOf(args[1]) };
      this.equalities.push(equality);
      this.counting.add(equality);
      this.atoms.set(literal, equality);
    } else if (operator === probeOf(atom)?.variant.tester) {
      this.atoms.set(literal, atom);
    } else return false;
    return true;
  }

  assert(literal: Literal): undefined {
    const atom = this.atoms.get(literal);
    if (!atom) this.counting.countDenial();
    else if ('left' in atom) this.merge(atom.left.root, atom.right.root);
    else this.passed.push(atom);
  }

  check(): Core | undefined {
    const { meetings, passed, unsplit, lemmas, classes } = this;
    const crowd = this.counting.check();
    if (crowd) return crowd;
    while (meetings.length > 0) {
      const label = meetings.pop()!;
      const other = meetings.pop()!;
      if (probeOf(other)) lemmas.answer(other, label);
      else lemmas.unify(other, label);
    }
    while (passed.length > 0) {
      const test = passed.pop()!;
      if (!classes.rootOf(test.args[0])!.label) lemmas.build(test);
    }
    while (unsplit.length > 0) lemmas.split(unsplit.pop()!);
    return undefined;
  }

  finalCheck(): Core | undefined {
    const { classes, lemmas, host } = this;
    const before = lemmas.count;
    const denied = this.equalities.filter(({ literal }) => host.truthOf(literal) === false);
    const broken = denied.find(({ left, right }) => left.root === right.root);
    if (broken) return [negate(broken.literal), ...this.pathBetween(broken.left, broken.right)];
    // A probe that came during the search has missed the merges before it.
    for (const node of classes.nodes) {
      const { label } = node.root;
      if (label) for (const probe of node.probes) lemmas.answer(probe, label);
      else if (node.probes.length > 0) lemmas.split(node);
    }
    for (const cycle of cyclesIn(classes)) lemmas.forbid(cycle);
    if (lemmas.count > before) return undefined;

    const valuation = new Valuation(classes, host);
    valuation.assignUpTo();
    for (const root of valuation.crowded) lemmas.split(root);
    if (lemmas.count > before) return undefined;
    for (const { literal, left, right } of denied) {
      const isViolated = sameValue(valuation.valueOf(left.term), valuation.valueOf(right.term));
      if (isViolated && host.isNeeded(negate(literal))) lemmas.compare(left.term, right.term);
    }
    return undefined;
  }

  checkpoint(): number {
    return this.classes.time;
  }

  backtrack(time: number): void {
    this.classes.backtrack(time);
    if (this.meetings.length > 0) this.meetings.length = 0;
    if (this.passed.length > 0) this.passed.length = 0;
  }

  solution(): Solution {
    const valuation = new Valuation(this.classes, this.host);
    const terms = this.classes.nodes.map(({ term }) => term);
    return onDemand(terms, (term) => valuation.valueOf(term));
  }

  statistics(): Record<string, number> {
    return { datatypeLemmas: this.lemmas.count };
  }

  private splitEarly(node: Node): void {
    if (node.label !== node.term && !node.isSplit) this.unsplit.push(node);
  }

  private merge(a: Node, b: Node): void {
    if (a === b) return;
    if (a.label && b.label) this.meetings.push(a.label, b.label);
    else if (a.label) this.introduce(b, a.label);
    else if (b.label) this.introduce(a, b.label);
    this.classes.merge(a, b);
  }

  private introduce(root: Node, label: Term): void {
    let member = root;
    do for (const probe of member.probes) this.meetings.push(probe, label);
    while ((member = member.next) !== root);
  }

  /** The true equalities that join two members of a class. Congruence closure finds such conflicts first, if it runs. */
  private pathBetween(start: Node, goal: Node): Literal[] {
    const edges = this.equalities.filter(({ literal, left }) => left.root === goal.root && this.host.truthOf(literal));
    const arrivals = new Map<Node, Equality | undefined>([[start, undefined]]);
    for (const node of arrivals.keys()) {
      for (const edge of edges) {
        const other = edge.left === node ? edge.right : edge.right === node ? edge.left : node;
        if (!arrivals.has(other)) arrivals.set(other, edge);
      }
    }
    const path: Literal[] = [];
    for (let node = goal, edge; (edge = arrivals.get(node)); node = edge.left === node ? edge.right : edge.left) {
      path.push(edge.literal);
    }
    return path;
  }
}
