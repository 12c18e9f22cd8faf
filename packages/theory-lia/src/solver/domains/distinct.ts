import { type Literal, negate } from '@dpllt/core';
import { Pace } from '../pace.js';
import type { Atoms } from './atoms.js';
import { skipHallIntervals } from './hall.js';
import type { Network } from './network.js';
import type { Cause, Premises, Propagator } from './trail.js';
import type { View } from './view.js';

/** A `distinct` gets value literals if no argument has more values than this, and all together no more than that. */
const MAX_VALUES = 300;
const MAX_LITERALS = 60_000;

/** While the guard holds, at most one of the literals does. */
export class AtMostOne implements Propagator, Cause {
  isQueued = false;
  readonly isCostly = false;
  readonly literals: Literal[] = [];

  constructor(
    private readonly network: Network,
    readonly guard: Literal,
  ) {
    network.watchLiteral(guard, this);
  }

  add(literal: Literal): void {
    this.literals.push(literal);
    this.network.watchLiteral(literal, this);
  }

  propagate(): boolean {
    const { network, literals } = this;
    const { trail } = network;
    if (!trail.isTrue(this.guard)) return true;
    trail.work += literals.length;
    let winner = 0;
    while (winner < literals.length && !trail.isTrue(literals[winner])) winner++;
    for (let i = 0; i < literals.length && winner < literals.length; i++) {
      if (i !== winner && !network.imply(negate(literals[i]), this, literals[winner])) return false;
    }
    return true;
  }

  explain(premises: Premises, entry: number): void {
    premises.literal(this.guard);
    premises.literal(this.network.trail.details[entry]);
  }
}

/**
 * While the guard holds, the views all differ. Hall intervals alone decide that. Small ranges also get a literal for each
 * value, of which at most one is true; those do most of the work, and the intervals then run only as often as they help.
 */
export class Distinct implements Propagator {
  isQueued = false;
  readonly isCostly = true;
  /** By value. */
  readonly takers = new Map<number, AtMostOne>();

  private readonly orders: View[][];
  /** By view: the range of its side that has value literals. */
  private readonly encoded: [least: number, most: number][] = [];
  /** Why each value has a taker, once that has been said. */
  private permutation: readonly Literal[] | undefined = undefined;
  private readonly pace = new Pace(0);
  private isUrgent = false;

  constructor(
    private readonly network: Network,
    private readonly atoms: Atoms,
    readonly views: readonly View[],
    readonly guard: Literal,
  ) {
    this.orders = [[...views], views.map(({ mirror }) => mirror)];
    for (const { side } of views) for (const way of [side, side ^ 1]) network.watch(way, this);
    network.watchLiteral(guard, this);
    network.introduce(this);
  }

  /** Has it run without waiting for its turn. */
  insist(): void {
    this.isUrgent = true;
    this.network.wake(this);
  }

  propagate(): boolean {
    const { network, guard } = this;
    const { size } = network.trail;
    if (!network.trail.isTrue(guard) || !(this.isUrgent || this.takers.size === 0 || this.pace.isDue())) return true;
    this.isUrgent = false;
    const isConsistent = this.orders.every((views) => skipHallIntervals(network, views, guard));
    this.pace.record(!isConsistent || network.trail.size > size);
    return isConsistent;
  }

  /** At the root: makes the value literals that the present ranges call for. */
  encode(): void {
    const { network, views, encoded } = this;
    const { trail } = network;
    const ranges = views.map(({ side }, i): [number, number] => [
      Math.min(trail.least[side], encoded[i]?.[0] ?? Infinity),
      Math.max(trail.most(side), encoded[i]?.[1] ?? -Infinity),
    ]);
    if (trail.isTrue(negate(this.guard)) || !areSmall(ranges)) return;
    const changed = new Set<AtMostOne>();
    views.forEach((view, i) => {
      for (let value = ranges[i][0]; value <= ranges[i][1]; value++) {
        if (encoded[i] && value >= encoded[i][0] && value <= encoded[i][1]) continue;
        const group = this.takers.get(view.at(value)) ?? new AtMostOne(network, this.guard);
        this.takers.set(view.at(value), group);
        group.add(this.atoms.equal(view.side, value));
        changed.add(group);
      }
      encoded[i] = ranges[i];
    });
    for (const group of changed) network.introduce(group);
    if (trail.isTrue(this.guard) && !this.permutation?.every((literal) => trail.isTrue(literal))) this.demandTakers();
  }

  /** If there are just as many values left as views, each value has a taker. */
  private demandTakers(): void {
    const { trail, explainer } = this.network;
    const isTakeable = ({ literals }: AtMostOne): boolean => literals.some((literal) => !trail.isTrue(negate(literal)));
    const groups = [...this.takers.values()];
    if (groups.filter(isTakeable).length > this.views.length) return;
    const reason = explainer.gather(trail.size, (premises) => {
      premises.literal(this.guard);
      this.views.forEach(({ side }, i) => {
        premises.bound(side, this.encoded[i][0]);
        premises.bound(side ^ 1, -this.encoded[i][1]);
      });
      for (const group of groups)
        if (!isTakeable(group)) for (const taker of group.literals) premises.literal(negate(taker));
    });
    for (const { literals } of groups.filter(isTakeable)) this.atoms.addClause([...literals, ...reason.map(negate)]);
    this.permutation = reason;
  }
}

function areSmall(ranges: readonly (readonly [number, number])[]): boolean {
  const sizes = ranges.map(([least, most]) => most - least + 1);
  return sizes.every((size) => size <= MAX_VALUES) && sizes.reduce((sum, size) => sum + size) <= MAX_LITERALS;
}
