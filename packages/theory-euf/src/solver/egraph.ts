import { IntStack, type Literal, grown, negate } from '@dpllt/core';
import { HashChains, NONE, hashOfPair, mix } from './chains.js';
import { Cell, Field, Head, type Node, Nodes, Reason, Truth } from './nodes.js';

/** The bits of a class's mask. */
export const MAX_DISTINCTS = 32;

export interface Distinct {
  readonly literal: Literal;
  readonly members: readonly Node[];
}

/** Hears what the closure finds. It must not call back into the graph. */
export interface Listener {
  implied(literal: Literal): void;
  /** Two applications of a function are about to be merged, because their arguments are equal. */
  congruent(a: Node, b: Node): void;
  /** The arguments of a computation have all become values. */
  computable(node: Node): void;
}

/** A trail entry is its operands, then one of these. */
const enum Change {
  Merged,
  Covered,
  Indexed,
  Attached,
  Asserted,
  Masked,
}

/**
 * Congruence closure with undo and a proof forest (Nieuwenhuis and Oliveras, "Fast congruence closure and
 * extensions"). The lighter class is merged into the heavier, so n merges take O(n log n) steps.
 *
 * The signature of an application is its head and the roots of its arguments. Once `close` has succeeded, every
 * application that is not covered is in `signatures` under the hash of its signature. Entries under older signatures
 * stay: they do no harm, and backtracking makes them current again.
 */
export class EGraph {
  readonly nodes = new Nodes();
  /** By bit. */
  readonly distincts: Distinct[] = [];
  /** The merge that failed, once `close` has returned false. Without a `reason`, both are arguments of `distinct`. */
  readonly clash = { a: NONE, b: NONE, reason: 0, distinct: NONE };

  private readonly signatures = new HashChains();
  private readonly trail = new IntStack();
  /** Merges to do: two nodes and a reason each. */
  private readonly pending = new IntStack();
  /** Nodes that are new, or that came after the checkpoint last returned to, and so are not in `signatures`. */
  private readonly detached = new IntStack();
  /** By literal: the time of its assertion, or 0. */
  private assertedAt = new Int32Array(16);

  constructor(private readonly listener: Listener) {}

  /** Grows with every change, and serves as a checkpoint. */
  get time(): number {
    return this.trail.size;
  }

  add(head: number, args: readonly Node[], literal: Literal = NONE): Node {
    const node = this.nodes.add(head, args, literal);
    if (args.length > 0 || literal !== NONE) this.detached.push(node);
    return node;
  }

  wasAssertedBy(literal: Literal, time: number): boolean {
    const at = literal < this.assertedAt.length ? this.assertedAt[literal] : 0;
    return at !== 0 && at <= time;
  }

  /** Takes effect in `close`. A literal without a node is remembered, in case it gets one. */
  assert(literal: Literal): void {
    if (literal >= this.assertedAt.length) this.assertedAt = grown(this.assertedAt, 2 * literal);
    if (this.assertedAt[literal] !== 0) return;
    this.record(literal, Change.Asserted);
    this.assertedAt[literal] = this.time;
    const node = this.nodes.ofLiteral(literal);
    if (node !== NONE) this.enqueueLiteral(node, literal);
  }

  /** Keeps the members of a `distinct` apart from now on. Returns false if two are equal already. */
  separate(bit: number): boolean {
    const { fields } = this.nodes;
    const { members } = this.distincts[bit];
    for (const member of members) {
      const root = fields[member + Field.Root];
      if (fields[root + Field.Mask] & (1 << bit)) {
        const twin = members.find((other) => fields[other + Field.Root] === root)!;
        return this.fail(member, twin, 0, bit);
      }
      this.trail.push(root);
      this.record(bit, Change.Masked);
      fields[root + Field.Mask] |= 1 << bit;
    }
    for (const member of members) this.refuteEqualities(fields[member + Field.Root]);
    return true;
  }

  /** Draws all consequences. Returns false on a contradiction, after which the caller must backtrack. */
  close(): boolean {
    const { pending, detached } = this;
    while (detached.size > 0) this.attach(detached.pop());
    for (let at = 0; at < pending.size; at += 3) {
      const { items } = pending;
      if (!this.merge(items[at], items[at + 1], items[at + 2])) return false;
    }
    pending.size = 0;
    return true;
  }

  backtrack(time: number): void {
    const { trail } = this;
    const { fields } = this.nodes;
    this.pending.size = 0;
    while (trail.size > time) {
      const change = trail.pop();
      if (change === Change.Indexed) {
        this.signatures.removeNewest();
        continue;
      }
      const operand = trail.pop();
      if (change === Change.Covered) fields[operand + Field.IsCovered] = 0;
      else if (change === Change.Merged) this.split(operand);
      else if (change === Change.Asserted) this.assertedAt[operand] = 0;
      else if (change === Change.Attached) this.detached.push(operand);
      else fields[trail.pop() + Field.Mask] &= ~(1 << operand);
    }
  }

