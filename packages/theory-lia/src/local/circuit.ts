/** A circuit computes for this many assignments at once: a truth value has one bit of a word for each. */
export const LANES = 32;

/** A word of truth values: twice its index, and one more for its negation. */
export type Wire = number;
/** The position of an integer's first lane. */
export type Row = number;

export const TRUE: Wire = 1;
export const ZERO: Row = 0;

const [BOTH, AT_MOST, SUM, SELECT] = [0, 1, 2, 3];
/** A gate is its kind, its output and three operands. */
const GATE_SIZE = 5;

/**
 * Gates over truth values and 32-bit integers, each made only once. Running many assignments together spreads the cost
 * of reading a gate. Numbers wrap round when they overflow, so a result is only a guess.
 */
export class Circuit {
  /** Roughly the nanoseconds of one run. */
  cost = 0;
  private readonly gates: number[] = [];
  private readonly outputs = new Map<string, number>();
  private readonly constants = new Map<number, Row>([[0, ZERO]]);
  private wordCount = 1;
  private rowCount = 1;

  newWire(): Wire {
    return 2 * this.wordCount++;
  }

  newRow(): Row {
    return LANES * this.rowCount++;
  }

  constant(value: number): Row {
    if (!this.constants.has(value)) this.constants.set(value, this.newRow());
    return this.constants.get(value)!;
  }

  all(wires: readonly Wire[]): Wire {
    const both = (a: Wire, b: Wire): Wire => (a === TRUE || a === b ? b : this.gate(BOTH, a, b, 0));
    return wires.toSorted((a, b) => a - b).reduce(both, TRUE);
  }

  some(wires: readonly Wire[]): Wire {
    return this.all(wires.map((wire) => wire ^ 1)) ^ 1;
  }

  /** a - b <= limit. */
  atMost(a: Row, b: Row, limit: number): Wire {
    if (a === b) return limit >= 0 ? TRUE : TRUE ^ 1;
    return a < b ? this.gate(AT_MOST, a, b, limit) : this.gate(AT_MOST, b, a, -limit - 1) ^ 1;
  }

  /** a + factor · b. */
  sum(a: Row, b: Row, factor: number): Row {
    return a === ZERO && factor === 1 ? b : this.gate(SUM, a, b, factor);
  }

  select(condition: Wire, then: Row, otherwise: Row): Row {
    return then === otherwise ? then : this.gate(SELECT, then, otherwise, condition);
  }

  /** For a finished circuit: its memory, with all inputs false or 0. */
  start(): Run {
    const numbers = new Int32Array(LANES * this.rowCount);
    for (const [value, row] of this.constants) numbers.fill(value, row, row + LANES);
    return { gates: Int32Array.from(this.gates), words: new Int32Array(this.wordCount), numbers };
  }

  private gate(kind: number, a: number, b: number, c: number): number {
    const key = `${kind} ${a} ${b} ${c}`;
    let output = this.outputs.get(key);
    if (output === undefined) {
      output = kind === BOTH || kind === AT_MOST ? this.newWire() : this.newRow();
      this.outputs.set(key, output);
      this.gates.push(kind, output, a, b, c);
      this.cost += kind === BOTH ? 2 : LANES;
    }
    return output;
  }
}

export interface Run {
  readonly gates: Int32Array;
  readonly words: Int32Array;
  readonly numbers: Int32Array;
}

/** Computes all gates from the inputs. */
export function evaluate({ gates, words, numbers }: Run): void {
  for (let at = 0; at < gates.length; at += GATE_SIZE) {
    const kind = gates[at];
    const output = gates[at + 1];
    const a = gates[at + 2];
    const b = gates[at + 3];
    const c = gates[at + 4];
    if (kind === BOTH) {
      words[output >> 1] = wordOf(a, words) & wordOf(b, words);
    } else if (kind === AT_MOST) {
      let exceeds = 0;
      for (let lane = 0; lane < LANES; lane++) exceeds |= ((c - numbers[a + lane] + numbers[b + lane]) >>> 31) << lane;
      words[output >> 1] = ~exceeds;
    } else if (kind === SUM) {
      for (let lane = 0; lane < LANES; lane++) {
        numbers[output + lane] = numbers[a + lane] + Math.imul(c, numbers[b + lane]);
      }
    } else {
      const condition = wordOf(c, words);
      for (let lane = 0; lane < LANES; lane++) {
        numbers[output + lane] = numbers[b + (-((condition >> lane) & 1) & (a - b)) + lane];
      }
    }
  }
}

function wordOf(wire: Wire, words: Int32Array): number {
  return words[wire >> 1] ^ -(wire & 1);
}
