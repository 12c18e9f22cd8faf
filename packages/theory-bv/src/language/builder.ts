import { Rational, type Term, type TermStore } from '@dpllt/core';
import { wrap } from './bits.js';
import { operatorFor } from './operators.js';
import type { Name } from './semantics.js';
import { BIT_VEC, widthOf } from './sort.js';

/** An operand that may be a number, which then takes the width of the first one. */
type Operand = Term | bigint;

/** Makes bit-vector terms in a store. */
export class Builder {
  constructor(readonly terms: TermStore) {}

  apply(name: Name, args: readonly Term[], indices?: readonly number[]): Term {
    const sorts = args.map(({ sort }) => sort);
    return this.terms.apply(operatorFor(name, sorts, indices), args);
  }

  /** The value is wrapped to the width. */
  constant(value: bigint, width: number): Term {
    return this.terms.value(Rational.from(wrap(value, width)), BIT_VEC.at(width));
  }

  /** The operand at the width of `model`. */
  like(model: Term, operand: Operand): Term {
    if (typeof operand !== 'bigint') return operand;
    return this.terms.value(Rational.from(wrap(operand, widthOf(model))), model.sort);
  }

  binary(name: Name, a: Term, b: Operand): Term {
    return this.apply(name, [a, this.like(a, b)]);
  }

  not(a: Term): Term {
    return this.apply('bvnot', [a]);
  }

  neg(a: Term): Term {
    return this.apply('bvneg', [a]);
  }

  add(a: Term, b: Operand): Term {
    return this.binary('bvadd', a, b);
  }

  sub(a: Term, b: Operand): Term {
    return this.add(a, this.neg(this.like(a, b)));
  }

  mul(a: Term, b: Operand): Term {
    return this.binary('bvmul', a, b);
  }

  eq(a: Term, b: Operand): Term {
    return this.terms.eq(a, this.like(a, b));
  }

  neq(a: Term, b: Operand): Term {
    return this.terms.not(this.eq(a, b));
  }

  ult(a: Term, b: Operand): Term {
    return this.binary('bvult', a, b);
  }

  ule(a: Term, b: Operand): Term {
    return this.terms.not(this.ult(this.like(a, b), a));
  }

  /** Of one or more parts, the highest first. The tree is balanced, so that many parts take few steps. */
  concat(...parts: Term[]): Term {
    return this.join(parts);
  }

  join(parts: readonly Term[]): Term {
    if (parts.length === 1) return parts[0];
    const middle = (parts.length + 1) >> 1;
    return this.apply('concat', [this.join(parts.slice(0, middle)), this.join(parts.slice(middle))]);
  }

  /** The bits from `start` up to `end`, which is not among them. */
  slice(a: Term, start: number, end = widthOf(a)): Term {
    return end - start === widthOf(a) ? a : this.apply('extract', [a], [end - 1, start]);
  }

  /** Cut down, or extended with zeros. */
  resize(a: Term, width: number): Term {
    return width > widthOf(a) ? this.concat(this.constant(0n, width - widthOf(a)), a) : this.slice(a, 0, width);
  }

  /** Cut down, or extended with its sign. */
  resizeSigned(a: Term, width: number): Term {
    return width > widthOf(a) ? this.apply('sign_extend', [a], [width - widthOf(a)]) : this.slice(a, 0, width);
  }

  /** The formula that a bit is set. */
  bit(a: Term, position: number): Term {
    return this.eq(this.slice(a, position, position + 1), 1n);
  }

  isNegative(a: Term): Term {
    return this.bit(a, widthOf(a) - 1);
  }

  /** The word of one bit that is set if the formula holds. */
  flag(formula: Term): Term {
    return this.terms.ite(formula, this.constant(1n, 1), this.constant(0n, 1));
  }
}
