import { type Host, type Literal, type Task, type Term, negate, variableOf } from '@dpllt/core';
import type { Blaster } from '../circuit/blaster.js';
import { type Gates, Kind, TRUE, type Wire, gateOf, isInverted } from '../circuit/gates.js';

const NONE = -1;
/** To refute a wider gate, the search would decide nearly all of its inputs again for each one. */
const MAX_INPUTS = 16;
const GATES_PER_PAUSE = 256;

/**
 * Hands gates to the search as clauses (Tseitin), each when an atom first depends on it. A tree of and-gates that nothing
 * else looks into becomes one wide gate.
 *
 * The search first tries false for a new variable. So each variable stands for its gate or for the negation, whichever is
 * false when the circuit is run on the latest values of its inputs, and those first tries agree with each other.
 */
export class Clauses {
  /** How many gates have a variable. */
  count = 0;

  private readonly gates: Gates;
  /** By gate: the literal of its output. By variable: the gate that it was made for. */
  private readonly literals: Literal[] = [];
  private readonly gateByVariable: number[] = [];
  /**
   * By gate, and 0 outside the cone that is being encoded. At first 1 if it only feeds one and-gate, and more if it needs a
   * variable. Once it has been merged into that gate, minus the number of inputs that it brings.
   */
  private readonly uses: number[] = [];
  /** By gate: 1 if it was last known or guessed to be true. */
  private readonly phases: number[] = [];
  private readonly formulas = new Map<number, Term>();
  private readonly binary: Literal[] = [0, 0];
  private readonly ternary: Literal[] = [0, 0, 0];

  constructor(
    private readonly blaster: Blaster,
    private readonly host: Host,
    /** The value to try first for a bit of a term. */
    private readonly guess: (source: Term, bit: number) => boolean,
  ) {
    this.gates = blaster.gates;
  }

  /** The wire's value in the search; undefined if no clause mentions it. */
  truthOf(wire: Wire): boolean | undefined {
    const literal = this.literals[gateOf(wire)] ?? NONE;
    const truth = literal === NONE ? undefined : this.host.truthOf(literal);
    if (truth === undefined) return undefined;
    this.phases[gateOf(wire)] = Number(truth);
    return truth !== isInverted(wire);
  }

  /** Makes each literal equivalent to its wire. */
  *define(outputs: readonly (readonly [Wire, Literal])[]): Task<void> {
    const { literals, uses } = this;
    while (literals.length < this.gates.count) {
      literals.push(NONE);
      uses.push(0);
      this.phases.push(0);
    }
    const cone: number[] = [];
    const copies: (readonly [Wire, Literal])[] = [];
    for (const output of outputs) {
      const [wire, literal] = output;
      if (wire <= TRUE) this.host.addDefinition([wire === TRUE ? literal : negate(literal)]);
      else if (this.hasLiteral(gateOf(wire))) copies.push(output);
      else {
        this.use(gateOf(wire), 2, cone);
        // An input needs a variable of its own, since the search stops deciding an atom whose scope has been popped.
        if (this.gates.kindOf(gateOf(wire)) === Kind.Input) copies.push(output);
        else literals[gateOf(wire)] = literal ^ (wire & 1);
      }
    }
    yield* this.collect(cone);
    yield* this.encode(Int32Array.from(cone).sort());
    for (const [wire, literal] of copies) {
      this.addBinary(negate(literal), this.literalOf(wire));
      this.addBinary(literal, negate(this.literalOf(wire)));
    }
  }

  /** What one of the variables made here stands for, in terms of the inputs. */
  private readonly describe = (literal: Literal): Term => {
    const { gates, formulas, host } = this;
    const root = this.gateByVariable[variableOf(literal)];
    for (const stack = [root]; stack.length > 0;) {
      const gate = stack.at(-1)!;
      const origin = this.blaster.origins.get(gate);
      const wires = Array.from({ length: origin ? 0 : gates.arityOf(gate) }, (_, i) => gates.operand(gate, i));
      const missing = wires.map(gateOf).filter((operand) => !formulas.has(operand));
      stack.push(...missing);
      if (missing.length > 0) continue;
      const signed = (wire: Wire): Term =>
        isInverted(wire) ? host.terms.not(formulas.get(gateOf(wire))!) : formulas.get(gateOf(wire))!;
      formulas.set(stack.pop()!, origin ?? this.blaster.formulaOf(gate, wires.map(signed)));
    }
    return literal === this.literals[root] ? formulas.get(root)! : host.terms.not(formulas.get(root)!);
  };

  private hasLiteral(gate: number): boolean {
    if (this.literals[gate] !== NONE) return true;
    const origin = this.blaster.origins.get(gate);
    if (origin) this.literals[gate] = this.host.literalOf(origin);
    return origin !== undefined;
  }

  private use(gate: number, weight: number, cone: number[]): void {
    if (this.uses[gate] === 0) {
      if (this.hasLiteral(gate)) return;
      cone.push(gate);
    }
    this.uses[gate] += weight;
  }

