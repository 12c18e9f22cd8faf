import type { Budget, Literal } from '@dpllt/core';
import { Adjacency } from './adjacency.js';
import { type EdgeStacks, type Edges, type Listener, NONE } from './edges.js';
import type { Graph } from './graph.js';
import { HubPaths } from './hub.js';
import { relaxAll } from './relax.js';
import { Repair } from './repair.js';
import { MAX_PATH_WEIGHT } from './scale.js';

/** Values drift, as backtracking leaves them alone. Up to here, all sums with them are exact. */
const MAX_VALUE = 2 * MAX_PATH_WEIGHT;

/** Repairs that take less work than this are not worth setting up `relaxAll` for. */
const MIN_BATCH_WORK = 1000;

/** Paths to and from the hub are followed up for this many nodes, and one more for each new edge. */
const HUB_REACH = 500;

/**
 * Keeps one solution of the active edges, and mends it when a new edge breaks it. Memory is linear, and backtracking
 * keeps the solution. It refutes the edges that run directly against an active one, and those that close a cycle
 * through the best-connected node, the hub.
 */
export class SparseGraph implements Graph {
  readonly active: number[] = [];
  readonly isOverloaded = false;
  readonly solution: number[] = [];

  /** By edge: its position in `active`, while it is there. */
  private readonly positions: number[] = [];
  private readonly along: Adjacency;
  private readonly against: Adjacency;
  private readonly forward: Repair;
  private readonly backward: Repair;
  private readonly fromHub: HubPaths;
  private readonly toHub: HubPaths;
  /** How many of the active edges the hub's paths have taken in. */
  private hubbed = 0;
  /** By bundle: the position of its lightest active edge. By position: the one that it took over from. Or NONE. */
  private readonly lightest: number[] = [];
  private readonly superseded: number[] = [];

  constructor(
    private readonly edges: Edges,
    private readonly listener: Listener,
  ) {
    this.along = new Adjacency(edges, true);
    this.against = new Adjacency(edges, false);
    this.forward = new Repair(this.along, this.solution, this.positions);
    this.backward = new Repair(this.against, this.solution, this.positions);
    this.fromHub = new HubPaths(this.along, this.solution);
    this.toHub = new HubPaths(this.against, this.solution);
  }

  extend(): boolean {
    while (this.solution.length < this.edges.nodeCount) {
      this.solution.push(0);
      const { along, against, forward, backward, fromHub, toHub } = this;
      for (const part of [along.onward, against.onward, forward, backward, fromHub, toHub]) part.addNode();
    }
    while (this.positions.length < this.edges.count) this.positions.push(NONE);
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
      if (work > edges.nodeCount + active.length + batch.length + MIN_BATCH_WORK)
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
    if (this.hubbed < active.length) this.refuteThroughHub();
    return undefined;
  }

  truncate(count: number): void {
    const { edges, active } = this;
    while (active.length > count) {
      const edge = active.pop()!;
      this.lightest[edges.bundles[edge]] = this.superseded.pop()!;
      this.along.onward.pop(edges.sources[edge]);
      this.against.onward.pop(edges.targets[edge]);
    }
    this.fromHub.truncate(count);
    this.toHub.truncate(count);
    this.hubbed = Math.min(this.hubbed, count);
  }

  refutation(edge: number, count: number): Literal[] {
    const { edges, superseded } = this;
    let oldest = NONE;
    let position = this.lightest[edges.bundles[edge] ^ 1];
    for (; this.weightAt(position) + edges.weights[edge] < 0; position = superseded[position]) oldest = position;
    if (oldest !== NONE && oldest < count) return [edges.literals[this.active[oldest]]];
    const limit = -1 - edges.weights[edge];
    const onward = this.fromHub.distanceAt(edges.sources[edge], count);
    if (this.toHub.distanceAt(edges.targets[edge], count) + onward > limit) return this.race(edge, count).path();
    const path: Literal[] = [];
    const inward = this.toHub.collect(edges.targets[edge], limit - onward, path);
    this.fromHub.collect(edges.sources[edge], limit - inward, path);
    return path;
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
    this.positions[edge] = position;
    this.superseded.push(former);
    this.lightest[bundle] = position;
    this.along.onward.push(edges.sources[edge], edge);
    this.against.onward.push(edges.targets[edge], edge);
    edges.refuteAgainst(bundle, edges.weights[edge], this.weightAt(former), this.listener);
  }

  private refuteThroughHub(): void {
    const { active, edges, fromHub, toHub } = this;
    if (this.hubbed === 0) this.chooseHub();
    const limit = HUB_REACH + active.length - this.hubbed;
    fromHub.update(active, this.hubbed, limit);
    toHub.update(active, this.hubbed, limit);
    this.hubbed = active.length;
    for (const node of fromHub.improved) this.refuteAmong(edges.leaving, node);
    for (const node of toHub.improved) this.refuteAmong(edges.entering, node);
  }

  private refuteAmong({ tops, below }: EdgeStacks, node: number): void {
    const { sources, targets, weights } = this.edges;
    const onward = this.fromHub.distances;
    const inward = this.toHub.distances;
    for (let edge = tops[node]; edge !== NONE; edge = below[edge]) {
      if (onward[sources[edge]] + weights[edge] + inward[targets[edge]] < 0) this.listener.refute(edge);
    }
  }

  private chooseHub(): void {
    const degreeOf = (node: number): number => this.along.onward.heights[node] + this.against.onward.heights[node];
    let hub = 0;
    for (const edge of this.active) {
      for (const node of [this.edges.sources[edge], this.edges.targets[edge]])
        if (degreeOf(node) > degreeOf(hub)) hub = node;
    }
    this.fromHub.setHub(hub);
    this.toHub.setHub(hub);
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
