import { grown } from './storage.js';

/**
 * A binary max-heap of variables that knows where each one sits.
 * `slots[1..size]` is the heap; `positions[variable]` is the variable's slot, or 0 when it is outside.
 */
export class VariableHeap {
  scores = new Float64Array(0);
  size = 0;
  private slots = new Int32Array(0);
  private positions = new Int32Array(0);

  reserve(variableCount: number): void {
    this.scores = grown(this.scores, variableCount);
    this.slots = grown(this.slots, variableCount + 1);
    this.positions = grown(this.positions, variableCount);
  }

  top(): number {
    return this.slots[1];
  }

  insert(variable: number): void {
    if (this.positions[variable] === 0) this.siftUp(variable, ++this.size);
  }

  pop(): number {
    const top = this.slots[1];
    const last = this.slots[this.size--];
    if (this.size > 0) this.siftDown(last, 1);
    this.positions[top] = 0;
    return top;
  }

  setScore(variable: number, score: number): void {
    const rises = score > this.scores[variable];
    this.scores[variable] = score;
    const position = this.positions[variable];
    if (position === 0) return;
    if (rises) this.siftUp(variable, position);
    else this.siftDown(variable, position);
  }

  private siftUp(variable: number, position: number): void {
    const { scores, slots, positions } = this;
    const score = scores[variable];
    while (position > 1) {
      const parent = slots[position >> 1];
      if (scores[parent] >= score) break;
      slots[position] = parent;
      positions[parent] = position;
      position >>= 1;
    }
    slots[position] = variable;
    positions[variable] = position;
  }

  private siftDown(variable: number, position: number): void {
    const { scores, slots, positions, size } = this;
    const score = scores[variable];
    for (let below = 2 * position; below <= size; below = 2 * position) {
      if (below < size && scores[slots[below + 1]] > scores[slots[below]]) below++;
      const child = slots[below];
      if (scores[child] <= score) break;
      slots[position] = child;
      positions[child] = position;
      position = below;
    }
    slots[position] = variable;
    positions[variable] = position;
  }
}