  /** Extends the list by all that its gates depend on and the search does not know. */
  private *collect(cone: number[]): Task<void> {
    const { gates } = this;
    for (let next = 0; next < cone.length; next++) {
      const gate = cone[next];
      const isAnd = gates.kindOf(gate) === Kind.And;
      for (let i = gates.arityOf(gate) - 1; i >= 0; i--) {
        const wire = gates.operand(gate, i);
        const mayMerge = isAnd && !isInverted(wire) && gates.kindOf(gateOf(wire)) === Kind.And;
        this.use(gateOf(wire), mayMerge ? 1 : 2, cone);
      }
      if (next % (16 * GATES_PER_PAUSE) === 0) yield;
    }
  }

  /** The clauses come from the outputs down, so that what is asserted of those simplifies the rest on arrival. */
  private *encode(cone: Int32Array): Task<void> {
    const { literals, uses, gateByVariable } = this;
    for (let i = 0; i < cone.length; i++) {
      const gate = cone[i];
      const inputs = uses[gate] === 1 ? this.inputsOf(gate, 0) + this.inputsOf(gate, 1) : MAX_INPUTS;
      const phase = (this.phases[gate] = this.simulate(gate));
      if (literals[gate] !== NONE) {
        this.host.suggestPhase(negate(literals[gate]) ^ phase);
      } else if (inputs >= MAX_INPUTS) {
        literals[gate] = this.host.newLiteral(this.describe) ^ phase;
        while (gateByVariable.length < variableOf(literals[gate])) gateByVariable.push(NONE);
        gateByVariable.push(gate);
        this.count++;
      }
      uses[gate] = literals[gate] === NONE ? -inputs : 0;
      if (i % (16 * GATES_PER_PAUSE) === 0) yield;
    }
    for (let i = cone.length - 1; i >= 0; i--) {
      uses[cone[i]] = 0;
      if (literals[cone[i]] !== NONE) this.encodeGate(cone[i]);
      if (i % GATES_PER_PAUSE === 0) yield;
    }
  }

  private inputsOf(gate: number, position: number): number {
    return -this.uses[gateOf(this.gates.operand(gate, position))] || 1;
  }

  private simulate(gate: number): number {
    const { gates } = this;
    const kind = gates.kindOf(gate);
    if (kind === Kind.Input) return Number(this.guess(this.blaster.sourceOf(gate), gates.operand(gate, 1)));
    const a = this.phaseOf(gates.operand(gate, 0));
    const b = this.phaseOf(gates.operand(gate, 1));
    if (kind === Kind.And) return a & b;
    if (kind === Kind.Xor) return a ^ b;
    const c = this.phaseOf(gates.operand(gate, 2));
    return kind === Kind.Ite ? (a ? b : c) : (a + b + c) >> 1;
  }

  private phaseOf(wire: Wire): number {
    return this.phases[gateOf(wire)] ^ (wire & 1);
  }

  private encodeGate(gate: number): void {
    const { gates } = this;
    const kind = gates.kindOf(gate);
    if (kind === Kind.Input) return;
    if (kind === Kind.And) return this.encodeConjunction(gate);
    const a = this.literalOf(gates.operand(gate, 0));
    const b = this.literalOf(gates.operand(gate, 1));
    const c = kind === Kind.Xor ? NONE : this.literalOf(gates.operand(gate, 2));
    // Each of these gates stays what it is when its output and its data are negated.
    for (let sign = 0; sign < 2; sign++) {
      const denial = negate(this.literals[gate]) ^ sign;
      if (kind === Kind.Xor) {
        this.addTernary(denial, a, b ^ sign);
        this.addTernary(denial, negate(a), negate(b) ^ sign);
      } else if (kind === Kind.Ite) {
        this.addTernary(denial, negate(a), b ^ sign);
        this.addTernary(denial, a, c ^ sign);
      } else {
        this.addTernary(denial, a ^ sign, b ^ sign);
        this.addTernary(denial, a ^ sign, c ^ sign);
        this.addTernary(denial, b ^ sign, c ^ sign);
      }
    }
  }

  private encodeConjunction(root: number): void {
    const output = this.literals[root];
    const sufficient = [output];
    for (const pending = [root]; pending.length > 0;) {
      const gate = pending.pop()!;
      for (let i = 0; i < 2; i++) {
        const wire = this.gates.operand(gate, i);
        if (this.literals[gateOf(wire)] === NONE) {
          pending.push(gateOf(wire));
          continue;
        }
        this.addBinary(negate(output), this.literalOf(wire));
        sufficient.push(negate(this.literalOf(wire)));
      }
    }
    this.host.addDefinition(sufficient);
  }

  private literalOf(wire: Wire): Literal {
    return this.literals[gateOf(wire)] ^ (wire & 1);
  }

  private addBinary(a: Literal, b: Literal): void {
    const { binary } = this;
    binary[0] = a;
    binary[1] = b;
    this.host.addDefinition(binary);
  }

  private addTernary(a: Literal, b: Literal, c: Literal): void {
    const { ternary } = this;
    ternary[0] = a;
    ternary[1] = b;
    ternary[2] = c;
    this.host.addDefinition(ternary);
  }
}
