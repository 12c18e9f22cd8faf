import { AND, BOOL, DISTINCT, EQ, ITE, Model, NOT, OR, Random, Rational, type Task, type Term } from '@dpllt/core';
import { ones, wrap } from '../language/bits.js';
import { WordOperator, nameOf } from '../language/operators.js';
import { constantOf, isBitVec, widthOf } from '../language/sort.js';
import { INVERSES, type Operation, between, steer } from './inverses.js';

/** The nodes that one turn visits at first. Most models come early or never, so the turns get shorter. */
const FIRST_TURN = 2000;
const LEAST_TURN = 40;
const TURNS_TO_HALVE = 25;
/** The search starts over after this many moves for each assertion, and after more each time. */
const MOVES_PER_ASSERTION = 50;
/** The share of steps that take a random value, which gets the search out of circles. */
const NOISE = 0.02;

const EQUALITY: Operation = { name: '=', compute: (a, b) => a === b, indices: [] };

/** A term with its present value. A truth value is 0 or 1. */
class Node {
  value = 0n;
  readonly parents: Node[] = [];
  readonly width: number;
  /** The arguments that are no constants. */
  readonly free: readonly Node[];
  /** For an assertion: its position among the false ones, or -1. */
  position: number | undefined = undefined;

  constructor(
    readonly term: Term,
    readonly args: readonly Node[],
    /** Higher than those of the arguments. */
    readonly index: number,
  ) {
    this.width = term.sort === BOOL ? 1 : widthOf(term);
    this.free = args.filter((arg) => arg.term.value === undefined);
    for (const arg of args) arg.parents.push(this);
  }

  compute(): bigint {
    const { args, term } = this;
    const { operator, value } = term;
    if (operator instanceof WordOperator) return BigInt(operator.compute(args[0].value, args[1]?.value ?? 0n));
    if (operator === EQ) return args[0].value === args[1].value ? 1n : 0n;
    if (operator === ITE) return args[args[0].value === 1n ? 1 : 2].value;
    if (operator === NOT) return args[0].value ^ 1n;
    if (operator === AND) return args.every((arg) => arg.value === 1n) ? 1n : 0n;
    if (operator === OR) return args.some((arg) => arg.value === 1n) ? 1n : 0n;
    if (args.length > 0) return new Set(args.map((arg) => arg.value)).size === args.length ? 1n : 0n;
    return value === undefined ? this.value : typeof value === 'boolean' ? BigInt(value) : constantOf(term)!;
  }
}

/**
 * Propagation-based local search (Niemetz, Preiner and Biere, 2017). A move takes a false assertion, and passes the value
 * that it needs down one path of its term, inverting each operation, until it reaches an unknown. It works on whole words,
 * so a wide product costs it no more than a sum.
 */
class LocalSearch {
  private readonly nodes: Node[] = [];
  private readonly unknowns: Node[];
  private readonly violated: Node[] = [];
  private readonly isStale: Uint8Array;
  private readonly random = new Random(0);
  private work = 0;

  constructor(
    terms: Iterable<Term>,
    private readonly assertions: readonly Term[],
  ) {
    const byTerm = new Map<Term, Node>();
    for (const term of terms) {
      const args = term.args.map((arg) => byTerm.get(arg)!);
      const node = new Node(term, args, this.nodes.length);
      node.value = node.compute();
      this.nodes.push(node);
      byTerm.set(term, node);
    }
    this.isStale = new Uint8Array(this.nodes.length);
    this.unknowns = this.nodes.filter(({ term }) => term.args.length === 0 && term.value === undefined);
    for (const assertion of assertions) {
      const node = byTerm.get(assertion)!;
      node.position ??= -1;
      this.set(node, node.value);
    }
  }

