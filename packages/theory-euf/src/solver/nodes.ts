import { IntStack, type Literal, grown, negate, variableOf } from '@dpllt/core';
import { HashChains, NONE, hashOfPair } from './chains.js';

/** An offset into `Nodes.fields`, where the node has `Field.Count` words. */
export type Node = number;

export const enum Field {
  /** The node that stands for its class. A class that has a value has that value as its root. */
  Root,
  /** The next member, in a ring. */
  Next,
  /** A `Head`, or the number of a function symbol. */
  Head,
  /** The cell of its first argument; the others follow. */
  Arguments,
  Arity,
  /** 1 if it is a computation such as x + 1, which has a value once its arguments have. */
  IsComputed,
  /** The newest cell in which it is an argument, or NONE. */
  Uses,
  /** 1 while merging has nothing more to learn from its arguments: another node has its signature, say. */
  IsCovered,
  /** Of a root: the work of merging its class into another. */
  Weight,
  /** Of a root: a bit for each asserted `distinct` with an argument in the class. */
  Mask,
  /** Its parent in the proof forest, or NONE. */
  ProofParent,
  /** Why it equals that parent: a literal or a `Reason`. */
  ProofReason,
  /** Of a formula: the literal that means that it holds. */
  Literal,
  /** Of a formula: the time at which its literal was last propagated. */
  PropagatedAt,
  /** Scratch for explanations: the last walk that came by, and the last explanation that used its proof edge. */
  WalkStamp,
  EdgeStamp,
  Count,
}

export const enum Head {
  /** A leaf that differs from every other such leaf. */
  Value = -3,
  Leaf = -2,
  /** An equality is a commutative function to Bool, so congruence spreads disequalities too. */
  Equality = -1,
}

/** An argument position of an application: an offset into `Nodes.cells`. */
export const enum Cell {
  Argument,
  Parent,
  /** The next older cell with the same argument, or NONE. */
  NextUse,
  Count,
}

/** Why two nodes were merged, if not for an asserted literal. */
export const enum Reason {
  Congruent = -1,
  /** Two equalities, congruent once one of them is turned around. */
  Crossed = -2,
  /** An equality is true, because its sides are in one class. */
  EqualSides = -3,
  /** An equality is false, because its sides have different values. */
  DifferentValues = -4,
  /** An equality is false, because of the `distinct` with bit 0. The reason for bit n is n less. */
  Distinct = -5,
}

export const enum Truth {
  True = 0,
  False = Field.Count,
}

/**
 * The nodes of an e-graph. Nodes, their arguments and their lists of uses are for good; a list belongs to a node and
 * not to its class, so merging and backtracking never touch one, and a node may arrive at any time.
 */
export class Nodes {
  fields = new Int32Array(4 * Field.Count);
  readonly cells = new IntStack();
  /** The offset of the next node. */
  end = 0;
  private readonly byVariable = new IntStack();
  private readonly equalities = new HashChains();

  constructor() {
    this.add(Head.Value, []);
    this.add(Head.Value, []);
  }

  add(head: number, args: readonly Node[], literal: Literal = NONE): Node {
    const node = this.end;
    this.end += Field.Count;
    if (this.end > this.fields.length) this.fields = grown(this.fields, 4 * this.fields.length);
    const { fields, cells } = this;
    fields[node + Field.Root] = fields[node + Field.Next] = node;
    fields[node + Field.Head] = head;
    fields[node + Field.Arguments] = cells.size;
    fields[node + Field.Arity] = args.length;
    fields[node + Field.Uses] = fields[node + Field.ProofParent] = NONE;
    fields[node + Field.Weight] = 1;
    fields[node + Field.Literal] = literal;
    for (const argument of args) {
      const cell = cells.size;
      cells.push(argument);
      cells.push(node);
      cells.push(fields[argument + Field.Uses]);
      fields[argument + Field.Uses] = cell;
      fields[fields[argument + Field.Root] + Field.Weight]++;
    }
    if (head === Head.Equality) this.equalities.add(hashOfPair(args[0], args[1]), node);
    if (literal !== NONE) {
      while (this.byVariable.size <= variableOf(literal)) this.byVariable.push(NONE);
      this.byVariable.items[variableOf(literal)] = node;
    }
    return node;
  }

  root(node: Node): Node {
    return this.fields[node + Field.Root];
  }

  isValue(node: Node): boolean {
    return this.fields[node + Field.Head] === Head.Value;
  }

  argument(node: Node, position: number): Node {
    return this.cells.items[this.fields[node + Field.Arguments] + position * Cell.Count];
  }

  hasValuesAsArguments(node: Node): boolean {
    for (let i = 0; i < this.fields[node + Field.Arity]; i++) {
      if (!this.isValue(this.root(this.argument(node, i)))) return false;
    }
    return true;
  }

  /** The node of a literal or its negation, or NONE. */
  ofLiteral(literal: Literal): Node {
    const variable = variableOf(literal);
    return variable < this.byVariable.size ? this.byVariable.items[variable] : NONE;
  }

  /** The literal which says that a formula has this truth value. */
  literalFor(formula: Node, truth: Node): Literal {
    const literal = this.fields[formula + Field.Literal];
    return truth === Truth.True ? literal : negate(literal);
  }

  /** The truth value that a literal gives to its formula. */
  truthFor(formula: Node, literal: Literal): Node {
    return this.fields[formula + Field.Literal] === literal ? Truth.True : Truth.False;
  }

  /** The equality with these very sides, or NONE. */
  equalityOf(a: Node, b: Node): Node {
    const { equalities } = this;
    for (let entry = equalities.first(hashOfPair(a, b)); entry !== NONE; entry = equalities.next(entry)) {
      const equality = equalities.item(entry);
      const left = this.argument(equality, 0);
      const right = this.argument(equality, 1);
      if ((left === a && right === b) || (left === b && right === a)) return equality;
    }
    return NONE;
  }
}
