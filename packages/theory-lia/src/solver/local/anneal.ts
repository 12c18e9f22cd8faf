import type { Random } from '@dpllt/core';
import { type Circuit, LANES, type Row, type Run } from './circuit.js';
import type { Input } from './compile.js';
import { draw } from './windows.js';

const TEMPERATURE = 0.3;
/** At each weighing, a goal that holds keeps this share of the weight that it has gained. */
const FADING = 0.997;
/** How many weighings there are in as many steps as there are inputs. */
const WEIGHINGS_PER_SWEEP = 3;

/** A row that says how far a formula is from holding. */
interface Goal {
  readonly row: Row;
  /** Its digits after the moves that were accepted. */
  readonly digits: Int32Array;
  /** By lane. */
  readonly weights: Float32Array;
}

/**
 * Simulated annealing on a circuit's inputs, with a walk of its own in each lane. A walk lowers the weighted sum of the
 * goals' violations, and a goal that stays violated gains weight, which drives the walk out of a local minimum.
 */
export class Annealer {
  readonly run: Run;
  private readonly goals: readonly Goal[];
  /** By lane: the values of the inputs. */
  private readonly values: readonly number[][];
  /** By lane: the input that the last move changed, its value before, and what that did to the weighted sum. */
  private readonly moved = new Int32Array(LANES);
  private readonly undo = new Float64Array(LANES);
  private readonly changes = new Float64Array(LANES);
  private steps = 0;

  constructor(
    circuit: Circuit,
    private readonly inputs: readonly Input[],
    rows: readonly Row[],
    private readonly random: Random,
  ) {
    this.run = circuit.start();
    this.goals = rows.map((row) => ({
      row,
      digits: new Int32Array(circuit.digitCount(row)),
      weights: new Float32Array(LANES).fill(1),
    }));
    this.values = Array.from({ length: LANES }, () => inputs.map(() => 0));
    for (let lane = 0; lane < LANES; lane++) for (const index of inputs.keys()) this.move(lane, index);
    this.run.evaluate();
    this.accept(-1);
  }

  /** Tries a move in each lane. Returns the inputs' values if all goals then hold in one. */
  step(): readonly number[] | undefined {
    const { inputs, changes, random } = this;
    for (let lane = 0; lane < LANES; lane++) this.move(lane, random.below(inputs.length));
    this.run.evaluate();
    this.measureChanges();
    let accepted = 0;
    for (let lane = 0; lane < LANES; lane++) {
      if (changes[lane] <= -TEMPERATURE * Math.log(random.fraction())) accepted |= 1 << lane;
      else this.set(lane, this.moved[lane], this.undo[lane]);
    }
    const solved = ~this.accept(accepted);
    if (++this.steps % Math.ceil(inputs.length / WEIGHINGS_PER_SWEEP) === 0) this.weigh();
    return solved === 0 ? undefined : this.values[highestLane(solved)];
  }

  private move(lane: number, index: number): void {
    this.moved[lane] = index;
    this.undo[lane] = this.values[lane][index];
    this.set(lane, index, draw(this.inputs[index].domain, lane, this.undo[lane], this.random));
  }

  private set(lane: number, index: number, value: number): void {
    const { place, isWire } = this.inputs[index];
    this.values[lane][index] = value;
    if (isWire) this.run.setWire(place, lane, value);
    else this.run.setRow(place, lane, value);
  }

  private measureChanges(): void {
    const changes = this.changes.fill(0);
    for (const { row, digits, weights } of this.goals) {
      for (let i = 0; i < digits.length; i++) {
        const word = this.run.digits[row + i];
        for (let differing = word ^ digits[i]; differing !== 0;) {
          const lane = highestLane(differing);
          differing ^= 1 << lane;
          changes[lane] += weights[lane] * ((2 * ((word >> lane) & 1) - 1) << i);
        }
      }
    }
  }

  /** Takes over the goals' new digits in a set of lanes. Returns the lanes in which some goal is violated. */
  private accept(lanes: number): number {
    let violated = 0;
    for (const { row, digits } of this.goals) {
      for (let i = 0; i < digits.length; i++) {
        digits[i] ^= lanes & (digits[i] ^ this.run.digits[row + i]);
        violated |= digits[i];
      }
    }
    return violated;
  }

  private weigh(): void {
    for (const { digits, weights } of this.goals) {
      const violated = digits.reduce((lanes, word) => lanes | word, 0);
      for (let lane = 0; lane < LANES; lane++) {
        weights[lane] = (violated >> lane) & 1 ? weights[lane] + 1 : 1 + FADING * (weights[lane] - 1);
      }
    }
  }
}

function highestLane(lanes: number): number {
  return 31 - Math.clz32(lanes);
}
