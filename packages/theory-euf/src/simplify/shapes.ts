import { AND, type Budget, DISTINCT, EQ, NOT, OR, type Operator, type Term, TermMap, walk } from '@dpllt/core';
import { HashChains, NONE, mix } from '../solver/chains.js';

/** All tests together may look at this many operands, plus so many for each in the problem. */
const FIRST_ALLOWANCE = 100_000;
const ALLOWANCE_PER_OPERAND = 20;

/**
 * Numbers terms so that two get the same *shape* only if they are equal up to the order and nesting of `and` and `or`,
 * De Morgan's laws, and the order of the arguments of `=` and `distinct`. That tells whether a permutation of
 * constants maps a set of formulas to itself.
 *
 * Shape 2n is `heads[n]` applied to the shapes `operands[n]`, and 2n + 1 is its negation. The head of a leaf is the
 * term itself, and a disjunction is a negated conjunction.
 */
export class Shapes {
  private readonly heads: (Operator | Term)[] = [];
  private readonly operands: number[][] = [];
  private readonly table = new HashChains();
  private readonly asserted = new Set<number>();
  private allowance = FIRST_ALLOWANCE;

  constructor(
    private readonly formulas: readonly Term[],
    private readonly budget: Budget,
  ) {
    this.forEachShape(new Map(), (shape) => this.asserted.add(shape) !== undefined);
  }

  /** Once it is, every test fails. */
  get isExhausted(): boolean {
    return this.allowance < 0;
  }

  areKeptBy(permutation: ReadonlyMap<Term, Term>): boolean {
    return this.forEachShape(permutation, (shape) => this.asserted.has(shape));
  }

  /** Hands the shape of each permuted formula to `accept`, and returns whether it accepted all. */
  private forEachShape(permutation: ReadonlyMap<Term, Term>, accept: (shape: number) => boolean): boolean {
    const shapes = new TermMap<number>();
    const isDone = (term: Term): boolean => this.isExhausted || shapes.has(term);
    const shapeOf = (term: Term): number => shapes.get(term)!;
    const visit = (term: Term): void => {
      const { operator, args } = term;
      if (permutation.size === 0) this.allowance += ALLOWANCE_PER_OPERAND * args.length;
      if (args.length === 0) shapes.set(term, this.leaf(permutation.get(term) ?? term));
      else if (operator === NOT) shapes.set(term, shapeOf(args[0]) ^ 1);
      else if (operator === AND) shapes.set(term, this.conjunction(args.map(shapeOf)));
      else if (operator === OR) shapes.set(term, this.conjunction(args.map((arg) => shapeOf(arg) ^ 1)) ^ 1);
      else shapes.set(term, this.application(operator, args.map(shapeOf)));
    };
    return this.formulas.every((formula) => {
      walk(formula, isDone, visit);
      this.budget.enforce(2);
      return !this.isExhausted && accept(shapeOf(formula));
    });
  }

  private leaf(term: Term): number {
    return this.intern(term, mix(0, term.id), []);
  }

  private conjunction(parts: readonly number[]): number {
    const all: number[] = [];
    for (const part of parts) {
      if ((part & 1) === 1 || this.heads[part >> 1] !== AND) all.push(part);
      else for (const inner of this.operands[part >> 1]) all.push(inner);
    }
    const unique = all.sort(ascending).filter((part, i) => i === 0 || part !== all[i - 1]);
    return unique.length === 1 ? unique[0] : this.application(AND, unique);
  }

  private application(operator: Operator, operands: number[]): number {
    if (operator === EQ || operator === DISTINCT) operands.sort(ascending);
    return this.intern(operator, operands.reduce(mix, mix(1, operator.hash)), operands);
  }

  private intern(head: Operator | Term, hash: number, operands: number[]): number {
    const { table } = this;
    this.allowance -= operands.length;
    for (let entry = table.first(hash); entry !== NONE; entry = table.next(entry)) {
      const known = table.item(entry);
      const others = this.operands[known];
      if (this.heads[known] !== head || others.length !== operands.length) continue;
      if (others.every((other, i) => other === operands[i])) return 2 * known;
    }
    table.add(hash, this.heads.length);
    this.operands.push(operands);
    return 2 * (this.heads.push(head) - 1);
  }
}

function ascending(a: number, b: number): number {
  return a - b;
}
