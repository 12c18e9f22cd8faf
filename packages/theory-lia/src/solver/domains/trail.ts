import { type Literal, Outgrown, grown } from '@dpllt/core';

/**
 * A variable or its negation: 2·variable, or that plus 1. An upper bound is a lower bound of the other side, so all
 * code here is written once, for lower bounds.
 */
export type Side = number;

/** Every sum of bounds stays below a few times this, and so is exact in a double. */
export const MAX_MAGNITUDE = 2 ** 51;

/** Collects the facts from which a conclusion follows. */
export interface Premises {
  /** Entries before this one cost nothing to cite. */
  readonly freeSize: number;
  bound(side: Side, least: number): void;
  literal(literal: Literal): void;
}

/** Whoever made an entry. It is asked why only if a conflict leads there. */
export interface Cause {
  /** Cites facts from before the entry. Of a bound, only `least` need follow, which may be weaker. */
  explain(premises: Premises, entry: number, least: number): void;
}

export interface Propagator {
  isQueued: boolean;
  /** A costly one waits until the clauses and the cheap ones have nothing more to say. */
  readonly isCostly: boolean;
  /** Returns false on a conflict. */
  propagate(): boolean;
}

/** The least value of a weighted sum of sides, which the trail keeps up to date. */
export interface Tally {
  /** The total of the terms that have a bound, and how many have none. */
  least: number;
  unbounded: number;
  /** No term can grow by more than this. */
  reach: number;
}

export const NO_ENTRY = -1;
const LEVEL_MARK = -(2 ** 31);

/**
 * The bounds of all variables and the true literals, in the order in which they came to hold. Unlike the SAT core's
 * trail it has bounds that no literal stands for, so a variable with a wide range costs nothing for its values.
 *
 * Bounds are integers, held in doubles. Those of a real variable are rounded outwards.
 */
export class Trail {
  /** By side. */
  readonly least: number[] = [];
  readonly latest: number[] = [];
  /** By variable. */
  readonly isReal: boolean[] = [];

  size = 0;
  /** By entry: the side that it raised, or the complement of a literal. */
  subjects = new Int32Array(64);
  bounds = new Float64Array(64);
  /** The side's bound before this one. */
  before = new Float64Array(64);
  /** For a literal, this and `bounds` are its cause's to use. */
  details = new Int32Array(64);
  readonly causes: (Cause | undefined)[] = [];
  /** The entries before this one are of level 0. */
  permanentSize = Infinity;
  /** A count of steps, by which effort is shared out. One is some ten nanoseconds. */
  work = 0;

  /** By literal. */
  private entries = new Int32Array(0);
  /** By side: its entries, in order. There are thousands where bounds creep, so they are searched by halves. */
  private readonly histories: number[][] = [];
  private readonly tallies: Tally[][] = [];
  private readonly weights: number[][] = [];
  /** By variable: how large its bounds may be, and the largest so far. */
  private readonly limits: number[] = [];
  private readonly magnitudes: number[] = [];
  /** To undo `narrow`: the tallies, and for each its reach before and the size of the trail. */
  private readonly narrowed: Tally[] = [];
  private readonly reaches: number[] = [];

  get variableCount(): number {
    return this.isReal.length;
  }

  get isAtLevelZero(): boolean {
    return this.permanentSize === Infinity;
  }

  /** Returns the positive side. The bounds given here hold without a reason. */
  addVariable(isReal: boolean, least = -Infinity, most = Infinity): Side {
    this.least.push(least, -most);
    this.latest.push(NO_ENTRY, NO_ENTRY);
    this.histories.push([], []);
    this.tallies.push([], []);
    this.weights.push([], []);
    this.limits.push(MAX_MAGNITUDE);
    this.magnitudes.push(most === Infinity ? 0 : most);
    return 2 * this.isReal.push(isReal) - 2;
  }

  most(side: Side): number {
    return -this.least[side ^ 1];
  }

  isFixed(side: Side): boolean {
    return this.least[side] + this.least[side ^ 1] === 0;
  }

  /** The bound that held when the trail had this size. */
  leastAt(side: Side, size: number): number {
    if (this.latest[side] < size) return this.least[side];
    const history = this.histories[side];
    let high = history.length - 1;
    for (let low = 0; low < high;) {
      const middle = (low + high) >> 1;
      if (history[middle] < size) low = middle + 1;
      else high = middle;
    }
    return this.before[history[high]];
  }

  /** The first entry to give a bound that now holds. */
  entryFor(side: Side, least: number): number {
    const latest = this.latest[side];
    if (latest === NO_ENTRY || this.before[latest] < least) return latest;
    const history = this.histories[side];
    let high = history.length - 1;
    for (let low = 0; low < high;) {
      const middle = (low + high) >> 1;
      if (this.before[history[middle]] < least) low = middle + 1;
      else high = middle;
    }
    return high === 0 ? NO_ENTRY : history[high - 1];
  }

