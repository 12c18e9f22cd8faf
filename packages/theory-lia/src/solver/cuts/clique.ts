import type { Row } from '@dpllt/theory-arith';
import { type Distance, type Inequality, distanceOf, rowOf } from './distances.js';
import { type Point, TOLERANCE } from './point.js';

/** A light item is recorded as clashing with at most this many of a knapsack's heaviest. */
const MAX_HEAVY = 8;
/** The edges that one round may visit. */
const MAX_WORK = 1_000_000;

/** Of binary choices that exclude each other in pairs, one at most is made. Cliques are grown greedily, by value. */
export function* cliqueCuts(knapsacks: readonly Inequality[], point: Point): Generator<Row | undefined> {
  const graph = new ConflictGraph(knapsacks, 2 * point.columns.length);
  const choices = point.columns.flatMap((range) => [distanceOf(range, false, 1), distanceOf(range, true, 1)]);
  const byValue = (a: number, b: number): number => choices[b].value - choices[a].value;
  const isCovered = new Uint8Array(choices.length);
  const isOpen = (column: number): boolean => point.isBinary(column) && point.isFractional(column);
  for (const seed of [...choices.keys()].filter((choice) => isOpen(choice >> 1)).sort(byValue)) {
    if (graph.work > MAX_WORK) return;
    if (isCovered[seed]) continue;
    const clique = [seed];
    let total = choices[seed].value;
    let candidates = graph.neighbours(seed).sort(byValue);
    while (candidates.length > 0 && (total > 1 + TOLERANCE || choices[candidates[0]].value > TOLERANCE)) {
      clique.push(candidates[0]);
      total += choices[candidates[0]].value;
      candidates = graph.neighboursAmong(candidates[0], candidates);
    }
    if (total <= 1 + TOLERANCE) continue;
    for (const choice of clique) isCovered[choice] = 1;
    yield rowOf(
      clique.map((choice) => choices[choice]),
      clique.map(() => 1),
      1,
      point,
    );
  }
}

/** A choice is 2 · column for a binary column at its upper bound, and one more for that column at its lower bound. */
function choiceOf({ range, isFromUpper }: Distance): number {
  return 2 * range.columns[0] + (isFromUpper ? 1 : 0);
}

/** Which choices exclude each other, as a union of cliques. */
class ConflictGraph {
  work = 0;
  private readonly cliquesOf: (number[][] | undefined)[];
  private readonly seenAt: Int32Array;
  private time = 0;

  constructor(knapsacks: readonly Inequality[], size: number) {
    this.cliquesOf = new Array(size).fill(undefined);
    this.seenAt = new Int32Array(size);
    for (const { terms, limit } of knapsacks) {
      const clash = (j: number, k: number): boolean => terms[j].coefficient + terms[k].coefficient > limit;
      let heavy = 1;
      while (heavy < terms.length && clash(heavy - 1, heavy)) heavy++;
      if (heavy === 1) continue;
      const clique = terms.slice(0, heavy).map(choiceOf);
      this.add(clique);
      for (let light = heavy, count = Math.min(heavy, MAX_HEAVY); light < terms.length; light++) {
        while (count > 0 && !clash(count - 1, light)) count--;
        if (count > 0) this.add([...clique.slice(0, count), choiceOf(terms[light])]);
      }
    }
  }

  neighbours(choice: number): number[] {
    const found: number[] = [];
    this.mark(choice, found);
    return found;
  }

  neighboursAmong(choice: number, candidates: readonly number[]): number[] {
    this.mark(choice);
    return candidates.filter((other) => other !== choice && this.seenAt[other] === this.time);
  }

  private add(clique: number[]): void {
    for (const choice of clique) (this.cliquesOf[choice] ??= []).push(clique);
  }

  private mark(choice: number, found?: number[]): void {
    const { seenAt } = this;
    const time = (seenAt[choice] = ++this.time);
    for (const clique of this.cliquesOf[choice] ?? []) {
      this.work += clique.length;
      for (const other of clique) {
        if (seenAt[other] !== time) found?.push(other);
        seenAt[other] = time;
      }
    }
  }
}
