import type { Budget, Literal } from '@dpllt/core';
import { type Edges, type Listener, NONE } from './edges.js';
import type { Graph } from './graph.js';
import { relaxAll } from './relax.js';
import { Repair } from './repair.js';
import { MAX_PATH_WEIGHT } from './scale.js';

/** Values drift, as backtracking leaves them alone. Up to here, all sums with them are exact. */
const MAX_VALUE = 2 * MAX_PATH_WEIGHT;

/**
 * Keeps one solution of the active edges, and mends it when a new edge breaks it. Memory is linear, and backtracking
 * keeps the solution. It refutes only the edges that run directly against an active one.
 */
export class SparseGraph implements Graph {
  readonly active: number[] = [];
  readonly isOverloaded = false;

  private readonly solution: number[] = [];
  private readonly forward: Repair;
  private readonly backward: Repair;
  /** By bundle: the position of its lightest active edge. By position: the one that it took over from. Or NONE. */
  private readonly lightest: number[] = [];
  private readonly superseded: number[] = [];

  constructor(
    private readonly edges: Edges,
    private readonly listener: Listener,
  ) {
    this.forward = new Repair(edges, this.active, this.solution, true);
    this.backward = new Repair(edges, this.active, this.solution, false);
  }

  extend(): boolean {
    while (this.solution.length < this.edges.nodeCount) {
      this.solution.push(0);
      this.forward.addNode();
      this.backward.addNode();
    }
    while (this.lightest.length < this.edges.bundleCount) this.lightest.push(NONE);
    return true;
  }

  activate(batch: readonly number[], budget: Budget): Literal[] | undefined {
    const { edges, active, solution, forward, backward } = this;
    let work = 0;
    for (let i = 0; i < batch.length; i++) {
      const edge = batch[i];
      if (this.weightAt(this.lightest[edges.bundles[edge]]) <= edges.weights[edge]) continue;
      // One edge at a time can move the same nodes again and again.
      if (work > 4 * (edges.nodeCount + active.length + batch.length))
        return this.activateAtOnce(batch.slice(i), budget);
      if (edges.slack(edge, solution) < 0) {
        budget.poll(2);
        const repair = this.race(edge, active.length);
        if (!repair.isDone) return [...repair.path(), edges.literals[edge]];
        if (repair.apply() > MAX_VALUE) this.compress();
        work += forward.work + backward.work;
      }
      this.push(edge);
    }
    return undefined;
  }

  truncate(count: number): void {
    const { edges, active } = this;
    while (active.length > count) {
      const edge = active.pop()!;
      this.lightest[edges.bundles[edge]] = this.superseded.pop()!;
      this.forward.adjacency[edges.sources[edge]].pop();
      this.backward.adjacency[edges.targets[edge]].pop();
    }
  }

  refutation(edge: number, count: number): Literal[] {
    const { edges, superseded } = this;
    let oldest = NONE;
    let position = this.lightest[edges.bundles[edge] ^ 1];
    for (; this.weightAt(position) + edges.weights[edge] < 0; position = superseded[position]) oldest = position;
    return oldest !== NONE && oldest < count ? [edges.literals[this.active[oldest]]] : this.race(edge, count).path();
  }

  values(): readonly number[] {
    return this.solution;
  }

  private weightAt(position: number): number {
    return position === NONE ? Infinity : this.edges.weights[this.active[position]];
  }

  /** Repairs in both directions in turn, and returns the first repair that is done or has closed a cycle. */
  private race(broken: number, count: number): Repair {
    const { forward, backward } = this;
    forward.start(broken);
    backward.start(broken);
    for (;;) {
      const repair = forward.nextWork <= backward.nextWork ? forward : backward;
      if (repair.step(count) || repair.isDone) return repair;
    }
  }

  private activateAtOnce(batch: readonly number[], budget: Budget): Literal[] | undefined {
    const { edges } = this;
    const lowered = this.solution.slice();
    const cycle = relaxAll(edges, this.active.concat(batch), lowered, budget);
    if (cycle) return cycle;
    lowered.forEach((value, node) => (this.solution[node] = value));
    if (lowered.some((value) => value < -MAX_VALUE)) this.compress();
    return this.activate(batch, budget);
  }

  private push(edge: number): void {
    const { edges } = this;
    const bundle = edges.bundles[edge];
    const former = this.lightest[bundle];
    const position = this.active.push(edge) - 1;
    this.superseded.push(former);
    this.lightest[bundle] = position;
    this.forward.adjacency[edges.sources[edge]].push(position);
    this.backward.adjacency[edges.targets[edge]].push(position);
    edges.refuteAgainst(bundle, edges.weights[edge], this.weightAt(former), this.listener);
  }

  /** Brings the values near zero. No edge can tell how wide a gap between them is, once it exceeds every weight. */
  private compress(): void {
    const { solution } = this;
    const ascending = solution.map((value, node) => ({ value, node })).sort((a, b) => a.value - b.value);
    let level = 0;
    ascending.forEach(({ value, node }, i) => {
      if (i > 0) level += Math.min(value - ascending[i - 1].value, this.edges.heaviest + 1);
      solution[node] = level;
    });
  }
}