  /** Why two roots cannot be merged, or 0. */
  obstacle(a: Node, b: Node): number {
    const { fields } = this.nodes;
    if (fields[a + Field.Head] === Head.Value && fields[b + Field.Head] === Head.Value) return Reason.DifferentValues;
    const shared = fields[a + Field.Mask] & fields[b + Field.Mask];
    return shared === 0 ? 0 : Reason.Distinct - (31 - Math.clz32(shared));
  }

  private record(operand: number, change: Change): void {
    this.trail.push(operand);
    this.trail.push(change);
  }

  private fail(a: Node, b: Node, reason: number, distinct: number): false {
    const { clash } = this;
    clash.a = a;
    clash.b = b;
    clash.reason = reason;
    clash.distinct = distinct;
    return false;
  }

  private enqueue(a: Node, b: Node, reason: number): void {
    const { pending } = this;
    pending.push(a);
    pending.push(b);
    pending.push(reason);
  }

  private enqueueLiteral(node: Node, literal: Literal): void {
    const { nodes } = this;
    const truth = nodes.truthFor(node, literal);
    if (nodes.root(node) !== truth) this.enqueue(node, truth, literal);
    if (truth === Truth.True && nodes.fields[node + Field.Head] === Head.Equality) {
      this.enqueue(nodes.argument(node, 0), nodes.argument(node, 1), literal);
    }
  }

  private attach(node: Node): void {
    const { fields } = this.nodes;
    this.record(node, Change.Attached);
    const literal = fields[node + Field.Literal];
    if (literal !== NONE) {
      if (this.wasAssertedBy(literal, this.time)) this.enqueueLiteral(node, literal);
      else if (this.wasAssertedBy(negate(literal), this.time)) this.enqueueLiteral(node, negate(literal));
    }
    if (fields[node + Field.Arity] > 0) this.revisit(node);
  }

  private merge(a: Node, b: Node, reason: number): boolean {
    const { fields } = this.nodes;
    const rootOfA = fields[a + Field.Root];
    const rootOfB = fields[b + Field.Root];
    if (rootOfA === rootOfB) return true;
    if (this.obstacle(rootOfA, rootOfB) !== 0) return this.fail(a, b, reason, NONE);
    if (reason === Reason.Congruent && fields[a + Field.Literal] === NONE) this.listener.congruent(a, b);
    const isLighter = fields[rootOfA + Field.Weight] <= fields[rootOfB + Field.Weight];
    if (fields[rootOfB + Field.Head] === Head.Value || (isLighter && fields[rootOfA + Field.Head] !== Head.Value)) {
      this.absorb(a, b, reason);
    } else this.absorb(b, a, reason);
    return true;
  }

  /** Merges the class of `from` into that of `to`. */
  private absorb(from: Node, to: Node, reason: number): void {
    const { trail } = this;
    const { fields } = this.nodes;
    const cells = this.nodes.cells.items;
    const absorbed = fields[from + Field.Root];
    const root = fields[to + Field.Root];
    const gainsBits = (fields[absorbed + Field.Mask] & ~fields[root + Field.Mask]) !== 0;
    this.addProofEdge(from, to, reason);
    trail.push(from);
    trail.push(to);
    trail.push(fields[root + Field.Weight]);
    this.record(absorbed, Change.Merged);
    fields[root + Field.Weight] += fields[absorbed + Field.Weight];
    // The two masks have no bit in common, or the classes could not be merged.
    fields[root + Field.Mask] ^= fields[absorbed + Field.Mask];

    let member = absorbed;
    do {
      fields[member + Field.Root] = root;
      if (root <= Truth.False) this.propagate(member, root);
      member = fields[member + Field.Next];
    } while (member !== absorbed);
    do {
      for (let cell = fields[member + Field.Uses]; cell !== NONE; cell = cells[cell + Cell.NextUse]) {
        this.revisit(cells[cell + Cell.Parent]);
      }
      member = fields[member + Field.Next];
    } while (member !== absorbed);
    if (gainsBits) this.refuteEqualities(root);
    this.spliceRings(absorbed, root);
  }

  private split(absorbed: Node): void {
    const { trail } = this;
    const { fields } = this.nodes;
    const root = fields[absorbed + Field.Root];
    fields[root + Field.Weight] = trail.pop();
    fields[root + Field.Mask] ^= fields[absorbed + Field.Mask];
    const to = trail.pop();
    const from = trail.pop();
    // Later merges may have turned the edge around.
    fields[(fields[from + Field.ProofParent] === to ? from : to) + Field.ProofParent] = NONE;
    this.spliceRings(absorbed, root);
    let member = absorbed;
    do {
      fields[member + Field.Root] = absorbed;
      member = fields[member + Field.Next];
    } while (member !== absorbed);
  }

  /** Joins two rings, or parts them again. */
  private spliceRings(a: Node, b: Node): void {
    const { fields } = this.nodes;
    const next = fields[a + Field.Next];
    fields[a + Field.Next] = fields[b + Field.Next];
    fields[b + Field.Next] = next;
  }

