import { AND, BOOL, EQ, ITE, NOT, OR, type Task, type Term, TermMap, type TermStore, isConnective } from '@dpllt/core';
import { Builder } from '../language/builder.js';
import { definitionOf } from '../language/definitions.js';
import { nameOf } from '../language/operators.js';
import { constantOf, isBitVec, widthOf } from '../language/sort.js';
import { FALSE, Gates, Kind, TRUE, type Wire, gateOf, isInverted, not } from './gates.js';
import { EXACT, MAJORITY } from '../language/symbols.js';
import {
  type Word,
  add,
  below,
  constantWord,
  divide,
  divisionCost,
  equal,
  filled,
  isConstant,
  multiply,
  productCost,
  select,
  shiftRight,
  subtract,
  withSignFlipped,
} from './words.js';

/** From this many full adders on, a product or a division is abstracted. With a constant it is easier on the search. */
const COSTLY = 400;
export const COSTLY_WITH_CONSTANT = 5000;

/** The walk offers a pause after about this many bits. */
const BITS_PER_PAUSE = 2000;

/** Whether the formula is about bit-vectors, and no connective. */
export function isBitVectorAtom(formula: Term): boolean {
  const { operator, args } = formula;
  return operator === EQ ? isBitVec(args[0].sort) : operator === EXACT || nameOf(formula) !== undefined;
}

/** Whether the term's value does not follow from bit-vectors and formulas: an unknown, a `select`, an `int_to_bv`. */
export function isLeaf(term: Term): boolean {
  if (term.value !== undefined || term.operator === ITE) return false;
  if (term.sort === BOOL) return !isConnective(term) && !isBitVectorAtom(term) && term.operator !== MAJORITY;
  return nameOf(term) === undefined || nameOf(term) === 'int_to_bv';
}

/**
 * Turns terms into circuits. A formula is a word of one bit. The inputs are the bits of the leaves, and those of the
 * *abstracted* terms: costly products and divisions, whose circuits are only built for the atom `(@exact term)`.
 */
export class Blaster {
  readonly gates = new Gates();
  readonly abstracted: Term[] = [];
  /** By gate: a formula with its value, whose literal the engine defines. */
  readonly origins = new Map<number, Term>();

  private readonly words = new TermMap<Word>();
  /** The terms whose bits are inputs. */
  private readonly sources: Term[] = [];
  private readonly w: Builder;

  constructor(private readonly terms: TermStore) {
    this.w = new Builder(terms);
  }

  /** Undefined if the term has not been blasted. */
  wordOf(term: Term): Word | undefined {
    return this.words.get(term);
  }

  *blast(root: Term): Task<Word> {
    const { words } = this;
    const stack = [root];
    for (let bits = 0; stack.length > 0;) {
      const height = stack.length;
      const term = stack[height - 1];
      if (words.has(term)) {
        stack.pop();
        continue;
      }
      const definition = definitionOf(term, this.w);
      const parts = definition ? [definition] : this.partsOf(term);
      for (let i = parts.length - 1; i >= 0; i--) if (!words.has(parts[i])) stack.push(parts[i]);
      if (stack.length > height) continue;
      const operands = parts.map((part) => words.get(part)!);
      const word = definition ? operands[0] : (this.linear(term, operands) ?? (yield* this.large(term, operands)));
      words.set(term, word);
      if ((bits += word.length) < BITS_PER_PAUSE) continue;
      bits = 0;
      yield;
    }
    return words.get(root)!;
  }

  /** For a quadratic term whose arguments are blasted or constant: the full adders in its circuit. */
  costOf(term: Term): number {
    const [a, b] = term.args.map((arg) => this.words.get(arg) ?? constantWord(constantOf(arg)!, widthOf(arg)));
    return nameOf(term) === 'bvmul' ? productCost(a, b) : divisionCost(a, b);
  }

  /** The term of which an input is a bit. */
  sourceOf(input: number): Term {
    return this.sources[this.gates.operand(input, 0)];
  }

  /** A formula that blasts to the gate, given those for its operands. */
  formulaOf(gate: number, operands: readonly Term[]): Term {
    const { gates, terms } = this;
    const kind = gates.kindOf(gate);
    if (kind === Kind.Xor) return terms.not(terms.eq(operands[0], operands[1]));
    if (kind !== Kind.Input) return terms.apply(kind === Kind.And ? AND : kind === Kind.Ite ? ITE : MAJORITY, operands);
    const source = this.sourceOf(gate);
    return source.sort === BOOL ? source : this.w.bit(source, gates.operand(gate, 1));
  }

  /** Nested concatenations are taken whole, or a long chain of them would be quadratic. */
  private partsOf(term: Term): readonly Term[] {
    if (isLeaf(term)) return [];
    if (nameOf(term) === 'bvadd' && term.args.some((arg) => nameOf(arg) === 'bvneg')) return difference(term);
    if (nameOf(term) !== 'concat') return term.args;
    const parts: Term[] = [];
    for (const pending = [term]; pending.length > 0;) {
      const part = pending.pop()!;
      if (nameOf(part) === 'concat' && !this.words.has(part)) pending.push(...part.args);
      else parts.push(part);
    }
    return parts;
  }

