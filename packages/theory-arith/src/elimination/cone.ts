import { type Integer, type Task, addInt, divExact, gcd, mulInt, negInt, subInt } from '@dpllt/core';

export type Vector = readonly Integer[];

/** The half-space normal · w ≥ 0. Bit i of `touches` says whether the cone's i-th ray lies on its boundary. */
export interface Facet {
  readonly normal: Vector;
  readonly touches: number[];
}

/**
 * The cone that some rays span, as equations and facets: Motzkin's double description method, with the adjacency test
 * of Fukuda and Prodon, "Double Description Method Revisited". It starts as the origin. No facet is ever redundant.
 */
export class Cone {
  /** Each vector e says e · w = 0. */
  equations: Vector[];
  facets: Facet[] = [];
  rayCount = 0;

  constructor(private readonly dimension: number) {
    const indices = Array.from({ length: dimension }, (_, i) => i);
    this.equations = indices.map((row) => indices.map((column) => (row === column ? 1 : 0)));
  }

  /** Widens the cone to hold the ray. An equation or a facet that stays as it is stays the same object. */
  *add(ray: Vector): Task<void> {
    const broken = this.equations.find((equation) => dot(equation, ray) !== 0);
    if (broken) this.addDimension(ray, broken);
    else yield* this.replaceVisibleFacets(ray);
    for (const { normal, touches } of this.facets) {
      if (dot(normal, ray) === 0) setBit(touches, this.rayCount);
    }
    this.rayCount++;
  }

  /** The broken equation becomes a facet, and everything else is tilted along it until it meets the ray. */
  private addDimension(ray: Vector, broken: Vector): void {
    const normal = dot(broken, ray) > 0 ? broken : broken.map(negInt);
    const tilt = (vector: Vector): Vector => (dot(vector, ray) === 0 ? vector : through(ray, normal, vector));
    this.equations = this.equations.filter((equation) => equation !== broken).map(tilt);
    this.facets = this.facets.map((facet) => ({ normal: tilt(facet.normal), touches: facet.touches }));
    const touches: number[] = [];
    for (let i = 0; i < this.rayCount; i++) setBit(touches, i);
    this.facets.push({ normal, touches });
  }

  /** The facets that the ray violates go. Each ridge between one of them and one that stays gets a facet to the ray. */
  private *replaceVisibleFacets(ray: Vector): Task<void> {
    const { facets } = this;
    const heights = facets.map(({ normal }) => dot(normal, ray));
    const hidden = facets.filter((_, i) => heights[i] > 0);
    const next = facets.filter((_, i) => heights[i] >= 0);
    const raysOnRidge = this.dimension - this.equations.length - 2;
    for (const visible of facets.filter((_, i) => heights[i] < 0)) {
      const near = facets.filter((facet) => countCommon(facet.touches, visible.touches) >= raysOnRidge);
      for (const other of hidden) {
        if (countCommon(other.touches, visible.touches) < raysOnRidge) continue;
        const ridge = visible.touches.map((word, i) => word & other.touches[i]);
        if (near.some((third) => third !== visible && third !== other && includes(third.touches, ridge))) continue;
        next.push({ normal: through(ray, other.normal, visible.normal), touches: ridge });
      }
      yield;
    }
    this.facets = next;
  }
}

function dot(a: Vector, b: Vector): Integer {
  let total: Integer = 0;
  for (let i = 0; i < a.length; i++) total = addInt(total, mulInt(a[i], b[i]));
  return total;
}

/** The combination of `vector` with `pivot`, for pivot · ray > 0, that is perpendicular to the ray. */
function through(ray: Vector, pivot: Vector, vector: Vector): Vector {
  const [own, other] = [dot(pivot, ray), dot(vector, ray)];
  const combined = vector.map((entry, i) => subInt(mulInt(own, entry), mulInt(other, pivot[i])));
  const common = combined.reduce(gcd, 0);
  return combined.map((entry) => divExact(entry, common));
}

function setBit(words: number[], index: number): void {
  while (words.length <= index >> 5) words.push(0);
  words[index >> 5] |= 1 << index;
}

function countCommon(a: readonly number[], b: readonly number[]): number {
  let count = 0;
  for (let i = Math.min(a.length, b.length) - 1; i >= 0; i--) {
    for (let word = a[i] & b[i]; word !== 0; word &= word - 1) count++;
  }
  return count;
}

function includes(words: readonly number[], part: readonly number[]): boolean {
  return part.every((word, i) => (word & words[i]) === word);
}