  *run(): Task<Model> {
    let [moves, patience] = [0, MOVES_PER_ASSERTION * (this.assertions.length + 4)];
    for (let turn = 0; this.violated.length > 0; turn++) {
      this.work -= Math.max(LEAST_TURN, FIRST_TURN / (1 + turn / TURNS_TO_HALVE));
      while (this.work < 0 && this.violated.length > 0) {
        this.move();
        if (++moves < patience) continue;
        [moves, patience] = [0, 1.2 * patience];
        for (const unknown of this.unknowns) this.set(unknown, 0n);
        this.update(0);
      }
      if (this.violated.length > 0) yield;
    }
    const model = new Model();
    for (const { term, value } of this.unknowns) {
      model.set(term.operator, [], term.sort === BOOL ? value === 1n : Rational.from(value));
    }
    return model;
  }

  private move(): void {
    let [node, target] = [this.pick(this.violated), 1n];
    this.work++;
    while (node.free.length > 0) {
      this.work += 4 + (node.args[0].width >> 5);
      [node, target] = this.step(node, target);
      target = wrap(target, node.width);
      if (target === node.value) return;
    }
    if (node.term.value !== undefined) return;
    this.set(node, target);
    this.update(node.index);
  }

  /** An argument, and a value for it that brings the node to the target, or nearer. */
  private step(node: Node, target: bigint): [Node, bigint] {
    const { random } = this;
    const { term, args, free } = node;
    const { operator } = term;
    if (operator === NOT) return [args[0], target ^ 1n];
    if (operator === AND || operator === OR) {
      const wrong = free.filter((arg) => arg.value !== target);
      return [this.pick(wrong.length > 0 ? wrong : free), target];
    }
    if (operator === ITE) {
      const [condition] = args;
      const [taken, other] = condition.value === 1n ? [args[1], args[2]] : [args[2], args[1]];
      const odds = other.value === target ? 0.5 : other.term.value === undefined ? 0.2 : NOISE;
      return taken.term.value !== undefined || random.fraction() < odds
        ? [condition, condition.value ^ 1n]
        : [taken, target];
    }
    const operation = operator === EQ ? EQUALITY : operator instanceof WordOperator && operator;
    const first = this.pick(free);
    if (!operation || random.fraction() < NOISE) return [first, between(0n, ones(first.width), random)];
    return steer(operation, args, first === free[0] ? free : free.toReversed(), target, random);
  }

  private set(node: Node, value: bigint): void {
    const { violated } = this;
    if (node.value !== value) for (const parent of node.parents) this.isStale[parent.index] = 1;
    node.value = value;
    if (node.position === undefined || node.position < 0 === (value === 1n)) return;
    if (value === 0n) {
      node.position = violated.push(node) - 1;
      return;
    }
    const last = violated.pop()!;
    if (last !== node) violated[(last.position = node.position)] = last;
    node.position = -1;
  }

  private update(from: number): void {
    const { isStale, nodes } = this;
    for (let index = isStale.indexOf(1, from); index >= 0; index = isStale.indexOf(1, index)) {
      isStale[index] = 0;
      this.set(nodes[index], nodes[index].compute());
      this.work += 1 + (nodes[index].width >> 7) + (nodes[index].args.length >> 3);
    }
    this.work += nodes.length >> 9;
  }

  private pick(nodes: readonly Node[]): Node {
    return nodes[this.random.below(nodes.length)];
  }
}

const CORE_SYMBOLS = [NOT, AND, OR, EQ, ITE, DISTINCT];

/** Whether the search can handle the term, given that it can handle the arguments. */
export function isSearchable(term: Term, isFree: (unknown: Term) => boolean): boolean {
  if (term.sort !== BOOL && !isBitVec(term.sort)) return false;
  if (term.args.length === 0) return term.value !== undefined || isFree(term);
  const name = nameOf(term);
  return name ? name in INVERSES : CORE_SYMBOLS.includes(term.operator);
}

/** `terms` are the assertions and all below them, arguments first. Nothing is done before the first turn. */
export function* searchLocally(terms: Iterable<Term>, assertions: readonly Term[]): Task<Model> {
  return yield* new LocalSearch(terms, assertions).run();
}