  /** Makes `from` the root of its proof tree, by reversing its path, and hangs it below `to`. */
  private addProofEdge(from: Node, to: Node, reason: number): void {
    const { fields } = this.nodes;
    let parent = to;
    let label = reason;
    for (let node = from; node !== NONE;) {
      const oldParent = fields[node + Field.ProofParent];
      const oldLabel = fields[node + Field.ProofReason];
      fields[node + Field.ProofParent] = parent;
      fields[node + Field.ProofReason] = label;
      parent = node;
      label = oldLabel;
      node = oldParent;
    }
  }

  private propagate(formula: Node, truth: Node): void {
    const literal = this.nodes.literalFor(formula, truth);
    if (this.wasAssertedBy(literal, this.time)) return;
    this.nodes.fields[formula + Field.PropagatedAt] = this.time;
    this.listener.implied(literal);
  }

  /** Looks at an application whose signature may have changed. */
  private revisit(node: Node): void {
    const { fields } = this.nodes;
    if (fields[node + Field.IsCovered] !== 0) return;
    if (fields[node + Field.Head] === Head.Equality) this.revisitEquality(node);
    else this.revisitApplication(node);
  }

  private revisitApplication(node: Node): void {
    const { signatures } = this;
    const { fields } = this.nodes;
    const cells = this.nodes.cells.items;
    const start = fields[node + Field.Arguments];
    const end = start + fields[node + Field.Arity] * Cell.Count;
    let hash = mix(1, fields[node + Field.Head]);
    for (let cell = start; cell < end; cell += Cell.Count) hash = mix(hash, fields[cells[cell] + Field.Root]);
    for (let entry = signatures.first(hash); entry !== NONE; entry = signatures.next(entry)) {
      const other = signatures.item(entry);
      if (this.isRival(node, other) && this.haveEqualArguments(node, other)) {
        return this.cover(node, other, Reason.Congruent);
      }
    }
    this.index(hash, node);
    if (fields[node + Field.IsComputed] !== 0 && this.nodes.hasValuesAsArguments(node)) this.listener.computable(node);
  }

  private revisitEquality(node: Node): void {
    const { signatures, nodes } = this;
    if (nodes.root(node) === Truth.True) return;
    const left = nodes.root(nodes.argument(node, 0));
    const right = nodes.root(nodes.argument(node, 1));
    if (left === right) return this.cover(node, Truth.True, Reason.EqualSides);
    const obstacle = this.obstacle(left, right);
    if (obstacle !== 0) return this.cover(node, Truth.False, obstacle);
    const hash = hashOfPair(left, right);
    for (let entry = signatures.first(hash); entry !== NONE; entry = signatures.next(entry)) {
      const other = signatures.item(entry);
      if (!this.isRival(node, other)) continue;
      const otherLeft = nodes.root(nodes.argument(other, 0));
      const otherRight = nodes.root(nodes.argument(other, 1));
      if (left === otherLeft && right === otherRight) return this.cover(node, other, Reason.Congruent);
      if (left === otherRight && right === otherLeft) return this.cover(node, other, Reason.Crossed);
    }
    this.index(hash, node);
  }

  /** Finds the equalities that new bits in a class's mask have made false. */
  private refuteEqualities(root: Node): void {
    const { nodes } = this;
    const { fields } = nodes;
    const cells = nodes.cells.items;
    let member = root;
    do {
      for (let cell = fields[member + Field.Uses]; cell !== NONE; cell = cells[cell + Cell.NextUse]) {
        const parent = cells[cell + Cell.Parent];
        if (fields[parent + Field.Head] !== Head.Equality || fields[parent + Field.IsCovered] !== 0) continue;
        const left = nodes.root(nodes.argument(parent, 0));
        const right = nodes.root(nodes.argument(parent, 1));
        const obstacle = left === right ? 0 : this.obstacle(left, right);
        if (obstacle !== 0) this.cover(parent, Truth.False, obstacle);
      }
      member = fields[member + Field.Next];
    } while (member !== root);
  }

  private isRival(node: Node, other: Node): boolean {
    const { fields } = this.nodes;
    return (
      other !== node &&
      fields[other + Field.Head] === fields[node + Field.Head] &&
      fields[other + Field.IsCovered] === 0
    );
  }

  private haveEqualArguments(a: Node, b: Node): boolean {
    const { nodes } = this;
    const arity = nodes.fields[a + Field.Arity];
    if (nodes.fields[b + Field.Arity] !== arity) return false;
    for (let i = 0; i < arity; i++) {
      if (nodes.root(nodes.argument(a, i)) !== nodes.root(nodes.argument(b, i))) return false;
    }
    return true;
  }

  private index(hash: number, node: Node): void {
    this.signatures.add(hash, node);
    this.trail.push(Change.Indexed);
  }

  private cover(node: Node, twin: Node, reason: number): void {
    const { nodes } = this;
    nodes.fields[node + Field.IsCovered] = 1;
    this.record(node, Change.Covered);
    if (nodes.root(node) !== nodes.root(twin)) this.enqueue(node, twin, reason);
  }
}
