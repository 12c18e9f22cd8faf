import type { Literal } from '@dpllt/core';
import TinyQueue from 'tinyqueue';
import type { Adjacency } from './adjacency.js';
import { NONE } from './edges.js';

interface Candidate {
  readonly node: number;
  readonly shift: number;
}

/**
 * Mends values that break one edge, in one direction: forwards it lowers the edge's target and what that drags
 * along, backwards it raises the source. It is Dijkstra's search on the slacks of the active edges, largest shift
 * first. If it comes to the edge's other end, it has found a negative cycle (Cotton and Maler, "Fast and Flexible
 * Difference Constraint Propagation for DPLL(T)", 2006).
 */
export class Repair {
  /** The edges looked at since `start`. */
  work = 0;

  /** By node: how far it must move, and the edge that demands it. The shift is 0 for all nodes but those `moved`. */
  private readonly shifts: number[] = [];
  private readonly causes: number[] = [];
  private readonly moved: number[] = [];
  private readonly queue = new TinyQueue<Candidate>([], (a, b) => b.shift - a.shift);
  private broken = NONE;

  constructor(
    private readonly adjacency: Adjacency,
    private readonly values: number[],
    /** By edge: its position among the active ones. */
    private readonly positions: readonly number[],
  ) {}

  addNode(): void {
    this.shifts.push(0);
    this.causes.push(NONE);
  }

  start(broken: number): void {
    while (this.moved.length > 0) this.shifts[this.moved.pop()!] = 0;
    while (this.queue.length > 0) this.queue.pop();
    this.broken = broken;
    this.work = 0;
    this.demand(broken, -this.adjacency.edges.slack(broken, this.values));
  }

  get isDone(): boolean {
    return this.queue.length === 0;
  }

  /** What `work` will be after the next step. */
  get nextWork(): number {
    return this.work + this.adjacency.onward.heights[this.queue.peek()!.node];
  }

  /** Follows the next node's edges among the oldest `count` active ones. Returns whether that closed a cycle. */
  step(count: number): boolean {
    const { positions, values, shifts } = this;
    const { edges, tails, heads, onward } = this.adjacency;
    const { node, shift } = this.queue.pop()!;
    if (shift < shifts[node]) return false;
    const goal = tails[this.broken];
    this.work += onward.heights[node] + 1;
    for (let edge = onward.tops[node]; edge !== NONE; edge = onward.below[edge]) {
      const rest = shift - edges.slack(edge, values);
      if (rest <= shifts[heads[edge]] || positions[edge] >= count) continue;
      this.demand(edge, rest);
      if (heads[edge] === goal) return true;
    }
    return false;
  }

  /** After a step that closed a cycle: its literals, without the broken edge's. */
  path(): Literal[] {
    const { causes, broken } = this;
    const { tails } = this.adjacency;
    const path: Literal[] = [];
    for (let edge = causes[tails[broken]]; edge !== broken; edge = causes[tails[edge]]) {
      path.push(this.adjacency.edges.literals[edge]);
    }
    return path;
  }

  /** Once done: moves the values, and returns the largest magnitude among the new ones. */
  apply(): number {
    const { values, shifts } = this;
    let largest = 0;
    for (const node of this.moved) {
      values[node] -= this.adjacency.sign * shifts[node];
      largest = Math.max(largest, Math.abs(values[node]));
    }
    return largest;
  }

  private demand(edge: number, shift: number): void {
    const node = this.adjacency.heads[edge];
    if (this.shifts[node] === 0) this.moved.push(node);
    this.shifts[node] = shift;
    this.causes[node] = edge;
    this.queue.push({ node, shift });
  }
}