  /** The circuit, if its size is linear in the width. */
  private linear(term: Term, operands: readonly Word[]): Word | undefined {
    const { gates } = this;
    const [a, b] = operands;
    if (term.sort === BOOL && term.operator !== EXACT) return [this.formula(term, operands)];
    if (term.value !== undefined) return constantWord(constantOf(term)!, widthOf(term));
    if (term.operator === ITE) return select(gates, a[0], b, operands[2]);
    if (isLeaf(term)) return this.inputs(term, widthOf(term));
    switch (nameOf(term)) {
      case 'bvnot':
        return a.map(not);
      case 'bvand':
        return a.map((wire, i) => gates.and(wire, b[i]));
      case 'bvor':
        return a.map((wire, i) => gates.or(wire, b[i]));
      case 'bvxor':
        return a.map((wire, i) => gates.xor(wire, b[i]));
      case 'bvneg':
        return subtract(gates, filled(FALSE, a.length), a);
      case 'bvadd':
        return term.args.some((arg) => nameOf(arg) === 'bvneg') ? subtract(gates, a, b) : add(gates, a, b);
      case 'concat':
        return operands.flat();
      case 'extract':
        return a.slice(term.operator.indices[1], term.operator.indices[0] + 1);
      case 'sign_extend':
        return a.concat(filled(a.at(-1)!, widthOf(term) - a.length));
    }
    return undefined;
  }

  private formula(formula: Term, operands: readonly Word[]): Wire {
    const { gates } = this;
    const { operator, value } = formula;
    const [a, b, c] = operands;
    if (value !== undefined) return value ? TRUE : FALSE;
    if (operator === NOT) return not(a[0]);
    if (operator === MAJORITY) return gates.majority(a[0], b[0], c[0]);
    if (nameOf(formula) === 'bvult') return below(gates, a, b);
    if (nameOf(formula) === 'bvslt') return below(gates, withSignFlipped(a), withSignFlipped(b));
    if (isBitVectorAtom(formula)) return equal(gates, a, b);
    const before = gates.count;
    let wire: Wire;
    if (operator === AND) wire = operands.reduce((all, [next]) => gates.and(all, next), TRUE);
    else if (operator === OR) wire = operands.reduce((some, [next]) => gates.or(some, next), FALSE);
    else if (isLeaf(formula)) [wire] = this.inputs(formula, 1);
    else wire = operator === ITE ? gates.ite(a[0], b[0], c[0]) : equal(gates, a, b);
    // An older gate may be what defines one of this formula's own atoms.
    if (gateOf(wire) >= before) this.origins.set(gateOf(wire), isInverted(wire) ? this.terms.not(formula) : formula);
    return wire;
  }

  private *large(term: Term, [a, b]: readonly Word[]): Task<Word> {
    const { gates } = this;
    if (term.operator === EXACT) {
      const [subject] = term.args;
      return [isQuadratic(subject) ? equal(gates, a, yield* this.quadratic(subject)) : TRUE];
    }
    if (nameOf(term) === 'bvshl') return (yield* shiftRight(gates, a.toReversed(), b, FALSE)).toReversed();
    if (!isQuadratic(term)) return yield* shiftRight(gates, a, b, nameOf(term) === 'bvashr' ? a.at(-1)! : FALSE);
    const isEasy = isConstant(b) || (nameOf(term) === 'bvmul' && isConstant(a));
    if (this.costOf(term) < (isEasy ? COSTLY_WITH_CONSTANT : COSTLY)) return yield* this.quadratic(term);
    this.abstracted.push(term);
    return this.inputs(term, a.length);
  }

  private *quadratic(term: Term): Task<Word> {
    const [a, b] = term.args.map((arg) => this.words.get(arg)!);
    if (nameOf(term) === 'bvmul') return yield* multiply(this.gates, a, b);
    return (yield* divide(this.gates, a, b))[nameOf(term) === 'bvudiv' ? 0 : 1];
  }

  private inputs(term: Term, width: number): Word {
    const source = this.sources.push(term) - 1;
    return filled(FALSE, width).map((_, bit) => this.gates.input(source, bit));
  }
}

/** Whether the term is a product or an unsigned division, whose circuit grows with the square of the width. */
export function isQuadratic(term: Term): boolean {
  const name = nameOf(term);
  return name === 'bvmul' || name === 'bvudiv' || name === 'bvurem';
}

/** A sum with a negated operand, as what is subtracted from and what is subtracted: one adder does both. */
function difference({ args: [a, b] }: Term): readonly Term[] {
  return nameOf(b) === 'bvneg' ? [a, b.args[0]] : [b, a.args[0]];
}
