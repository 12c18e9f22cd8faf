import { Budget } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DenseGraph } from '../src/solver/difference/dense.js';
import { Edges, type Listener } from '../src/solver/difference/edges.js';
import { relaxAll } from '../src/solver/difference/relax.js';
import { MAX_PATH_WEIGHT } from '../src/solver/difference/scale.js';
import { SparseGraph } from '../src/solver/difference/sparse.js';

const NODES = 6;
const deaf: Listener = { refute() {} };

/** Each edge is its own literal. */
function edgesOf(nodeCount: number, list: (readonly [number, number, number])[]) {
  const edges = new Edges();
  while (edges.nodeCount < nodeCount) edges.addNode();
  list.forEach(([source, target, weight], i) => edges.add(source, target, weight, i));
  return edges;
}

/** The naive twin: Bellman and Ford's method from scratch. */
function hasNegativeCycle(edges: Edges, subset: readonly number[]) {
  const values = new Array<number>(edges.nodeCount).fill(0);
  for (let round = 0; round < edges.nodeCount; round++) {
    for (const edge of subset) values[edges.targets[edge]] += Math.min(0, edges.slack(edge, values));
  }
  return subset.some((edge) => edges.slack(edge, values) < 0);
}

const edgeList = fc.array(
  fc
    .tuple(fc.nat(NODES - 1), fc.nat(NODES - 2), fc.integer({ min: -3, max: 6 }))
    .map(([source, step, weight]) => [source, (source + step + 1) % NODES, weight] as const),
  { minLength: 30, maxLength: 30 },
);

describe.each([
  ['dense', (edges: Edges, listener: Listener) => new DenseGraph(edges, listener, NODES + 1)],
  ['sparse', (edges: Edges, listener: Listener) => new SparseGraph(edges, listener)],
])('the %s graph', (kind, create) => {
  it('agrees with Bellman-Ford under random activation and backtracking', () => {
    const step = fc.oneof({ weight: 4, arbitrary: fc.array(fc.nat(29), { maxLength: 3 }) }, fc.nat());
    let cycles = 0;
    const property = fc.property(edgeList, fc.array(step, { minLength: 25, maxLength: 25 }), (list, steps) => {
      const edges = edgesOf(NODES, list);
      let refuted: { edge: number; count: number }[] = [];
      const graph = create(edges, { refute: (edge) => refuted.push({ edge, count: graph.active.length }) });
      graph.extend();
      const states = [{ count: 0, asserted: [] as number[] }];
      for (const step of steps) {
        if (typeof step === 'number') states.length = (step % states.length) + 1;
        else {
          const asserted = [...states.at(-1)!.asserted, ...step];
          const cycle = graph.activate(step, new Budget());
          expect(cycle !== undefined).toBe(hasNegativeCycle(edges, asserted));
          if (!cycle) states.push({ count: graph.active.length, asserted });
          else
            expect(++cycles && hasNegativeCycle(edges, cycle) && cycle.every((e) => asserted.includes(e))).toBe(true);
        }
        const { count, asserted } = states.at(-1)!;
        graph.truncate(count);
        refuted = refuted.filter((report) => report.count <= count);
        const values = graph.values();
        expect(asserted.filter((edge) => edges.slack(edge, values) < 0)).toEqual([]);
      }
      for (const { edge, count } of refuted) {
        const path = graph.refutation(edge, count);
        expect(hasNegativeCycle(edges, [...path, edge])).toBe(true);
        expect(path.every((link) => graph.active.slice(0, count).includes(link))).toBe(true);
      }
      list.forEach((_, edge) => {
        if (!hasNegativeCycle(edges, [...graph.active, edge])) return;
        expect(hasNegativeCycle(edges, [...graph.refutation(edge, graph.active.length), edge])).toBe(true);
        if (kind === 'dense') expect(refuted.map((report) => report.edge)).toContain(edge);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(cycles).toBeGreaterThan(200);
  });
});

describe('relaxAll', () => {
  it('finds a solution or a negative cycle', () => {
    const property = fc.property(edgeList, fc.nat(20), (list, count) => {
      const edges = edgesOf(NODES, list);
      const batch = [...list.keys()].slice(0, count);
      const values = new Array<number>(NODES).fill(0);
      const cycle = relaxAll(edges, batch, values, new Budget());
      if (cycle) expect(hasNegativeCycle(edges, cycle)).toBe(true);
      else expect(batch.filter((edge) => edges.slack(edge, values) < 0)).toEqual([]);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});

describe('the sparse graph at scale', () => {
  const LENGTH = 20_000;

  it.each([
    ['forwards', (i: number) => i],
    ['backwards', (i: number) => LENGTH - 1 - i],
    ['scattered', (i: number) => (i * 7919) % LENGTH],
  ])('reads a number of edges near-linear in a bounded chain that comes %s', (_, placeOf) => {
    const places = Array.from({ length: LENGTH }, (_, i) => placeOf(i) + 1);
    const list = [
      ...places.flatMap((node) => [[node, 0, 0] as const, [0, node, LENGTH] as const]),
      ...places.map((node) => [node + 1, node, -1] as const),
      [0, LENGTH + 1, LENGTH - 1] as const,
    ];
    const edges = edgesOf(LENGTH + 2, list);
    const slack = edges.slack.bind(edges);
    let reads = 0;
    edges.slack = (edge, values) => (reads++, slack(edge, values));
    const graph = new SparseGraph(edges, deaf);
    graph.extend();
    expect(graph.activate([...list.keys()].slice(0, -1), new Budget())).toBeUndefined();
    expect(graph.activate([list.length - 1], new Budget())).toHaveLength(LENGTH + 2);
    expect(reads).toBeLessThan(30 * list.length);
  });

  it('stays exact while its values drift', () => {
    const weight = 1 - MAX_PATH_WEIGHT / 2;
    const edges = edgesOf(2, [
      [0, 1, weight],
      [1, 0, weight],
    ]);
    const graph = new SparseGraph(edges, deaf);
    graph.extend();
    for (let i = 0; i < 100; i++) {
      graph.activate([i % 2], new Budget());
      expect(edges.slack(i % 2, graph.values())).toBe(0);
      expect(graph.values().every(Number.isSafeInteger)).toBe(true);
      graph.truncate(0);
    }
  });
});
