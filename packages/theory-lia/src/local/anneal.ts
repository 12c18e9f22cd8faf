import type { Random } from '@dpllt/core';
import type { Domain } from '../preprocess/domains.js';
import { LANES, type Row, type Run, evaluate } from './circuit.js';

/** An input of a circuit: a wire, or a row with its domain. */
export interface Input {
  readonly place: number;
  readonly domain: Domain | undefined;
}

const TEMPERATURE = 0.3;
/** At each weighing, a goal that holds keeps this share of the weight that it has gained. */
const FADING = 0.997;
/** A domain with more values than this is searched only near 0, from and to these offsets. The lanes take turns. */
const MAX_RANGE = 256;
const WINDOWS = [
  [0, 2],
  [0, 3],
  [-1, 3],
  [-3, 5],
];
const UNKNOWN_VIOLATION = 2 ** 30;

export function isSearchedFully(domain: Domain | undefined): boolean {
  return domain !== undefined && domain.most - domain.least < MAX_RANGE;
}

/**
 * Simulated annealing on a circuit's inputs, with a walk of its own in each lane. A walk lowers the weighted sum of the
 * goals' violations, and a goal that stays violated gains weight, which drives the walk out of a local minimum.
 */
export class Annealer {
  /** By goal and lane. */
  private readonly weights: Float32Array;
  private readonly violations: Int32Array;
  /** By lane: the input that the last move changed, and its value before. */
  private readonly moved = new Int32Array(LANES);
  private readonly undo = new Int32Array(LANES);
  private steps = 0;

  constructor(
    private readonly run: Run,
    private readonly inputs: readonly Input[],
    private readonly goals: readonly Row[],
    private readonly random: Random,
  ) {
    this.weights = new Float32Array(goals.length * LANES).fill(1);
    this.violations = new Int32Array(goals.length * LANES).fill(UNKNOWN_VIOLATION);
    for (const input of inputs)
      for (let lane = 0; lane < LANES; lane++) this.write(input, lane, this.draw(input, lane));
  }

  /** Tries a move in each lane. Returns the inputs' values if that satisfies all goals in one. */
  step(): number[] | undefined {
    const { inputs, moved, undo, random } = this;
    for (let lane = 0; lane < LANES; lane++) {
      moved[lane] = random.below(inputs.length);
      const input = inputs[moved[lane]];
      undo[lane] = this.read(input, lane);
      this.write(input, lane, this.draw(input, lane));
    }
    evaluate(this.run);
    for (let lane = 0; lane < LANES; lane++) {
      const isAccepted = this.changeIn(lane) <= -TEMPERATURE * Math.log(random.fraction());
      if (!isAccepted) this.write(inputs[moved[lane]], lane, undo[lane]);
      else if (this.accept(lane)) return inputs.map((input) => this.read(input, lane));
    }
    if (++this.steps % Math.ceil(inputs.length / 3) === 0) this.weigh();
    return undefined;
  }

  private changeIn(lane: number): number {
    const { goals, weights, violations } = this;
    const { numbers } = this.run;
    let change = 0;
    for (let i = 0, at = lane; i < goals.length; i++, at += LANES) {
      change += weights[at] * (numbers[goals[i] + lane] - violations[at]);
    }
    return change;
  }

  /** Returns whether no goal is violated. */
  private accept(lane: number): boolean {
    const { goals, violations } = this;
    const { numbers } = this.run;
    let any = 0;
    for (let i = 0; i < goals.length; i++) any |= violations[i * LANES + lane] = numbers[goals[i] + lane];
    return any === 0;
  }

  private weigh(): void {
    const { weights, violations } = this;
    for (let at = 0; at < weights.length; at++) {
      weights[at] = violations[at] > 0 ? weights[at] + 1 : 1 + FADING * (weights[at] - 1);
    }
  }

  /** Another value for an input, if it has one. */
  private draw(input: Input, lane: number): number {
    const { random } = this;
    const present = this.read(input, lane);
    if (!input.domain) return 1 - present;
    if (input.domain.listed) return input.domain.listed[random.below(input.domain.listed.length)];
    let { least, most } = input.domain;
    if (!isSearchedFully(input.domain)) {
      const [from, to] = WINDOWS[lane % WINDOWS.length];
      const centre = Math.max(least, Math.min(0, most - to));
      least = Math.max(least, centre + from);
      most = centre + to;
    }
    const value = least + random.below(most - least);
    return value === present ? most : value;
  }

  private read({ place, domain }: Input, lane: number): number {
    return domain ? this.run.numbers[place + lane] : (this.run.words[place >> 1] >> lane) & 1;
  }

  private write({ place, domain }: Input, lane: number, value: number): void {
    const { numbers, words } = this.run;
    if (domain) numbers[place + lane] = value;
    else words[place >> 1] = (words[place >> 1] & ~(1 << lane)) | (value << lane);
  }
}
