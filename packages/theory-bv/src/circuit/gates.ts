/** A gate's output or its negation: twice the gate's number, plus 1 for the negation. */
export type Wire = number;

export const FALSE: Wire = 0;
export const TRUE: Wire = 1;

export const not = (wire: Wire): Wire => wire ^ 1;
export const gateOf = (wire: Wire): number => wire >> 1;
export const isInverted = (wire: Wire): boolean => (wire & 1) === 1;

export const enum Kind {
  Constant,
  Input,
  And,
  Xor,
  Ite,
  Majority,
}

/** With its clauses a gate takes some 300 bytes, and the search is hopeless long before memory ends. */
export const MAX_GATES = 6_000_000;

export class TooManyGates extends Error {
  constructor() {
    super(`the bit-vector circuit needs more than ${MAX_GATES} gates`);
  }
}

const FIELDS = 4;

/**
 * An and-inverter graph that also has gates for xor, if-then-else and majority, since their clauses are fewer and
 * propagate better than those of their parts. Each gate is made once, after its operands, and is simplified by looking
 * two levels down (Brummayer and Biere, 2006).
 *
 * No rule depends on the order of the gates' numbers. So two graphs give a formula the same shape whatever else they
 * hold, which lets the checker of a certificate rebuild what the solver built.
 */
export class Gates {
  count = 1;
  /** Gate g is its kind and three operands, from `FIELDS * g` on. */
  private fields = new Int32Array(FIELDS * 256);
  /** An open-addressed table of the gates, at most half full; 0 is free. */
  private slots = new Int32Array(512);

  kindOf(gate: number): Kind {
    return this.fields[FIELDS * gate];
  }

  arityOf(gate: number): number {
    const kind = this.kindOf(gate);
    return kind <= Kind.Input ? 0 : kind <= Kind.Xor ? 2 : 3;
  }

  /** For an input, operands 0 and 1 are the numbers that it was made with. */
  operand(gate: number, position: number): Wire {
    return this.fields[FIELDS * gate + 1 + position];
  }

  input(source: number, bit: number): Wire {
    return this.make(Kind.Input, source, bit, 0);
  }

  and(a: Wire, b: Wire): Wire {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === not(b)) return FALSE;
    if (a === TRUE || a === b) return b;
    if (this.kindOf(gateOf(b)) !== Kind.And) return this.make(Kind.And, a, b, 0);
    // Only the later gate can have the earlier one as an operand.
    const left = this.operand(gateOf(b), 0);
    const right = this.operand(gateOf(b), 1);
    if (a === not(left) || a === not(right)) return isInverted(b) ? a : FALSE;
    if (a === left || a === right) return isInverted(b) ? this.and(a, not(a === left ? right : left)) : b;
    if (isInverted(a) && isInverted(b) && this.kindOf(gateOf(a)) === Kind.And) {
      for (let i = 0; i < 2; i++) {
        const condition = this.operand(gateOf(a), i);
        if (condition !== not(left) && condition !== not(right)) continue;
        return not(this.ite(condition, this.operand(gateOf(a), 1 - i), condition === not(left) ? right : left));
      }
    }
    return this.make(Kind.And, a, b, 0);
  }

  or(a: Wire, b: Wire): Wire {
    return not(this.and(not(a), not(b)));
  }

  xor(first: Wire, second: Wire): Wire {
    const parity = (first ^ second) & 1;
    const a = Math.min(first, second) & ~1;
    const b = Math.max(first, second) & ~1;
    if (a === b) return parity;
    if (a === FALSE) return b ^ parity;
    if (this.kindOf(gateOf(b)) === Kind.Xor) {
      for (let i = 0; i < 2; i++) if (this.operand(gateOf(b), i) === a) return this.operand(gateOf(b), 1 - i) ^ parity;
    }
    return this.make(Kind.Xor, a, b, 0) ^ parity;
  }

  ite(condition: Wire, then: Wire, otherwise: Wire): Wire {
    if (isInverted(condition)) return this.ite(not(condition), otherwise, then);
    if (condition === FALSE || then === otherwise) return otherwise;
    if (then === not(otherwise)) return this.xor(condition, otherwise);
    if (then === TRUE || then === condition) return this.or(condition, otherwise);
    if (then === FALSE || then === not(condition)) return this.and(not(condition), otherwise);
    if (otherwise === FALSE || otherwise === condition) return this.and(condition, then);
    if (otherwise === TRUE || otherwise === not(condition)) return this.or(not(condition), then);
    const parity = then & 1;
    return this.make(Kind.Ite, condition, then ^ parity, otherwise ^ parity) ^ parity;
  }

  /** True if at least two of the three are: the carry of a full adder. */
  majority(a: Wire, b: Wire, c: Wire): Wire {
    if (a > b) return this.majority(b, a, c);
    if (b > c) return this.majority(a, c, b);
    if (a === b || b === c) return b;
    if (a === not(b)) return c;
    if (b === not(c)) return a;
    if (a <= TRUE) return a === TRUE ? this.or(b, c) : this.and(b, c);
    const parity = ((a & 1) + (b & 1) + (c & 1)) >> 1;
    return this.make(Kind.Majority, a ^ parity, b ^ parity, c ^ parity) ^ parity;
  }

  private make(kind: Kind, a: number, b: number, c: number): Wire {
    if (FIELDS * this.count === this.fields.length) this.grow();
    const slot = this.slotOf(kind, a, b, c);
    if (this.slots[slot] !== 0) return 2 * this.slots[slot];
    if (this.count >= MAX_GATES) throw new TooManyGates();
    const at = FIELDS * this.count;
    this.fields[at] = kind;
    this.fields[at + 1] = a;
    this.fields[at + 2] = b;
    this.fields[at + 3] = c;
    this.slots[slot] = this.count;
    return 2 * this.count++;
  }

  /** Where the gate is in the table, or would go. */
  private slotOf(kind: Kind, a: number, b: number, c: number): number {
    const { fields, slots } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(a + (kind << 28), 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = FIELDS * slots[slot];
      if (fields[at] === kind && fields[at + 1] === a && fields[at + 2] === b && fields[at + 3] === c) break;
    }
    return slot;
  }

  private grow(): void {
    const fields = new Int32Array(2 * this.fields.length);
    fields.set(this.fields);
    this.fields = fields;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let gate = 1, at = FIELDS; gate < this.count; gate++, at += FIELDS) {
      this.slots[this.slotOf(fields[at], fields[at + 1], fields[at + 2], fields[at + 3])] = gate;
    }
  }
}