  entryOf(literal: Literal): number {
    return literal < this.entries.length ? this.entries[literal] - 1 : NO_ENTRY;
  }

  isTrue(literal: Literal): boolean {
    return this.entryOf(literal) !== NO_ENTRY;
  }

  /** Keeps the variable's bounds small enough to be multiplied by `factor`. */
  limit(side: Side, factor: number): void {
    const variable = side >> 1;
    this.limits[variable] = Math.min(this.limits[variable], MAX_MAGNITUDE / factor);
    if (Math.max(1, this.magnitudes[variable]) > this.limits[variable]) throw tooLarge();
  }

  /** Makes weight · side a term of the tally. */
  count(side: Side, weight: number, tally: Tally): void {
    this.tallies[side].push(tally);
    this.weights[side].push(weight);
    if (this.least[side] === -Infinity) tally.unbounded++;
    else tally.least += weight * this.least[side];
  }

  narrow(tally: Tally, reach: number): void {
    this.narrowed.push(tally);
    this.reaches.push(tally.reach, this.size);
    tally.reach = reach;
  }

  /**
   * Raises a bound, if it is news. Returns false if that leaves no value: the last entry is then the conflict. Without a
   * cause the bound is that of a true literal.
   */
  tighten(side: Side, wanted: number, cause: Cause | undefined): boolean {
    const before = this.least[side];
    if (wanted <= before) return true;
    const most = this.most(side);
    const least = Math.min(wanted, most + 1);
    if (least <= most && Math.abs(least) > this.magnitudes[side >> 1]) {
      if (cause && least < -this.limits[side >> 1]) return true;
      if (Math.abs(least) > this.limits[side >> 1]) throw tooLarge();
      this.magnitudes[side >> 1] = Math.abs(least);
    }
    const entry = this.push(side, least, 0, cause);
    this.histories[side].push(entry);
    this.before[entry] = before;
    this.least[side] = least;
    this.latest[side] = entry;
    this.shift(side, before, least, 1);
    return least <= most;
  }

  /** Notes a true literal. Returns false if its negation is true: the last entry is then the conflict. */
  assign(literal: Literal, cause: Cause | undefined, detail = 0, bound = 0): boolean {
    if (literal >= this.entries.length) this.entries = grown(this.entries, 2 * literal + 2);
    this.entries[literal] = this.push(~literal, bound, detail, cause) + 1;
    return this.entries[literal ^ 1] === 0;
  }

  /** Returns the size to go back to. */
  openLevel(): number {
    this.permanentSize = Math.min(this.permanentSize, this.size);
    return this.push(LEVEL_MARK, 0, 0, undefined);
  }

  /** The literal of an entry, or -1. */
  literalAt(entry: number): Literal {
    const subject = this.subjects[entry];
    return subject < 0 && subject !== LEVEL_MARK ? ~subject : -1;
  }

  backtrack(size: number): void {
    const { subjects, before, narrowed, reaches } = this;
    for (let entry = this.size - 1; entry >= size; entry--) {
      const subject = subjects[entry];
      if (subject >= 0) {
        this.shift(subject, before[entry], this.least[subject], -1);
        this.least[subject] = before[entry];
        const history = this.histories[subject];
        history.pop();
        this.latest[subject] = history.length > 0 ? history[history.length - 1] : NO_ENTRY;
      } else if (subject !== LEVEL_MARK) {
        this.entries[~subject] = 0;
      }
    }
    while (narrowed.length > 0 && reaches[reaches.length - 1] > size) {
      reaches.pop();
      narrowed.pop()!.reach = reaches.pop()!;
    }
    this.size = size;
    if (size <= this.permanentSize) this.permanentSize = Infinity;
  }

  /** Tells the tallies that a bound has risen from `low` to `high`, or with a sign of -1, that this is undone. */
  private shift(side: Side, low: number, high: number, sign: number): void {
    const tallies = this.tallies[side];
    const weights = this.weights[side];
    const isFirst = low === -Infinity;
    const step = sign * (isFirst ? high : high - low);
    for (let i = 0; i < tallies.length; i++) {
      tallies[i].least += weights[i] * step;
      if (isFirst) tallies[i].unbounded -= sign;
    }
    this.work += 2 + tallies.length;
  }

  private push(subject: number, bound: number, detail: number, cause: Cause | undefined): number {
    const entry = this.size++;
    if (entry === this.subjects.length) {
      this.subjects = grown(this.subjects, 2 * entry);
      this.bounds = grown(this.bounds, 2 * entry);
      this.before = grown(this.before, 2 * entry);
      this.details = grown(this.details, 2 * entry);
    }
    this.subjects[entry] = subject;
    this.bounds[entry] = bound;
    this.details[entry] = detail;
    this.causes[entry] = cause;
    this.work += 10;
    return entry;
  }
}

export function tooLarge(): Outgrown {
  return new Outgrown('a number is too large for the propagation of bounds');
}
