import { type Budget, type Literal, grown } from '@dpllt/core';
import { type Edges, type Listener, NONE } from './edges.js';
import type { Graph } from './graph.js';

/** Beyond this many changes on record, the matrix costs more memory than it is worth. */
const MAX_CHANGES = 1 << 22;

/** The fields of a change. */
const CELL = 0;
const PREVIOUS = 1;
const POSITION = 2;
const FIELDS = 3;

/**
 * Keeps the distance between every two nodes, so it finds every refuted edge, at a cost per activation of up to the
 * square of the node count.
 *
 * Cell i · width + j is about the shortest path from i to j. Each change of a cell is on record, with the cell's
 * previous change and the position in `active` of the edge that caused it. That history serves to backtrack, and to
 * rebuild paths as they were at any earlier time.
 */
export class DenseGraph implements Graph {
  readonly active: number[] = [];

  /** By cell: the distance, its latest change, and the bundle that runs along it; NONE for the last two if none. */
  private readonly distances: Float64Array;
  private readonly latest: Int32Array;
  private readonly bundles: Int32Array;

  private changes = new Int32Array(FIELDS * 16);
  private formerDistances = new Float64Array(16);
  private changeCount = 0;

  private knownEdges = 0;
  /** Scratch: the nodes that a new edge brings closer to its source. */
  private readonly nearer: Int32Array;

  constructor(
    private readonly edges: Edges,
    private readonly listener: Listener,
    /** The number of nodes that there is room for. */
    private readonly width: number,
  ) {
    this.distances = new Float64Array(width * width).fill(Infinity);
    for (let node = 0; node < width; node++) this.distances[node * width + node] = 0;
    this.latest = new Int32Array(width * width).fill(NONE);
    this.bundles = new Int32Array(width * width).fill(NONE);
    this.nearer = new Int32Array(width);
  }

  get isOverloaded(): boolean {
    return this.changeCount > MAX_CHANGES;
  }

  extend(): boolean {
    const { edges, width } = this;
    if (edges.nodeCount > width || this.isOverloaded) return false;
    for (; this.knownEdges < edges.count; this.knownEdges++) {
      const edge = this.knownEdges;
      this.bundles[edges.targets[edge] * width + edges.sources[edge]] = edges.bundles[edge] ^ 1;
    }
    return true;
  }

  activate(batch: readonly number[], budget: Budget): Literal[] | undefined {
    const { distances, width } = this;
    const { sources, targets, weights, literals } = this.edges;
    for (let i = 0; i < batch.length && !this.isOverloaded; i++) {
      const edge = batch[i];
      if (distances[sources[edge] * width + targets[edge]] <= weights[edge]) continue;
      if (distances[targets[edge] * width + sources[edge]] + weights[edge] < 0) {
        const cycle = this.refutation(edge, this.active.length);
        cycle.push(literals[edge]);
        return cycle;
      }
      budget.poll(2);
      this.close(edge);
    }
    return undefined;
  }

  truncate(count: number): void {
    const { changes, formerDistances, distances, latest } = this;
    let change = this.changeCount - 1;
    for (; change >= 0 && changes[FIELDS * change + POSITION] >= count; change--) {
      const cell = changes[FIELDS * change + CELL];
      distances[cell] = formerDistances[change];
      latest[cell] = changes[FIELDS * change + PREVIOUS];
    }
    this.changeCount = change + 1;
    while (this.active.length > count) this.active.pop();
  }

  /** Spends what the cycle has to spare on older, longer paths: their literals let the search jump further back. */
  refutation(edge: number, count: number): Literal[] {
    const { changes, formerDistances, width } = this;
    const { sources, targets, weights, literals } = this.edges;
    const path: Literal[] = [];
    let spare: number | undefined;
    const pending = [targets[edge], sources[edge], count];
    while (pending.length > 0) {
      const before = pending.pop()!;
      const to = pending.pop()!;
      const from = pending.pop()!;
      let change = this.latest[from * width + to];
      let distance = this.distances[from * width + to];
      for (; changes[FIELDS * change + POSITION] >= before; change = changes[FIELDS * change + PREVIOUS]) {
        distance = formerDistances[change];
      }
      spare ??= -1 - distance - weights[edge];
      for (; formerDistances[change] - distance <= spare; change = changes[FIELDS * change + PREVIOUS]) {
        spare -= formerDistances[change] - distance;
        distance = formerDistances[change];
      }
      const position = changes[FIELDS * change + POSITION];
      const link = this.active[position];
      path.push(literals[link]);
      if (from !== sources[link]) pending.push(from, sources[link], position);
      if (to !== targets[link]) pending.push(targets[link], to, position);
    }
    return path;
  }

  /** The distances from an imagined node that has an edge of weight zero to every other. */
  values(): number[] {
    const { distances, width } = this;
    const values = new Array<number>(this.edges.nodeCount).fill(0);
    for (let from = 0; from < values.length; from++) {
      for (let to = 0; to < values.length; to++) values[to] = Math.min(values[to], distances[from * width + to]);
    }
    return values;
  }

  /** A path gains from the new edge only if its start gains towards the edge's target, and its end from its source. */
  private close(edge: number): void {
    const { distances, latest, bundles, width, nearer, edges } = this;
    const { nodeCount } = edges;
    const source = edges.sources[edge];
    const target = edges.targets[edge];
    const weight = edges.weights[edge];
    const position = this.active.push(edge) - 1;
    const onward = target * width;
    let nearerCount = 0;
    for (let to = 0; to < nodeCount; to++) {
      if (weight + distances[onward + to] < distances[source * width + to]) nearer[nearerCount++] = to;
    }
    this.reserveChanges(nodeCount * nearerCount);
    const { changes, formerDistances } = this;
    let change = this.changeCount;
    for (let row = 0; row < nodeCount * width; row += width) {
      const toTarget = distances[row + source] + weight;
      if (toTarget >= distances[row + target]) continue;
      for (let i = 0; i < nearerCount; i++) {
        const cell = row + nearer[i];
        const distance = toTarget + distances[onward + nearer[i]];
        const former = distances[cell];
        if (distance >= former) continue;
        changes[FIELDS * change + CELL] = cell;
        changes[FIELDS * change + PREVIOUS] = latest[cell];
        changes[FIELDS * change + POSITION] = position;
        formerDistances[change] = former;
        distances[cell] = distance;
        latest[cell] = change++;
        if (bundles[cell] !== NONE) edges.refuteAgainst(bundles[cell], distance, former, this.listener);
      }
    }
    this.changeCount = change;
  }

  private reserveChanges(count: number): void {
    const needed = this.changeCount + count;
    if (needed <= this.formerDistances.length) return;
    this.changes = grown(this.changes, FIELDS * 2 * needed);
    this.formerDistances = grown(this.formerDistances, 2 * needed);
  }
}
