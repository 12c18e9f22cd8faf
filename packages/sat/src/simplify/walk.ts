import { GARBAGE, REMOVABLE, SIZE } from '../arena.js';
import type { Literal } from '../literal.js';
import type { State } from '../state.js';
import { IntStack } from '../storage.js';

/** By the clauses' mean size: how many times less likely a flip becomes with each clause that it would break. */
const PENALTIES = [2, 2, 2, 2.5, 2.85, 3.7, 5.1, 7.4];
const MAX_BREAKS = 31;
const FLIPS_PER_STEP = 100;

/**
 * Local search on the permanent clauses (probSAT; Balint and Schöning, 2012), from the saved phases and back into
 * them. It decides nothing: if it finds a model, the search that follows runs straight into it.
 *
 * Clauses are numbered here. Those with `literal` are `occurrences[starts[literal]..starts[literal + 1])`.
 */
export class Walker {
  private readonly clauses = new IntStack();
  private readonly starts: Int32Array;
  private readonly occurrences: Int32Array;
  /** By variable: 1 or -1, and the clauses that it alone makes true. */
  private readonly phases: Int8Array;
  private readonly breaks: Int32Array;
  /** By clause: its true literals, and the exclusive or of their variables, which names the last one. */
  private readonly trueCounts: Int32Array;
  private readonly trueVariables: Int32Array;
  /** The false clauses, and by clause its place among them. */
  private readonly broken = new IntStack();
  private readonly places: Int32Array;
  private readonly weights = new Float64Array(MAX_BREAKS + 1);
  /** The fewest false clauses so far, and the flips since then, as long as they are fewer than the variables. */
  private record = 0;
  private readonly flipped = new IntStack();

  /** The clauses must be free of fixed variables. */
  constructor(private readonly state: State) {
    const { arena, variableCount } = state;
    const { words, refs } = arena;
    const starts = (this.starts = new Int32Array(2 * variableCount + 1));
    for (let i = 0; i < refs.size; i++) {
      const clause = refs.items[i];
      if (arena.has(clause, GARBAGE | REMOVABLE)) continue;
      this.clauses.push(clause);
      for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) starts[words[at]]++;
    }
    for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
    this.occurrences = new Int32Array(starts[2 * variableCount]);
    this.phases = state.savedPhases.slice(0, variableCount);
    this.breaks = new Int32Array(variableCount);
    this.trueCounts = new Int32Array(this.clauses.size);
    this.trueVariables = new Int32Array(this.clauses.size);
    this.places = new Int32Array(this.clauses.size);
    for (let index = 0; index < this.clauses.size; index++) this.connect(index);
    this.record = this.broken.size;
    const meanSize = Math.round(this.occurrences.length / Math.max(1, this.clauses.size));
    const penalty = PENALTIES[Math.min(meanSize, PENALTIES.length - 1)];
    this.weights[0] = 1;
    for (let breaks = 1; breaks <= MAX_BREAKS; breaks++) this.weights[breaks] = this.weights[breaks - 1] / penalty;
  }

  /** Yields wherever it may be paused or ended. */
  *run(tickLimit: number): Generator<void> {
    while (this.broken.size > 0 && this.state.statistics.ticks < tickLimit) {
      this.step();
      yield;
    }
  }

  private connect(index: number): void {
    const { words } = this.state.arena;
    const clause = this.clauses.items[index];
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
      const literal = words[at];
      this.occurrences[--this.starts[literal]] = index;
      if (this.phases[literal >> 1] !== 1 - 2 * (literal & 1)) continue;
      this.trueCounts[index]++;
      this.trueVariables[index] ^= literal >> 1;
    }
    if (this.trueCounts[index] === 0) this.noteBroken(index);
    if (this.trueCounts[index] === 1) this.breaks[this.trueVariables[index]]++;
  }

  private step(): void {
    const { broken, flipped, phases } = this;
    const { savedPhases, random } = this.state;
    for (let flips = 0; flips < FLIPS_PER_STEP && broken.size > 0; flips++) {
      const literal = this.pickLiteral(this.clauses.items[broken.items[random.below(broken.size)]]);
      this.makeTrue(literal);
      if (flipped.size < phases.length) flipped.push(literal >> 1);
      if (broken.size >= this.record) continue;
      this.record = broken.size;
      if (flipped.size === phases.length) savedPhases.set(phases);
      else for (let i = 0; i < flipped.size; i++) savedPhases[flipped.items[i]] = phases[flipped.items[i]];
      flipped.size = 0;
    }
  }

  private pickLiteral(clause: number): Literal {
    const { words } = this.state.arena;
    const last = clause + words[clause + SIZE] - 1;
    let total = 0;
    for (let at = clause; at <= last; at++) total += this.weightOf(words[at]);
    let rest = total * this.state.random.fraction();
    let at = clause;
    while (at < last && (rest -= this.weightOf(words[at])) >= 0) at++;
    this.state.statistics.ticks += last - clause;
    return words[at];
  }

  private weightOf(literal: Literal): number {
    return this.weights[Math.min(this.breaks[literal >> 1], MAX_BREAKS)];
  }

  private makeTrue(literal: Literal): void {
    const { starts, occurrences, trueCounts, trueVariables, breaks } = this;
    const variable = literal >> 1;
    this.phases[variable] = 1 - 2 * (literal & 1);
    for (let at = starts[literal], end = starts[literal + 1]; at < end; at++) {
      const index = occurrences[at];
      const count = trueCounts[index]++;
      if (count === 1) breaks[trueVariables[index]]--;
      trueVariables[index] ^= variable;
      if (count > 0) continue;
      breaks[variable]++;
      this.noteMended(index);
    }
    for (let at = starts[literal ^ 1], end = starts[(literal ^ 1) + 1]; at < end; at++) {
      const index = occurrences[at];
      const count = --trueCounts[index];
      trueVariables[index] ^= variable;
      if (count === 1) breaks[trueVariables[index]]++;
      if (count > 0) continue;
      breaks[variable]--;
      this.noteBroken(index);
    }
    this.state.statistics.ticks += (starts[2 * variable + 2] - starts[2 * variable]) >> 1;
    this.state.statistics.flips++;
  }

  private noteBroken(index: number): void {
    this.places[index] = this.broken.size;
    this.broken.push(index);
  }

  private noteMended(index: number): void {
    const last = this.broken.pop();
    this.broken.items[this.places[index]] = last;
    this.places[last] = this.places[index];
  }
}
