/** A circuit computes for this many assignments at once: each has one bit of every word, its *lane*. */
export const LANES = 32;
/** An integer has at most so many binary digits, in two's complement. Each is a word. */
const MAX_WIDTH = 31;

/** A word of truth values: twice its index, and one more for its negation. */
export type Wire = number;
/** The position of an integer's lowest digit. */
export type Row = number;
export type Range = readonly [least: number, most: number];

export const TRUE: Wire = 1;
export const ZERO: Row = 0;

const [BOTH, AT_MOST, ADD, SELECT] = [0, 1, 2, 3];
/** A gate is its kind, its output and three operands. */
const GATE_SIZE = 5;

/**
 * Gates over truth values and integers, each made only once. All integers get as many digits as the widest needs. Past
 * the limit they wrap round, so a result is only a guess.
 */
export class Circuit {
  private readonly gates: number[] = [];
  private readonly outputs = new Map<string, number>();
  private readonly constants = new Map<number, Row>([[0, ZERO]]);
  private readonly ranges: Range[] = [[0, 0]];
  private wordCount = 1;

  newWire(): Wire {
    return 2 * this.wordCount++;
  }

  newRow(range: Range): Row {
    return MAX_WIDTH * (this.ranges.push(range) - 1);
  }

  constant(value: number): Row {
    if (!this.constants.has(value)) this.constants.set(value, this.newRow([value, value]));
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
    if (limit === -1) return this.gate(AT_MOST, b, a, 0) ^ 1;
    return this.gate(AT_MOST, a, this.sum(b, this.constant(limit), 1), 0);
  }

  /** a + factor · b, by doubling. */
  sum(a: Row, b: Row, factor: number): Row {
    let total = a;
    for (let rest = Math.abs(factor) % 2 ** MAX_WIDTH, power = b; rest > 0;) {
      if (rest & 1) total = this.add(total, power, factor < 0);
      if ((rest >>= 1) > 0) power = this.add(power, power, false);
    }
    return total;
  }

  select(condition: Wire, then: Row, otherwise: Row): Row {
    if (then === otherwise) return then;
    const [a, b] = [this.rangeOf(then), this.rangeOf(otherwise)];
    return this.gate(SELECT, then, otherwise, condition, [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
  }

  /** How many digits of a row can be 1 while it is not negative. */
  digitCount(row: Row): number {
    return Math.min(digitsOf(this.rangeOf(row)[1]), MAX_WIDTH - 1);
  }

  /** For a finished circuit: its memory, with all inputs false or 0. */
  start(): Run {
    const largest = this.ranges.reduce((size, [least, most]) => Math.max(size, -least, most), 0);
    const width = Math.min(1 + digitsOf(largest), MAX_WIDTH);
    const digits = new Int32Array(MAX_WIDTH * this.ranges.length);
    for (const [value, row] of this.constants) for (let i = 0; i < width; i++) digits[row + i] = -((value >> i) & 1);
    return new Run(Int32Array.from(this.gates), new Int32Array(this.wordCount), digits, width);
  }

  private rangeOf(row: Row): Range {
    return this.ranges[row / MAX_WIDTH];
  }

  private add(a: Row, b: Row, isNegative: boolean): Row {
    if (b === ZERO) return a;
    if (a === ZERO && !isNegative) return b;
    const [[least, most], [low, high]] = [this.rangeOf(a), this.rangeOf(b)];
    return this.gate(
      ADD,
      a,
      b,
      isNegative ? -1 : 0,
      isNegative ? [least - high, most - low] : [least + low, most + high],
    );
  }

  /** The output is a row if it has a range, and otherwise a wire. */
  private gate(kind: number, a: number, b: number, c: number, range?: Range): number {
    const key = `${kind} ${a} ${b} ${c}`;
    let output = this.outputs.get(key);
    if (output === undefined) {
      output = range ? this.newRow(range) : this.newWire();
      this.outputs.set(key, output);
      this.gates.push(kind, output, a, b, c);
    }
    return output;
  }
}

function digitsOf(size: number): number {
  return Math.ceil(Math.log2(Math.max(size, 0) + 1));
}

/** The values of a circuit's wires and rows. */
export class Run {
  constructor(
    private readonly gates: Int32Array,
    private readonly words: Int32Array,
    readonly digits: Int32Array,
    private readonly width: number,
  ) {}

  /** Roughly the nanoseconds of an evaluation. */
  get cost(): number {
    return (this.gates.length / GATE_SIZE) * (2 + this.width);
  }

  setWire(wire: Wire, lane: number, bit: number): void {
    setBit(this.words, wire >> 1, lane, bit);
  }

  setRow(row: Row, lane: number, value: number): void {
    for (let i = 0; i < this.width; i++) setBit(this.digits, row + i, lane, (value >> i) & 1);
  }

  /** Computes all gates from the inputs. */
  evaluate(): void {
    const { gates, words, digits, width } = this;
    for (let at = 0; at < gates.length; at += GATE_SIZE) {
      const kind = gates[at];
      const output = gates[at + 1];
      const a = gates[at + 2];
      const b = gates[at + 3];
      const c = gates[at + 4];
      if (kind === BOTH) {
        words[output >> 1] = wordOf(a, words) & wordOf(b, words);
      } else if (kind === AT_MOST) {
        // The highest digit that differs decides, and the sign counts the other way.
        let holds = -1;
        for (let i = 0; i < width - 1; i++) holds = majority(~digits[a + i], digits[b + i], holds);
        words[output >> 1] = majority(digits[a + width - 1], ~digits[b + width - 1], holds);
      } else if (kind === ADD) {
        // To subtract, c is all ones: -b is ~b + 1.
        for (let i = 0, carry = c; i < width; i++) {
          const left = digits[a + i];
          const right = digits[b + i] ^ c;
          digits[output + i] = left ^ right ^ carry;
          carry = majority(left, right, carry);
        }
      } else {
        const condition = wordOf(c, words);
        for (let i = 0; i < width; i++) digits[output + i] = (condition & digits[a + i]) | (~condition & digits[b + i]);
      }
    }
  }
}

function wordOf(wire: Wire, words: Int32Array): number {
  return words[wire >> 1] ^ -(wire & 1);
}

function majority(a: number, b: number, c: number): number {
  return (a & b) | (c & (a | b));
}

function setBit(words: Int32Array, index: number, lane: number, bit: number): void {
  words[index] = (words[index] & ~(1 << lane)) | (bit << lane);
}
