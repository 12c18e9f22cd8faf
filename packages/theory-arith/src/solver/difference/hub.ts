import { type Literal, VariableHeap, grown } from '@dpllt/core';
import type { Adjacency } from './adjacency.js';
import { NONE } from './edges.js';

/** The fields of a change. */
const NODE = 0;
const DISTANCE = 1;
const EDGE = 2;
const PREVIOUS = 3;
const STAMP = 4;
const FIELDS = 5;

/**
 * The lengths of paths from one node, the hub, to all others; or from them to it, for a search against the edges.
 * With time zero as the hub of a schedule, these are the latest and the earliest starts.
 *
 * Each change of a distance is on record, with the path's last edge, the node's previous change, and as a stamp the
 * number of active edges. A change is known by the offset of its fields.
 */
export class HubPaths {
  /** By node: its distance, its latest change, and during an `update` the last edge of its best path so far. */
  readonly distances: number[] = [];
  private readonly latest: number[] = [];
  private readonly lastEdges: number[] = [];

  private changes = new Float64Array(16 * FIELDS);
  private end = 0;
  private hub = NONE;
  private readonly queue = new VariableHeap();
  /** The nodes that the latest `update` brought closer. */
  readonly improved: number[] = [];

  constructor(
    private readonly adjacency: Adjacency,
    /** A solution of the active edges. It makes their weights non-negative for Dijkstra's search. */
    private readonly values: readonly number[],
  ) {}

  addNode(): void {
    this.distances.push(Infinity);
    this.latest.push(NONE);
    this.lastEdges.push(NONE);
    if (this.queue.scores.length < this.latest.length) this.queue.reserve(2 * this.latest.length);
  }

  /** Only while no change is on record. */
  setHub(hub: number): void {
    if (this.hub !== NONE) this.distances[this.hub] = Infinity;
    this.distances[(this.hub = hub)] = 0;
  }

  /** Takes in the active edges from `start` on. After `limit` nodes it stops following them up. */
  update(active: readonly number[], start: number, limit: number): void {
    const { queue, improved } = this;
    const { tails, onward } = this.adjacency;
    improved.length = 0;
    for (let position = start; position < active.length; position++) {
      const tail = tails[active[position]];
      this.relax(active[position], tail === this.hub ? 0 : this.distanceOf(this.latest[tail]));
    }
    while (queue.size > 0) {
      const node = queue.pop();
      this.record(node, active.length);
      if (improved.push(node) > limit) continue;
      for (let edge = onward.tops[node]; edge !== NONE; edge = onward.below[edge])
        this.relax(edge, this.distances[node]);
    }
  }

  truncate(count: number): void {
    const { changes } = this;
    while (this.end > 0 && changes[this.end - FIELDS + STAMP] > count) {
      this.end -= FIELDS;
      const node = changes[this.end + NODE] | 0;
      this.latest[node] = changes[this.end + PREVIOUS] | 0;
      this.distances[node] = this.distanceOf(this.latest[node]);
    }
  }

  /** The node's distance when `count` edges were active. */
  distanceAt(node: number, count: number): number {
    if (node === this.hub) return 0;
    let change = this.latest[node];
    while (change !== NONE && this.changes[change + STAMP] > count) change = this.changes[change + PREVIOUS] | 0;
    return this.distanceOf(change);
  }

  /** Adds the literals of the oldest path to `start` that weighs at most `limit`. Returns its weight. */
  collect(start: number, limit: number, path: Literal[]): number {
    const { changes } = this;
    const { tails, edges } = this.adjacency;
    let weight = 0;
    for (let node = start; node !== this.hub;) {
      let change = this.latest[node];
      while (weight + this.distanceOf(changes[change + PREVIOUS] | 0) <= limit) change = changes[change + PREVIOUS] | 0;
      const edge = changes[change + EDGE] | 0;
      path.push(edges.literals[edge]);
      weight += edges.weights[edge];
      node = tails[edge];
    }
    return weight;
  }

  private distanceOf(change: number): number {
    return change === NONE ? Infinity : this.changes[change + DISTANCE];
  }

  private relax(edge: number, distanceOfTail: number): void {
    const { heads, sign, edges } = this.adjacency;
    const node = heads[edge];
    const distance = distanceOfTail + edges.weights[edge];
    if (distance >= this.distances[node]) return;
    this.distances[node] = distance;
    this.lastEdges[node] = edge;
    this.queue.setScore(node, sign * this.values[node] - distance);
    this.queue.insert(node);
  }

  private record(node: number, stamp: number): void {
    if (this.end === this.changes.length) this.changes = grown(this.changes, 2 * this.end);
    const { changes, end } = this;
    changes[end + NODE] = node;
    changes[end + DISTANCE] = this.distances[node];
    changes[end + EDGE] = this.lastEdges[node];
    changes[end + PREVIOUS] = this.latest[node];
    changes[end + STAMP] = stamp;
    this.latest[node] = end;
    this.end += FIELDS;
  }
}
