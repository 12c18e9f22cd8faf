import { NONE } from './active-lines.js';
import { NOISE } from './eta-file.js';
import { DOWN, DUAL_TOLERANCE, EITHER, PRIMAL_TOLERANCE, STILL, UP, type Vertex } from './vertex.js';

const SMALLEST_PIVOT = 1e-9;

/** The row of the tableau whose variable leaves the basis, and the ratio test that finds the one to enter. */
export class PivotRow {
  /** The row of B⁻¹, and its squared length. */
  inverse = new Float64Array(0);
  weight = 0;
  /** By variable: the row of B⁻¹ A. It is zero outside `support[0..count)`. */
  entries = new Float64Array(0);
  /** If no variable can enter: how far the leaving one stays from its bound when all others have done their best. */
  shortfall = 0;

  private support = new Int32Array(0);
  private count = 0;
  /** The variables that could enter; those before `flipCount` go to their other bound instead. */
  private candidates = new Int32Array(0);
  private flipCount = 0;

  constructor(private readonly vertex: Vertex) {}

  /** Computes `inverse` alone. */
  invert(row: number): void {
    const { vertex } = this;
    if (this.entries.length < vertex.size) {
      this.inverse = new Float64Array(2 * vertex.size);
      this.entries = new Float64Array(2 * vertex.size);
      this.support = new Int32Array(2 * vertex.size);
      this.candidates = new Int32Array(2 * vertex.size);
    }
    this.inverse.fill(0, 0, vertex.height);
    this.inverse[row] = 1;
    vertex.factors.solveTransposed(this.inverse);
  }

  compute(row: number): void {
    this.invert(row);
    const { vertex, inverse, entries, support } = this;
    const { start, index, value } = vertex.byRow;
    for (let position = 0; position < this.count; position++) entries[support[position]] = 0;
    let count = 0;
    let weight = 0;
    let visited = 0;
    for (let other = 0, height = vertex.height; other < height; other++) {
      const factor = inverse[other];
      if (Math.abs(factor) < NOISE) continue;
      weight += factor * factor;
      const end = start[other + 1];
      visited += end - start[other];
      for (let entry = start[other]; entry < end; entry++) {
        const variable = index[entry];
        const before = entries[variable];
        if (before === 0) support[count++] = variable;
        // An entry that cancels stays above zero, or it would be listed twice.
        entries[variable] = before + factor * value[entry] || 1e-100;
      }
    }
    this.count = count;
    this.weight = weight;
    vertex.work += visited + 3 * count;
  }

  /**
   * The variable to enter, when the leaving one is `excess` above its bound (below, if negative); NONE if it cannot get
   * there. The dual step passes one breakpoint after another while flipping those variables to their other bounds does
   * not yet mend the excess. Breakpoints within the tolerance form a group, whose largest entry is its pivot (Harris).
   */
  chooseEntering(excess: number): number {
    const { entries, candidates } = this;
    const { reduced, lower, upper } = this.vertex;
    const sign = Math.sign(excess);
    const count = this.collectCandidates(sign);
    let remaining = Math.abs(excess);
    let entering = NONE;
    let passed = 0;
    let reach = Infinity;
    for (let position = 0; position < count; position++) {
      reach = Math.min(reach, this.reachOf(candidates[position], sign));
    }
    while (passed < count && remaining > PRIMAL_TOLERANCE) {
      const groupStart = passed;
      const limit = reach;
      let best = NONE;
      reach = Infinity;
      for (let position = passed; position < count; position++) {
        const variable = candidates[position];
        if (reduced[variable] / (sign * entries[variable]) > limit) {
          reach = Math.min(reach, this.reachOf(variable, sign));
          continue;
        }
        candidates[position] = candidates[passed];
        candidates[passed++] = variable;
        const size = Math.abs(entries[variable]);
        remaining -= size * (upper[variable] - lower[variable]);
        if (best === NONE || size > Math.abs(entries[best])) best = variable;
      }
      this.vertex.work += count - groupStart;
      // A longer step is not worth a much smaller pivot.
      if (entering === NONE || Math.abs(entries[best]) >= 0.05 * Math.min(1, Math.abs(entries[entering]))) {
        entering = best;
        this.flipCount = groupStart;
      }
    }
    this.shortfall = remaining;
    return remaining > PRIMAL_TOLERANCE ? NONE : entering;
  }

  /** Moves the variables whose breakpoints the step has passed. */
  flip(): void {
    if (this.flipCount === 0) return;
    const { vertex } = this;
    for (let position = 0; position < this.flipCount; position++) {
      const variable = this.candidates[position];
      const isRising = vertex.freedom[variable] === UP;
      vertex.move(variable, isRising ? vertex.upper[variable] : vertex.lower[variable]);
      vertex.freedom[variable] = isRising ? DOWN : UP;
    }
    vertex.absorb();
    vertex.work += vertex.factors.size + vertex.height;
  }

  /** Takes a multiple of this row from the reduced costs. */
  stepDuals(step: number): void {
    const { entries, support } = this;
    const { reduced, rowOf } = this.vertex;
    for (let position = 0; position < this.count; position++) {
      const variable = support[position];
      if (rowOf[variable] === NONE) reduced[variable] -= step * entries[variable];
    }
  }

  /** Lists the variables whose move would bring the leaving one towards its bound. */
  private collectCandidates(sign: number): number {
    const { entries, support, candidates } = this;
    const { freedom } = this.vertex;
    let count = 0;
    for (let position = 0; position < this.count; position++) {
      const variable = support[position];
      const way = freedom[variable];
      if (way === STILL) continue;
      const gain = way === EITHER ? Math.abs(entries[variable]) : way * sign * entries[variable];
      if (gain > SMALLEST_PIVOT) candidates[count++] = variable;
    }
    return count;
  }

  /** The longest dual step that leaves a candidate's reduced cost within the tolerance. */
  private reachOf(variable: number, sign: number): number {
    const entry = sign * this.entries[variable];
    return this.vertex.reduced[variable] / entry + DUAL_TOLERANCE / Math.abs(entry);
  }
}
